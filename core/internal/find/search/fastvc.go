package search

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
)

// FastVC (Cai, IJCAI 2015, Algorithm 1).
//
// Finding the vertex of least loss takes a scan of the cover, which is too slow
// on a massive graph. The best of a few dozen samples is nearly as good, in
// constant time, and its noise is all the diversification that the search has.
//
// The paper keeps the first of the samples with the least loss; here the oldest is kept.

type fastVC struct {
	*state
	samples int
}

// FastVC starts the search from the complement of set.
func FastVC(g *csr.Graph, set bitset.Set, seed uint64, samples int) *Search {
	s := newState(g, set, seed)
	return newSearch(s, fastVC{s, samples})
}

func (s fastVC) shrink() { s.remove(s.leastLossSoon()) }

func (s fastVC) exchange() {
	s.remove(s.bestOfSamples(s.samples))
	s.add(s.betterEnd(s.randomEdge()))
}
