// Package borrowed notices that a caller has changed the arrays that a graph reads in place.
package borrowed

import (
	"context"
	"errors"

	"mincover/core/graph"
)

// ErrChanged says that the arrays no longer hold the graph that was built from them.
var ErrChanged = errors.New("the graph's arrays were changed after the graph was built from them")

// Check returns ErrChanged if g borrows arrays that have become invalid, or hold another number of edges.
func Check(ctx context.Context, g *graph.Graph) error {
	if !g.Borrowed() {
		return nil
	}
	again, err := graph.Borrow(ctx, g.CSR())
	if ctx.Err() != nil {
		return ctx.Err()
	}
	if err != nil || again.M() != g.M() {
		return ErrChanged
	}
	return nil
}
