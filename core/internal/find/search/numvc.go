package search

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/internal/system/memory"
)

// NuMVC (Cai, Su, Luo and Sattar, JAIR 2013).
//
// A step exchanges in two stages: the vertex of least loss leaves, and an endpoint
// of a random uncovered edge enters. Edges that stay uncovered gain weight, which
// reshapes the scores until the search leaves a local optimum. When the mean weight
// reaches a threshold all weights shrink, so that old decisions fade. Configuration
// checking keeps a vertex out until one of its neighbours has moved.
//
// The vertex that has just entered is not the next to leave: otherwise a step would
// often undo the one before. Scores have 31 bits, so the weights also shrink
// when their sum reaches 2^30, if that comes first. When a cover shrinks, the paper
// breaks ties at random; here they go to the oldest vertex, as in a step.

// maxTotalWeight keeps every score within its bits of the key.
const maxTotalWeight = 1 << 30

type nuMVC struct {
	*state
	total, threshold int64 // the sum of the edge weights, and the sum at which they shrink
	keep             float64
	newest           int32
}

// NuMVC starts the search from the complement of set. When the mean edge weight
// reaches gamma |V|, each weight w becomes floor(rho w).
func NuMVC(g *csr.Graph, set bitset.Set, seed uint64, gamma, rho float64) *Search {
	s := newState(g, set, seed)
	s.weight = memory.Make[uint32](g.Arcs())
	edges := int64(g.Arcs() / 2)
	threshold := int64(min(gamma*float64(g.N())*float64(edges), maxTotalWeight))
	return newSearch(s, &nuMVC{state: s, total: edges, threshold: max(threshold, edges+1), keep: rho, newest: -1})
}

func (s *nuMVC) shrink() { s.remove(s.leastLoss()) }

func (s *nuMVC) exchange() {
	s.remove(s.leastLossButNewest())
	e := s.randomEdge()
	switch {
	case !s.changed[e.u]:
		s.newest = e.v
	case !s.changed[e.v]:
		s.newest = e.u
	default:
		s.newest = s.betterEnd(e)
	}
	s.add(s.newest)
	for _, e := range s.uncovered {
		s.weight[e.arc]++
		s.weight[s.mirror[e.arc]]++
		s.key[e.u] += unit
		s.key[e.v] += unit
	}
	s.ticks += reweighTicks * len(s.uncovered)
	s.total += int64(len(s.uncovered))
	if s.total >= s.threshold {
		s.forget()
	}
}

func (s *nuMVC) leastLossButNewest() int32 {
	if s.newest < 0 || len(s.cover) == 1 {
		return s.leastLoss()
	}
	key := s.key[s.newest]
	s.key[s.newest] |= outside
	u := s.leastLoss()
	s.key[s.newest] = key
	return u
}

// forget scales the weights down and recomputes the scores.
func (s *nuMVC) forget() {
	s.total = 0
	for v := range int32(len(s.key)) {
		score, weights := uint64(0), s.weight[s.firstArc(v):]
		for i, u := range s.g.Row(v) {
			weights[i] = uint32(s.keep * float64(weights[i]))
			s.total += int64(weights[i])
			if s.key[u] >= outside {
				score += uint64(weights[i])
			}
		}
		s.key[v] = s.key[v]&(outside|(unit-1)) | score<<scoreShift
	}
	s.total /= 2
	s.ticks += 2 * s.g.Size()
}
