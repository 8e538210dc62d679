// Package borrowed notices that a caller has changed the arrays that a graph reads in place.
package borrowed

import (
	"context"
	"errors"

	"mincover/core/graph"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/seal"
	"mincover/core/internal/base/work"
)

// ErrChanged says that the arrays no longer hold the graph that was built from them.
var ErrChanged = errors.New("the graph's arrays were changed after the graph was built from them")

// Check returns ErrChanged if g borrows arrays that have become invalid, or hold another number of edges.
func Check(ctx context.Context, g *graph.Graph) error {
	_, err := View(ctx, g)
	return err
}

// View is Check, and returns the arrays for the techniques to read.
func View(ctx context.Context, g *graph.Graph) (*csr.View, error) {
	c := g.CSR()
	view := &csr.View{Off32: c.Indptr32, Off64: c.Indptr64, Adj32: c.Indices32, Adj64: c.Indices64}
	view.Loops = int64(len(c.Indices32)+len(c.Indices64)) > 2*g.M()
	if !g.Borrowed() {
		return view, nil
	}
	m, release := work.Watch(ctx)
	defer release()
	sum, unsorted := seal.Read(g)
	if seal.Sum([2][]int32{c.Indptr32, c.Indices32}, [2][]int64{c.Indptr64, c.Indices64}, m) == sum {
		view.Unsorted = unsorted
		return view, nil
	}
	// Not every change does harm: scipy, for one, sorts the rows of a matrix in place.
	again, err := graph.Borrow(ctx, c)
	if ctx.Err() != nil {
		return nil, ctx.Err()
	}
	if err != nil || again.M() != g.M() {
		return nil, ErrChanged
	}
	_, view.Unsorted = seal.Read(again)
	return view, nil
}
