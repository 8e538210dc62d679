package core

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"mincover/core/graph"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/kswap"
	"mincover/internal/system/memory"
)

// Swap takes vertices out of a cover and puts others in.
type Swap struct{ Remove, Add []int32 }

// Neighborhood is a cover that can be searched for k-swaps and changed by them.
// A k-swap is a connected set of k vertices whose exchange makes the cover smaller
// by one, so k is odd. It is not safe for concurrent use.
type Neighborhood struct {
	in      *instance
	search  *kswap.Search
	history []Swap
	refused error // a shortage of memory, after which the search cannot be trusted
}

// NewNeighborhood starts from a cover of g.
func NewNeighborhood(ctx context.Context, g *graph.Graph, cover []int32) (*Neighborhood, error) {
	n := new(Neighborhood)
	err := step(ctx, g, nil, func(in *instance, sub *csr.Graph, _ *work.Meter) error {
		x, err := in.coverX(cover, "the cover")
		if err == nil {
			n.in, n.search = in, kswap.New(sub, in.restrict(x))
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return n, nil
}

// Cover returns the current cover, ascending.
func (n *Neighborhood) Cover() []int32 { return n.in.asX(n.in.expand(n.search.Set())).Members() }

// Size returns the size of the current cover.
func (n *Neighborhood) Size() int { return n.in.g.N() - n.search.Size() }

// History returns the swaps applied and not undone, oldest first.
func (n *Neighborhood) History() []Swap { return memory.Clone(n.history) }

// Losses returns for each cover vertex the edges that only it covers, and 0 for the others.
func (n *Neighborhood) Losses() []int32 {
	x, losses := n.in.expand(n.search.Set()), memory.Make[int32](n.in.g.N())
	for v := range int32(n.in.order()) {
		losses[n.in.vertex(v)] = n.search.Loss(v)
	}
	var row []int32
	for v := range n.in.barred.All() { // those with a loop, which the search does not see
		row = n.in.g.AppendNeighbors(row[:0], v)
		for _, u := range row {
			if u == v || x.Has(u) {
				losses[v]++
			}
		}
	}
	return losses
}

// outward renumbers a swap, in place, from the free vertices to the graph's.
func (n *Neighborhood) outward(s kswap.Swap) Swap {
	for _, list := range [][]int32{s.Remove, s.Add} {
		for i, v := range list {
			list[i] = n.in.vertex(v)
		}
	}
	return Swap(s)
}

// inward returns the free vertices' numbers for vertices of the graph.
func (n *Neighborhood) inward(vertices []int32) []int32 {
	free := memory.Clone(vertices)
	for i := 0; i < len(free) && n.in.free != nil; i++ {
		place, _ := slices.BinarySearch(n.in.free, free[i])
		free[i] = int32(place)
	}
	return free
}

// searchable checks k, and returns the largest size up to k that a swap can have.
func (n *Neighborhood) searchable(k int) (int, error) {
	if k < 1 || min(k, n.in.order()) > kswap.MaxK {
		return 0, fmt.Errorf("k must be from 1 to %d, not %d", kswap.MaxK, k)
	}
	return min(k, n.in.order()), nil
}

// Find returns a smallest improving swap of at most k vertices. A nil swap with a
// nil error proves that there is none; if ctx ends first, its error is returned.
func (n *Neighborhood) Find(ctx context.Context, k int) (*Swap, error) {
	k, err := n.searchable(k)
	if err != nil {
		return nil, err
	}
	m, release := work.Watch(ctx)
	defer release()
	var found *kswap.Swap
	var done bool
	if err := n.use(func() { found, done = n.search.Find(k, m, math.MaxInt64) }); err != nil {
		return nil, err
	}
	if !done {
		return nil, ctx.Err()
	}
	if found == nil {
		return nil, nil
	}
	swap := n.outward(*found)
	return &swap, nil
}

// Swaps visits each swap of exactly k vertices until visit returns false. visit
// must not change n. If ctx ends first, its error is returned.
func (n *Neighborhood) Swaps(ctx context.Context, k int, visit func(Swap) bool) error {
	if most, err := n.searchable(k); err != nil || most < k {
		return err
	}
	m, release := work.Watch(ctx)
	defer release()
	wanted, sawAll := true, false
	err := n.use(func() {
		sawAll = n.search.Each(k, m, func(s kswap.Swap) bool {
			wanted = visit(n.outward(s))
			return wanted
		})
	})
	if err == nil && !sawAll && wanted {
		return ctx.Err()
	}
	return err
}

// Apply makes a swap, of any shape, if the outcome is a cover.
func (n *Neighborhood) Apply(s Swap) (err error) {
	defer memory.Catch(&err)
	g, x := n.in.g, n.in.expand(n.search.Set())
	moved := memory.Concat(s.Remove, s.Add)
	seen, err := setOf(g, "the swap", moved)
	if err != nil {
		return err
	}
	for i, v := range moved {
		switch removed := i < len(s.Remove); {
		case !seen.Has(v):
			return vertexError(g, "the swap names vertex %s twice", v)
		case removed && x.Has(v):
			return vertexError(g, "the swap removes vertex %s, which is not in the cover", v)
		case !removed && !x.Has(v):
			return vertexError(g, "the swap adds vertex %s, which is in the cover already", v)
		}
		seen.Remove(v)
		x.Toggle(v)
	}
	for _, v := range s.Remove {
		row := g.AppendNeighbors(nil, v)
		if i := slices.IndexFunc(row, x.Has); i >= 0 {
			return vertexError(g, "the swap leaves the edge (%s, %s) uncovered", v, row[i])
		}
	}
	return n.record(Swap{memory.Clone(s.Remove), memory.Clone(s.Add)})
}

// use calls f, which changes the search. Once that has been refused memory, only the cover and its history can be read.
func (n *Neighborhood) use(f func()) error {
	if n.refused == nil {
		n.refused = memory.Try(f)
	}
	return n.refused
}

func (n *Neighborhood) record(s Swap) error {
	return n.use(func() {
		history := memory.Append(n.history, s)
		n.search.Apply(kswap.Swap{Remove: n.inward(s.Remove), Add: n.inward(s.Add)})
		n.history = history
	})
}

// Undo takes back the last swap.
func (n *Neighborhood) Undo() error {
	if len(n.history) == 0 {
		return errors.New("there is no swap to undo")
	}
	last := n.history[len(n.history)-1]
	if err := n.record(Swap{Remove: last.Add, Add: last.Remove}); err != nil {
		return err
	}
	n.history = n.history[:len(n.history)-2]
	return nil
}

// Climb applies smallest swaps until none of at most k vertices is left. If ctx
// ends first, the swaps so far stay and its error is returned.
func (n *Neighborhood) Climb(ctx context.Context, k int) error {
	for {
		swap, err := n.Find(ctx, k)
		if swap == nil {
			return err
		}
		if err := n.record(*swap); err != nil {
			return err
		}
	}
}
