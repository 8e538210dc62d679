package search

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
)

// TIVC (Zhang, Wang, Liu and Zhu, 2023, Algorithm 2).
//
// A step removes two vertices: the best of some samples (BMS) and, as a tiny perturbation,
// one at random. It then covers the oldest of some sampled edges (EABMS) and, if edges
// are left, a random one. Moving two at once leaves optima that single exchanges cannot.
//
// How we read the paper: a step starts at |C*| - 1 vertices, falls to |C*| - 3,
// and ends at |C*| - 1, or at |C*| - 2 if the first vertex added completes a
// cover. That is the 3-improvement. So C is always smaller than the best cover C*,
// and replaces it only when it covers every edge.

type tivc struct {
	*state
	samples, edgeSamples int
}

// TIVC starts the search from the complement of set.
func TIVC(g *csr.Graph, set bitset.Set, seed uint64, samples, edgeSamples int) *Search {
	s := newState(g, set, seed)
	return newSearch(s, &tivc{s, samples, edgeSamples})
}

func (s *tivc) shrink() { s.remove(s.leastLossSoon()) }

func (s *tivc) exchange() {
	s.remove(s.bestOfSamples(s.samples))
	perturbed := len(s.cover) > 0
	if perturbed {
		s.remove(s.randomVertex())
	}
	s.add(s.betterEnd(s.oldestOfSamples(s.edgeSamples)))
	if perturbed && len(s.uncovered) > 0 {
		s.add(s.betterEnd(s.randomEdge()))
	}
}
