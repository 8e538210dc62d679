package search

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/partition"
)

// LinCom's search (Algorithm 3).
//
// It is FastVC with the sampling replaced by the exact least loss, ties at random,
// which the package partition gives in constant time.
//
// LinCom's construction infers vertices that some minimum cover holds (see the package
// construct), and the paper fixes them in the cover. Their edges then never count
// in a score, so the caller deletes them from the graph, which is the same search.
// A start that the user gives has no inferred vertices, so then none is fixed.

type linCom struct {
	*state
	parts *partition.Partitions
}

// LinCom starts the search from the complement of set.
func LinCom(g *csr.Graph, set bitset.Set, seed uint64) *Search {
	s := newState(g, set, seed)
	parts := partition.New(g.N(), g.MaxDegree(), func(v int32) (int, bool) { return int(s.score(v)), !set.Has(v) })
	return newSearch(s, linCom{s, parts})
}

func (s linCom) shrink() {
	k := 0
	for len(s.parts.Loss(k)) == 0 {
		k++
	}
	least := s.parts.Loss(k)
	u := least[s.rand.Below(len(least))]
	s.remove(u)
	s.parts.Remove(u, s.g.Row(u))
	s.ticks += k + partitionTicks*s.g.Degree(u)
}

func (s linCom) exchange() {
	s.shrink()
	v := s.betterEnd(s.randomEdge())
	s.add(v)
	s.parts.Add(v, s.g.Row(v))
}
