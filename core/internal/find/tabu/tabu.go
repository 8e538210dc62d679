// Package tabu is a tabu search for a heavy independent set, with the one move of Zhou, Hao and Goëffon's PUSH.
//
// A step inserts the vertex that gains most or loses least, and evicts its neighbours. An evicted vertex is tabu:
// it may not return for some steps. After many steps without a gain the search starts again from one vertex.
//
// A step reads every vertex, so the default method runs it only on small kernels. Where those
// are very dense a set has few members and its best rivals share none, so combining sets gains nothing there.
package tabu

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

const (
	// A vertex stays tabu for the least number of steps, and a random number more.
	leastTenure, randomTenure = 3, 10
	// The search restarts after so many steps without a gain.
	patience = 4000
	// barred is added to the cost of a member or a tabu vertex, which lifts it above every other cost.
	barred = 2 * csr.MaxTotal
	ring   = 64 // more than the longest tenure
)

// Search is a run that can be paused and resumed.
type Search struct {
	g    *csr.Graph
	rand rng.Rand

	set    bitset.Set
	weight int64
	cost   []int64       // what inserting each vertex would lose
	freed  [ring][]int32 // the vertices whose tenure ends, by step

	steps, improved int   // in all, and when it last beat peak
	peak            int64 // the heaviest set since the restart
	best            bitset.Set
	bestWeight      int64
}

// New returns a search of g.
func New(g *csr.Graph, seed uint64) *Search {
	s := &Search{g: g, rand: rng.New(seed), set: bitset.New(g.N()), cost: memory.Make[int64](g.N()), best: bitset.New(g.N())}
	for v := range s.cost {
		s.cost[v] = -g.Weight(int32(v))
	}
	return s
}

// Weight returns the weight of the best set so far.
func (s *Search) Weight() int64 { return s.bestWeight }

// Best returns a copy of the best set so far.
func (s *Search) Best() bitset.Set { return s.best.Clone() }

// Run searches until m reaches the tick limit or the set weighs as much as the goal.
func (s *Search) Run(m *work.Meter, limit, goal int64) {
	for s.bestWeight < goal && m.Before(limit) {
		s.steps++
		freed := &s.freed[s.steps%ring]
		for _, v := range *freed {
			s.cost[v] -= barred
		}
		*freed = (*freed)[:0]
		v := s.cheapest(m)
		if s.steps > s.improved+patience {
			for _, u := range s.set.Members() {
				s.evict(u, m)
			}
			v = int32(s.rand.Below(s.g.N()))
			s.improved = s.steps
			s.peak = 0
		}
		if s.cost[v] < csr.MaxTotal {
			s.insert(v, m)
		}
		if s.weight > s.peak {
			s.peak, s.improved = s.weight, s.steps
		}
		if s.weight > s.bestWeight {
			s.bestWeight = s.weight
			copy(s.best, s.set)
		}
	}
}

// cheapest returns a vertex of least cost: the first from a random place on.
func (s *Search) cheapest(m *work.Meter) int32 {
	start := s.rand.Below(len(s.cost))
	best, least := start, s.cost[start]
	for _, stretch := range [2][2]int{{start, len(s.cost)}, {0, start}} {
		for i, cost := range s.cost[stretch[0]:stretch[1]] {
			if cost < least {
				best, least = stretch[0]+i, cost
			}
		}
	}
	m.Add(60 + len(s.cost)/2)
	return int32(best)
}

func (s *Search) insert(v int32, m *work.Meter) {
	row, cost, weight := s.g.Row(v), s.cost, s.g.Weight(v)
	for _, u := range row {
		cost[u] += weight
		if cost[u] >= csr.MaxTotal && s.set.Has(u) {
			s.evict(u, m)
		}
	}
	s.set.Add(v)
	cost[v] += barred
	s.weight += weight
	m.Add(20 + len(row))
}

// evict takes out a member, which stays barred until its tenure ends.
func (s *Search) evict(v int32, m *work.Meter) {
	row, cost, weight := s.g.Row(v), s.cost, s.g.Weight(v)
	for _, u := range row {
		cost[u] -= weight
	}
	s.set.Remove(v)
	s.weight -= weight
	freed := &s.freed[(s.steps+1+leastTenure+s.rand.Below(randomTenure))%ring]
	memory.Push(freed, v)
	m.Add(20 + len(row)/2)
}
