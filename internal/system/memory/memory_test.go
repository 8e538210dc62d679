package memory

import (
	"errors"
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"testing"
	"time"
)

func TestTheStandInsDoAsTheBuiltInFunctions(t *testing.T) {
	for _, length := range []int{0, 1, 1000, lookEvery} {
		var got, want []int32
		for i := range int32(length) {
			got, want = Append(got, i), append(want, i)
			Push(&got, -i)
			got, want = Extend(got, i, 7), append(want, -i, i, 7)
		}
		dirty := Repeat(int32(1), length+1)
		for name, pair := range map[string][2][]int32{
			"Append":   {got, want},
			"Clone":    {Clone(got), slices.Clone(want)},
			"Concat":   {Concat(got, nil, got), slices.Concat(want, nil, want)},
			"Sorted":   {Sorted(got), slices.Sorted(slices.Values(want))},
			"Make":     {Make[int32](length), make([]int32, length)},
			"Lengthen": {Lengthen(dirty[:1], length), append([]int32{1}, make([]int32, max(length-1, 0))...)},
		} {
			if !slices.Equal(pair[0], pair[1]) || (pair[0] == nil) != (pair[1] == nil) {
				t.Errorf("%s differs at the length %d", name, length)
			}
		}
	}
}

func TestAnArrayLargerThanAnyMachineIsRefusedWithItsSize(t *testing.T) {
	const terabytes = 1 << 45
	for name, allocate := range map[string]func(){
		"Make":      func() { Make[int64](terabytes / 8) },
		"Scattered": func() { Scattered[int64](0, terabytes/8) },
		"Grow":      func() { Grow([]byte{1}, terabytes) },
		"overflow":  func() { Make[[64]byte](math.MaxInt) },
	} {
		short, ok := errors.AsType[*Error](Try(allocate))
		if !ok || !errors.Is(short, ErrShort) || short.Need < terabytes || short.Available >= short.Need {
			t.Errorf("%s: %v", name, short)
		}
	}
}

func TestTryPassesOtherPanicsOn(t *testing.T) {
	defer func() {
		if fault := recover(); fault != "a fault" {
			t.Errorf("got %v", fault)
		}
	}()
	_ = Try(func() { panic("a fault") })
}

func TestAGoProgramKeepsItsOwnLimitAndSmallWorkIgnoresIt(t *testing.T) {
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(MiB))
	forget := func() { watch.readAt = time.Time{} }
	forget()
	defer forget()
	if small, large := Check("", 4*MiB), Check("", 40*MiB); small != nil || large == nil {
		t.Errorf("a small array gives %v, and a large one %v", small, large)
	}
	if limit := debug.SetMemoryLimit(-1); limit != MiB {
		t.Errorf("the limit has become %d", limit)
	}
}

func TestAGapIsFoundWhereAnArrayWasAndNotBetweenSmallOnes(t *testing.T) {
	const size, count = 2 * MiB, 48
	runtime.GC()
	filler := make([][]byte, readHeap().idle()/size+count) // what earlier tests have left is filled too
	for i := range filler {
		filler[i] = make([]byte, size)
	}
	gapAfter := func(isDropped func(i int) bool) int64 {
		for i := range filler {
			if isDropped(i) {
				filler[i] = nil
			}
		}
		runtime.GC()
		return longestGap(8*size, readHeap().idle()-cushion)
	}
	if gap := gapAfter(func(i int) bool { return i%2 == 0 }); gap >= 8*size {
		t.Errorf("there is said to be a gap of %d between arrays of %d", gap, size)
	}
	if gap := gapAfter(func(int) bool { return true }); gap < 8*size {
		t.Errorf("the longest gap in an empty heap is said to be %d", gap)
	}
}
