// Package kswap searches the k-swap neighbourhood of a cover exhaustively
// (Katzmann and Komusiewicz, AAAI 2017).
//
// It runs as the method kswap, after another method if asked, and behind core.Neighborhood.
// It is slower than the randomised searches, and gives what they cannot: a proof that no
// small change improves the cover.
//
// Cover vertices are black and the others white. A k-swap is a connected set of
// (k+1)/2 independent black vertices and their (k-1)/2 white neighbours; exchanging
// the colours gives a cover that is smaller by one. If any change of up to k
// vertices improves the cover, such a swap does. Weights are ignored.
package kswap

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// MaxK limits the size of a swap, and with it the depth of the recursion.
const MaxK = 1001

// Swap is an improving exchange.
type Swap struct{ Remove, Add []int32 }

// Pruning switches the pruning rules. None changes what is found.
type Pruning struct{ Simple, Rule1, Rule2 bool }

// Search holds a cover and looks for its swaps.
type Search struct {
	Pruning
	// Nodes counts the nodes of all search trees so far.
	Nodes int64

	g     *csr.Graph
	white bitset.Set
	size  int
	at    []vertex

	// Every swap of at most k vertices holds a vertex whose due is at most k.
	// queues[k/2] lists the black vertices that are due at k, among stale entries.
	due    []int16
	queues [][]int32
	// A root that has failed is forbidden to later roots, until k or the cover changes.
	failed   []int32
	failedAt int

	enumeration
}

type vertex struct {
	loss    int32 // white neighbours
	inside  int32 // neighbours of the other colour in the swap
	barred  int32 // reasons why a black vertex is in the forbidden set F
	clashes int32 // for a black vertex: black neighbours in the swap
}

// New returns a search of the cover that is the complement of set, with all pruning on.
func New(g *csr.Graph, set bitset.Set) *Search {
	s := &Search{Pruning: Pruning{true, true, true}, g: g, white: set.Clone(), size: set.Count(),
		at: memory.Make[vertex](g.N()), due: memory.Make[int16](g.N()), queues: memory.Make[[]int32](MaxK/2 + 2)}
	s.chosen, s.packed = bitset.New(g.N()), bitset.New(g.N())
	for v := int32(g.N()) - 1; v >= 0; v-- {
		if !set.Has(v) {
			s.schedule(v, 1)
			continue
		}
		for _, u := range g.Row(v) {
			s.at[u].loss++
		}
	}
	return s
}

// Set returns a copy of the cover's complement.
func (s *Search) Set() bitset.Set { return s.white.Clone() }

// Size returns the size of the cover's complement.
func (s *Search) Size() int { return s.size }

// Loss returns the number of v's neighbours outside the cover.
func (s *Search) Loss(v int32) int32 { return s.at[v].loss }

func (s *Search) schedule(v int32, k int) {
	if int(s.due[v]) != k {
		s.due[v], s.queues[k/2] = int16(k), memory.Append(s.queues[k/2], v)
	}
}

// OptimalUpTo returns the largest odd k <= most for which it is known that no swap exists, or 0.
func (s *Search) OptimalUpTo(most int) int {
	k := 1
	for k <= most && len(s.queues[k/2]) == 0 {
		k += 2
	}
	return max(k-2, 0)
}

// Find returns a smallest swap if one has at most the given size. If m stops or
// reaches the tick limit first, done is false.
//
// The paper starts again from k = 1 and the first vertex after each swap. That is
// quadratic, and only swaps next to the last one can be new, so each vertex
// remembers how far it has been searched.
func (s *Search) Find(most int, m *work.Meter, limit int64) (swap *Swap, done bool) {
	s.m, s.limit = m, limit
	s.smallest = true
	s.visit = func(found Swap) bool {
		swap = &found
		return false
	}
	for k := 1; k <= most; k += 2 {
		for queue := &s.queues[k/2]; len(*queue) > 0; *queue = (*queue)[:len(*queue)-1] {
			v := (*queue)[len(*queue)-1]
			if s.white.Has(v) || int(s.due[v]) != k {
				continue
			}
			if !s.from(v, k) {
				return swap, swap != nil
			}
			s.schedule(v, k+2)
		}
	}
	return nil, true
}

// Each visits every swap of exactly k vertices once, until visit returns false.
// It reports whether it came to the end.
func (s *Search) Each(k int, m *work.Meter, visit func(Swap) bool) bool {
	s.m, s.limit = m, math.MaxInt64
	s.smallest = false
	s.visit = visit
	s.forgive()
	defer s.forgive()
	for v := int32(0); k&1 == 1 && int(v) < s.g.N(); v++ {
		if !s.white.Has(v) && !s.from(v, k) {
			return false
		}
	}
	return true
}

// from visits the k-swaps that hold root and no failed root. It reports whether it saw them all.
func (s *Search) from(root int32, k int) bool {
	if s.failedAt != k {
		s.forgive()
	}
	if !s.enumerate(root, k) {
		return false
	}
	s.at[root].barred++
	s.failed, s.failedAt = memory.Append(s.failed, root), k
	return true
}

// forgive lets the failed roots be part of a swap again.
func (s *Search) forgive() {
	for _, v := range s.failed {
		s.at[v].barred--
	}
	s.failed = s.failed[:0]
}

// Apply moves vertices out of the cover and into it. The outcome must be a cover.
func (s *Search) Apply(swap Swap) {
	s.forgive()
	due := len(swap.Add)
	for _, list := range [][]int32{swap.Add, swap.Remove} {
		for _, v := range list {
			due += s.g.Degree(v)
		}
	}
	s.queues[0] = memory.Grow(s.queues[0], due) // so that no shortage leaves the swap half made
	s.size += len(swap.Remove) - len(swap.Add)
	for _, v := range swap.Add {
		s.white.Remove(v)
		s.due[v] = 0
		s.schedule(v, 1)
		s.touch(v, -1)
	}
	for _, v := range swap.Remove {
		s.white.Add(v)
		s.touch(v, 1)
	}
}

// touch changes the loss of v's neighbours, and makes them due for a search from the start.
func (s *Search) touch(v, change int32) {
	for _, u := range s.g.Row(v) {
		s.at[u].loss += change
		s.schedule(u, 1)
	}
}
