package ties

import (
	"slices"

	"mincover/core/internal/base/flow"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// The flow may spend this many ticks for each vertex and arc.
const flowEffort = 200

// Later sweeps for dominated vertices find few.
const dominationSweeps = 8

// settle closes what quick rules can show to be on one side in every best set.
func (s *Space) settle(m *work.Meter) {
	s.settleByFlow(m)
	for sweep := 0; sweep < dominationSweeps && s.closeDominated(m); sweep++ {
	}
}

// closeDominated closes each vertex that is outweighed by those of its neighbours in the set whose
// other neighbours are all its own, since they could replace it in any set. It reports whether there was one.
func (s *Space) closeDominated(m *work.Meter) (closed bool) {
	for v := int32(0); int(v) < s.g.N() && !m.Stopped(); v++ {
		if !s.open(v) || s.Set.Has(v) {
			continue
		}
		row, spare := s.g.Row(v), s.g.Weight(v)
		for _, u := range row {
			s.rank[u] = 1
		}
		foreign := func(x int32) bool { return s.rank[x] == 0 && x != v && s.open(x) }
		for _, u := range row {
			if s.Set.Has(u) && !slices.ContainsFunc(s.g.Row(u), foreign) {
				spare -= s.least(u)
			}
		}
		for _, u := range row {
			s.rank[u] = 0
		}
		m.Add(4 * len(row))
		if spare < 0 {
			s.fix(v, 1)
			closed = true
		}
	}
	return closed
}

// settleByFlow closes the vertices that a maximum flow shows to be in every best set, and their neighbours.
//
// Call the weight of some vertices, less that of all their neighbours, their surplus. Take the vertices A with the
// largest surplus, and as few as possible. Then each part of A outweighs the neighbours that no other part has, or
// A would do as well without it. So an independent set that lacks a part of A gets heavier by taking that
// part in place of its neighbours, and every best set holds all of A (Hammer, Hansen and Simeone).
//
// A is found by a minimum cut between two copies of the graph: one for the members of A, and one for their
// neighbours. Real weights have been rounded, so a member counts with the least weight that it may have, and
// a neighbour with the most. A surplus that is only due to rounding then closes nothing.
func (s *Space) settleByFlow(m *work.Meter) {
	var vertices []int32
	for v := range int32(s.g.N()) {
		if s.open(v) && s.g.Weight(v) > 0 {
			if s.least(v) <= 0 {
				return // the flow takes only positive weights
			}
			vertices = memory.Append(vertices, v)
		}
	}
	g := s.induced(vertices)
	double := flow.Bipartite{Off: g.Off, Adj: g.Adj, Right: g.N(), RightW: g.W}
	for i := range g.W {
		memory.Push(&double.LeftW, s.least(vertices[i]))
	}
	sure, _ := new(flow.Solver).Surplus(&double, m, m.Ticks+flowEffort*int64(g.Size()+1))
	for _, i := range sure {
		v := vertices[i]
		for _, u := range s.g.Row(v) {
			s.put(u, false)
		}
		s.put(v, true)
		s.fix(v, 1)
	}
}
