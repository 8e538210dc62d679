// Package ties looks among the independent sets that are equally heavy.
//
// Most reductions keep one best set, not all, so they cannot be applied to the graph
// here. What can be is the LP rule in its strict form (settle.go), and an exchange argument
// that decides whether one vertex can change sides (flip.go). On those rest the roles of
// vertices (roles.go), the list of all best sets (list.go) and preferences (prefer.go).
package ties

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/internal/system/memory"
)

// Space is a graph with a current independent set. Unlike elsewhere, weights may be 0.
//
// A vertex is closed once its side is fixed, and open until then. No open vertex has a
// neighbour that is both closed and in the set.
type Space struct {
	g            *csr.Graph
	margin       []int64 // by how much rounding may overstate each weight; nil if weights are exact
	Set          bitset.Set
	closed       []int32       // the number of reasons why a vertex is closed
	rank         []int32       // scratch space, all 0 between uses
	inA, reached bitset.Set    // of the flip under way; empty between flips
	moved        func(v int32) // if set, hears of each vertex that has changed sides
}

// New returns the space around an independent set, which it takes over.
// Sets whose weights differ by no more than the margins count as equally heavy.
func New(g *csr.Graph, margin []int64, set bitset.Set) *Space {
	return &Space{g: g, margin: margin, Set: set, closed: memory.Make[int32](g.N()), rank: memory.Make[int32](g.N()),
		inA: bitset.New(g.N()), reached: bitset.New(g.N())}
}

func (s *Space) open(v int32) bool { return s.closed[v] == 0 }

// least returns the least that v can weigh.
func (s *Space) least(v int32) int64 {
	if s.margin == nil {
		return s.g.Weight(v)
	}
	return s.g.Weight(v) - s.margin[v]
}

// fix closes v on its present side with by = 1, and takes that back with by = -1.
func (s *Space) fix(v, by int32) {
	s.closed[v] += by
	if s.Set.Has(v) {
		for _, u := range s.g.Row(v) {
			s.closed[u] += by
		}
	}
}

// put moves v into the set or out of it.
func (s *Space) put(v int32, in bool) {
	if s.Set.Has(v) == in {
		return
	}
	if in {
		s.Set.Add(v)
	} else {
		s.Set.Remove(v)
	}
	if s.moved != nil {
		s.moved(v)
	}
}

// components returns the components of the open vertices.
func (s *Space) components() (all [][]int32) {
	seen := bitset.New(s.g.N())
	for root := range int32(s.g.N()) {
		if !s.open(root) || seen.Has(root) {
			continue
		}
		seen.Add(root)
		members := []int32{root}
		for i := 0; i < len(members); i++ {
			for _, u := range s.g.Row(members[i]) {
				if s.open(u) && !seen.Has(u) {
					seen.Add(u)
					members = memory.Append(members, u)
				}
			}
		}
		all = memory.Append(all, members)
	}
	return all
}

// induced is csr.Graph.Induced at a cost that follows the vertices given, not the whole graph.
func (s *Space) induced(vertices []int32) *csr.Graph {
	for i, v := range vertices {
		s.rank[v] = int32(i) + 1
	}
	sub := &csr.Graph{Off: memory.Empty[int64](len(vertices) + 1)[:1]}
	for _, v := range vertices {
		for _, u := range s.g.Row(v) {
			if s.rank[u] > 0 {
				memory.Push(&sub.Adj, s.rank[u]-1)
			}
		}
		memory.Push(&sub.Off, int64(len(sub.Adj)))
		if s.g.W != nil {
			memory.Push(&sub.W, s.g.W[v])
		}
	}
	for _, v := range vertices {
		s.rank[v] = 0
	}
	return sub
}
