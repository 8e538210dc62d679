package graph

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

func TestFromEdgesIgnoresDirectionAndRepeats(t *testing.T) {
	g, err := FromEdges(t.Context(), 4, []int32{1, 0, 0, 1, 2, 2, 2, 1, 2, 2})
	if err != nil {
		t.Fatal(err)
	}
	if g.N() != 4 || g.M() != 2 || g.Loops() != 1 {
		t.Errorf("got %v with %d loops", g, g.Loops())
	}
	if got := g.AppendNeighbors(nil, 2); !slices.Equal(got, []int32{1, 2}) {
		t.Errorf("neighbours of 2: %v", got)
	}
	if got := g.WithoutLoops().AppendNeighbors(nil, 2); !slices.Equal(got, []int32{1}) {
		t.Errorf("neighbours of 2 without loops: %v", got)
	}
}

func TestBorrowReadsUnsortedRowsInPlace(t *testing.T) {
	indices := []int64{2, 1, 0, 2, 0}
	g, err := Borrow(t.Context(), CSR{Indptr32: []int32{0, 2, 3, 5}, Indices64: indices})
	if err != nil {
		t.Fatal(err)
	}
	if g.M() != 2 || g.Loops() != 1 || &g.CSR().Indices64[0] != &indices[0] {
		t.Errorf("got %v with %d loops", g, g.Loops())
	}
}

func TestBadArraysNameTheCauseAndThePlace(t *testing.T) {
	late := append(make([]int32, 30), 1, 1)
	for _, c := range []struct {
		indptr, indices []int32
		want            string
		mendable        bool
	}{
		{nil, nil, "indptr is empty", false},
		{[]int32{1, 1}, []int32{0}, "indptr[0] is 1", false},
		{[]int32{0, 2, 1}, []int32{1}, "decreases at position 2", false},
		{[]int32{0, 1, 3}, []int32{1, 0}, "indptr ends at 3", false},
		{[]int32{0, 1, 2}, []int32{1, -4}, "indices[1] = -4", false},
		{[]int32{0, 1, 1}, []int32{1}, "row 0 holds 1 but row 1", true},
		{late, []int32{20}, "row 29 holds 20 but row 20", true},
		{[]int32{0, 2, 4}, []int32{1, 1, 0, 0}, "row 0 repeats the entry 1", true},
	} {
		arrays := CSR{Indptr32: c.indptr, Indices32: c.indices}
		_, err := Borrow(t.Context(), arrays)
		if err == nil || !strings.Contains(err.Error(), c.want) || errors.Is(err, ErrNeedsCopy) != c.mendable {
			t.Errorf("Borrow(%v): %v, want %q", arrays, err, c.want)
		}
		if g, err := Copy(t.Context(), arrays); (err == nil) != c.mendable || err == nil && g.M() != 1 {
			t.Errorf("Copy(%v): %v, %v", arrays, g, err)
		}
	}
}

func TestACancelledBuildReturnsTheContextsError(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := FromEdges(ctx, 2, []int32{0, 1}); !errors.Is(err, context.Canceled) {
		t.Error(err)
	}
}

func TestFromEdgesMatchesPlainSortingAcrossBands(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for _, n := range []int{0, 1, 1024, 1025, 5000, 300_000} {
		var ends []int32
		rows, loops := make([][]int32, n), map[int32]bool{}
		for range min(4*n, 30_000) {
			u, v := int32(r.IntN(n)), int32(n-1-r.IntN(min(n, 40)))
			ends, rows[u] = append(ends, u, v), append(rows[u], v)
			rows[v] = append(rows[v], u)
			if u == v {
				loops[u] = true
			}
		}
		g, err := FromEdges(t.Context(), n, ends)
		if err != nil || g.N() != n || g.Loops() != len(loops) {
			t.Fatalf("%d vertices, %d loops: got %v, %v", n, len(loops), g, err)
		}
		for v, row := range rows {
			slices.Sort(row)
			if got, want := g.AppendNeighbors(nil, int32(v)), slices.Compact(row); !slices.Equal(got, want) {
				t.Fatalf("row %d of %d: got %v, want %v", v, n, got, want)
			}
		}
	}
}
