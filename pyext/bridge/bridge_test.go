package bridge

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"unsafe"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// kept holds what Python would: memory that neither moves nor goes.
var kept []any

func at[T int32 | int64 | float64](items ...T) *Array {
	kept = append(kept, items)
	return must(View(int(uintptr(unsafe.Pointer(unsafe.SliceData(items)))), len(items), fmt.Sprintf("%T", T(0))))
}

func expect(t *testing.T, got *Array, want ...int32) {
	t.Helper()
	items := make([]int32, got.Len())
	if err := got.CopyTo(at(items...)); err != nil || !slices.Equal(items, want) {
		t.Errorf("got %v (%v), want %v", items, err, want)
	}
}

func path() *Graph { return must(FromEdges(nil, 3, at[int32](0, 1, 1, 2))) }

func TestArraysOfEitherWidthAreReadInPlace(t *testing.T) {
	short, long := []int32{1, 0, 2, 1}, []int64{1, 0, 2, 1}
	first := must(Borrow(nil, at[int64](0, 1, 3, 4), at(short...)))
	second := must(Borrow(Background(), at[int32](0, 1, 3, 4), at(long...)))
	if &first.graph.CSR().Indices32[0] != &short[0] || &second.graph.CSR().Indices64[0] != &long[0] {
		t.Error("the indices were copied")
	}
	expect(t, must(Solve(nil, first, &Options{})).Vertices, 1)
	expect(t, must(Solve(nil, second, &Options{Weights: at(1.0, 5, 1)})).Vertices, 0, 2)
}

func TestTheTargetAndTheContextEndARun(t *testing.T) {
	var ends []int32
	for i := range int32(3000) {
		ends = append(ends, i%500, (i*i/7+i/500)%500)
	}
	g := must(FromEdges(nil, 500, at(ends...)))
	options := &Options{Method: "numvc"}
	if err := options.SetTimeLimit(math.Inf(1)); err != nil {
		t.Fatal(err)
	}
	if r := must(Solve(must(Background().WithTimeout(0.01)), g, options)); r.Status != "stopped" {
		t.Errorf("after a timeout: %s", r.Status)
	}
	options.SetTarget(499)
	if r := must(Solve(nil, g, options)); r.Status != "target" {
		t.Errorf("with a target: %s", r.Status)
	}
}

func TestAKernelsCoverIsLifted(t *testing.T) {
	solved := must(Reduce(nil, path(), nil, nil))
	expect(t, must(solved.Lift(at[int32]())), 1)
	if untouched := must(Reduce(nil, path(), nil, &Rules{})); solved.Offset() != 1 || untouched.Kernel().N() != 3 {
		t.Errorf("the offset is %v, and no rules leave %d vertices", solved.Offset(), untouched.Kernel().N())
	}
}

func TestNoSwapIsAnEmptyList(t *testing.T) {
	n := must(NewNeighborhood(nil, path(), at[int32](0, 2)))
	expect(t, must(n.Find(nil, 1)).Flat())
	expect(t, must(n.Find(nil, 3)).Flat(), 2, 1, 0, 2, 1)
	if err := n.Climb(nil, 3); err != nil {
		t.Fatal(err)
	}
	expect(t, must(n.Cover()), 1)
	expect(t, must(n.List(nil, 3, 10)).Flat())
}

func TestTiesAreBrokenByScoresOrAnEarlierAnswer(t *testing.T) {
	edge := must(FromEdges(nil, 2, at[int32](0, 1)))
	expect(t, must(Solve(nil, edge, &Options{Prefer: at(1.0, 0)})).Vertices, 0)
	expect(t, must(Solve(nil, edge, &Options{Prefer: at(0, 1.0)})).Vertices, 1)
	expect(t, must(Solve(nil, edge, &Options{Previous: at[int32](0)})).Vertices, 0)
	expect(t, must(Solve(nil, edge, &Options{Previous: at[int32](1)})).Vertices, 1)
}

func TestAnOptimumWaitsUntilItIsTaken(t *testing.T) {
	list := must(NewOptima(must(FromEdges(nil, 2, at[int32](0, 1))), &Options{}))
	var covers []int32
	for must(list.Advance(nil)) {
		must(list.Advance(nil)) // as after Ctrl-C
		covers = append(covers, itemsOf[int32](must(list.Take()).Vertices)...)
	}
	slices.Sort(covers)
	if _, err := list.Take(); err == nil || !slices.Equal(covers, []int32{0, 1}) {
		t.Errorf("the covers are %v, and taking one more gives %v", covers, err)
	}
}

func TestRolesComeWithTheirNames(t *testing.T) {
	table := must(Roles(nil, must(FromEdges(nil, 5, at[int32](0, 1, 1, 2, 3, 4))), &Options{}))
	var got []string
	for _, role := range itemsOf[int32](table.Roles) {
		got = append(got, strings.Fields(table.Names)[role])
	}
	if want := []string{"never", "always", "never", "sometimes", "sometimes"}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestBadInputIsAnError(t *testing.T) {
	fault := func(_ any, err error) error { return err }
	unknown := new(Options)
	unknown.SetParam("nonsense", "1")
	for want, err := range map[string]error{
		`unknown option "nonsense"`:     fault(Solve(nil, path(), unknown)),
		"the weights must be a []float": fault(Solve(nil, path(), &Options{Weights: at[int32](1, 1, 1)})),
		"nil pointer":                   fault(Solve(nil, nil, &Options{})),
		"no aligned array":              fault(View(0, 3, "int32")),
		"not uint8":                     fault(View(8, 3, "uint8")),
		"must hold int32 or int64":      fault(Borrow(nil, at[int32](0, 1), at(0.0))),
		"does not fit":                  at[int32](1).CopyTo(at[int64](1)),
		"from 0 up, not NaN":            new(Options).SetTimeLimit(math.NaN()),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
