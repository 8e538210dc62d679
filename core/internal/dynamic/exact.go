package dynamic

import (
	"slices"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/exact"
	"mincover/internal/sum"
	"mincover/internal/system/memory"
)

// Exact solves of small subgraphs, which also settle ties: each vertex gets a tiny bonus for staying where
// it was before the update.

// The bonus, where weights are not whole. It outweighs the errors in the caller's floats, as in 0.1 + 0.2.
const roundedBonus = 1 << 9

// solveSmallComponents solves each small component that holds one of the vertices. It returns how many vertices
// it has solved, by how much rounding may have kept it from the best, and those given that are in other components.
func (s *State) solveSmallComponents(vertices []int32, m *work.Meter) (solved int, doubt float64, others []int32) {
	seen, proven := roster{listed: s.visited}, map[int32]bool{}
	for _, v := range vertices {
		if !s.Exists(v) {
			continue
		}
		if !seen.listed.Has(v) && !m.Stopped() {
			component := s.componentOf(v, &seen, m)
			lost, ok := s.solveExactly(component, exactEffort, m)
			s.recall(component)
			for i := 0; ok && i < len(component); i++ {
				memory.Put(proven, component[i], true)
			}
			doubt = sum.Up(doubt, lost)
		}
		if !proven[v] {
			others = memory.Append(others, v)
		}
	}
	seen.clear()
	return len(proven), doubt, others
}

// componentOf returns the component of v if it is small, and otherwise nil. It adds what it has seen to seen,
// and takes a vertex that is there already for one of a large component.
func (s *State) componentOf(v int32, seen *roster, m *work.Meter) []int32 {
	found := roster{listed: s.marked}
	found.add(v)
	isSmall := true
	for i := 0; isSmall && i < len(found.list); i++ {
		row := s.row(found.list[i])
		isSmall = len(row) < smallOrder && !slices.ContainsFunc(row, seen.listed.Has)
		for j := 0; isSmall && j < len(row); j++ {
			found.add(row[j])
			isSmall = len(found.list) <= smallOrder
		}
		m.Add(rowTicks + min(len(row), smallOrder))
	}
	removeEach(s.marked, found.list)
	for _, u := range found.list {
		seen.add(u)
	}
	if !isSmall {
		return nil
	}
	return found.list
}

// solveExactly gives the set the best members among some vertices, which must include each member that is next to one
// of them. If it ends within the ticks, no choice there is better by more than doubt, which comes from rounding.
func (s *State) solveExactly(vertices []int32, ticks int64, m *work.Meter) (doubt float64, proven bool) {
	mayJoin := func(v int32) bool { return s.worth(v) > 0 || s.weight(v) == 0 && !s.looped.Has(v) && s.staysIn(v) }
	vertices = slices.DeleteFunc(memory.Clone(vertices), func(v int32) bool { return !mayJoin(v) })
	if len(vertices) == 0 {
		return 0, true
	}
	g := s.induced(vertices, m)
	doubt = s.blend(g, vertices)
	present := s.members.Among(vertices)
	better, proven := exact.Unreduced(g, g.WeightOf(present), m, m.Ticks+ticks)
	for i := range better.All() {
		if !present.Has(i) {
			s.join(vertices[i])
		}
	}
	s.settle()
	return doubt, proven
}

// blend gives g, the graph on some vertices, whole weights with the bonus. It returns the most by which
// these can misjudge the difference between two sets.
func (s *State) blend(g *csr.Graph, vertices []int32) (doubt float64) {
	weights, total := s.cappedWeights(g, vertices)
	unit, bonus, n := unitFor(total, searchBits), int64(roundedBonus), float64(len(vertices))
	allWhole := s.survey(vertices).allWhole
	if allWhole {
		bonus = 1
	}
	g.W = memory.Make[int64](len(vertices))
	for i, v := range vertices {
		g.W[i] = int64(weights[i]/unit) - bonus
		if s.staysIn(v) {
			g.W[i] += 2 * bonus
		}
		g.W[i] = max(g.W[i], 1)
	}
	for i, v := range vertices {
		if weights[i] == s.weight(v) {
			continue
		}
		g.W[i] = 1 // so that rounding cannot take its lead
		for _, j := range g.Row(int32(i)) {
			g.W[i] += g.W[j]
		}
	}
	if allWhole && 2*n*unit < 1 {
		return 0 // all the bonuses together are less than a whole weight
	}
	return float64(n * float64(2*bonus+1) * unit)
}

// tidy solves the surroundings of the vertices that have moved, to take back the moves that gain nothing.
func (s *State) tidy(m *work.Meter) {
	done := roster{listed: s.visited}
	for i := 0; i < len(s.moved) && !m.Stopped(); i++ {
		if v := s.moved[i]; s.Exists(v) && s.members.Has(v) != s.staysIn(v) && !done.listed.Has(v) {
			vertices := s.surroundings(v, &done, m)
			s.solveExactly(vertices, tidyEffort, m)
		}
	}
	done.clear()
}

// surroundings returns v and the nearest vertices that could move with it. It adds to done those that it has read.
func (s *State) surroundings(v int32, done *roster, m *work.Meter) []int32 {
	found := roster{listed: s.marked}
	admit := func(u int32) {
		if found.listed.Has(u) || s.degree(u) > hubDegree {
			return
		}
		found.add(u)
		for _, x := range s.row(u) {
			if s.members.Has(x) {
				found.add(x)
			}
		}
		m.Add(rowTicks + s.degree(u))
	}
	admit(v)
	for i := 0; i < len(found.list) && len(found.list) < tidyOrder; i++ {
		u := found.list[i]
		done.add(u)
		if !s.members.Has(u) || s.degree(u) > hubDegree {
			continue
		}
		for _, x := range s.row(u) {
			if s.isLoose(&s.set, x, tidyLoss) || s.staysIn(x) {
				admit(x)
			}
		}
		m.Add(rowTicks + s.degree(u))
	}
	removeEach(s.marked, found.list)
	return found.list
}
