package search

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
)

// EAVC (Quan et al., 2021), from the outline in the TIVC paper.
//
// It is FastVC with two changes. WalkBMS sometimes removes a random vertex instead
// of the best sample. EABMS covers the oldest of some sampled edges, so that no
// edge stays uncovered for long.

type eavc struct {
	*state
	samples, edgeSamples int
	walk                 float64
}

// EAVC starts the search from the complement of set. walk is the chance of a random removal.
func EAVC(g *csr.Graph, set bitset.Set, seed uint64, samples, edgeSamples int, walk float64) *Search {
	s := newState(g, set, seed)
	return newSearch(s, &eavc{s, samples, edgeSamples, walk})
}

func (s *eavc) shrink() { s.remove(s.leastLossSoon()) }

func (s *eavc) exchange() {
	if s.rand.Float() < s.walk {
		s.remove(s.randomVertex())
	} else {
		s.remove(s.bestOfSamples(s.samples))
	}
	s.add(s.betterEnd(s.oldestOfSamples(s.edgeSamples)))
}
