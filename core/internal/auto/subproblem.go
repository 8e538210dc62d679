package auto

import (
	"time"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/shrink/reduce"
)

// Restrict, solve and lift.
//
// Several techniques choose a smaller graph, work there, and bring the outcome back: thinning, the difference core,
// fixing and struction. They differ only in that choice. The rest is here.

// subproblem is a smaller graph that stands for an outer one.
type subproblem struct {
	g     *csr.Graph
	start bitset.Set // an independent set of g, or nil
	// lift turns a set of g into one of the outer graph, which is heavier by gained at least.
	lift   func(bitset.Set) bitset.Set
	gained int64
	// cut says that the run was stopped while g was made. It is then empty, and proves nothing.
	cut bool
}

// restrict keeps some vertices of g free, puts the fixed ones (or nil) in the set, and leaves the others out.
// No fixed vertex may be adjacent to a free one. The search is to go on from set.
func restrict(g *csr.View, free, fixed, set bitset.Set, team *work.Team, m *work.Meter) *subproblem {
	sub := g.Subgraph(free, team, m)
	if sub == nil {
		return &subproblem{g: &csr.Graph{Off: []int64{0}}, lift: func(bitset.Set) bitset.Set { return set }, cut: true}
	}
	vertices := free.Members()
	return &subproblem{g: sub, start: set.Among(vertices), gained: g.WeightOf(fixed), lift: func(found bitset.Set) bitset.Set {
		lifted := found.Picked(vertices, g.N())
		lifted.AddAll(fixed)
		return lifted
	}}
}

// reduced returns the subproblem after the reductions. It uses up s.
func (s *subproblem) reduced(rules reduce.Rules, team *work.Team, m *work.Meter) *subproblem {
	k, outer := reduce.RunOn(team, s.g, rules, m), s.lift
	return &subproblem{g: k.Graph, start: k.Project(s.start, k.Graph, 0), gained: s.gained + k.Gained, cut: s.cut || k.Cut,
		lift: func(found bitset.Set) bitset.Set { return outer(k.Lift(found)) }}
}

// improve returns the better of a set of the outer graph g, and what search makes of the start.
func (s *subproblem) improve(g *csr.View, set bitset.Set, search func(*csr.Graph, bitset.Set) bitset.Set) bitset.Set {
	found := s.start
	if s.g.N() > 0 {
		found = search(s.g, s.start)
	}
	if found = s.lift(found); g.WeightOf(found) >= g.WeightOf(set) {
		return found
	}
	return set
}

// nested is a schedule of its own for a subproblem.
type nested struct {
	*schedule
	outcome  track.Tracker // in terms of the outer graph
	reported int64         // the weight of the last set that it gave
}

// nest starts a schedule on s, which it uses up. It returns nil if s was cut.
func (s *subproblem) nest(outer *csr.Graph, c Config, m *work.Meter) *nested {
	if s.cut {
		return nil
	}
	n := &nested{outcome: track.New(time.Now(), outer.N(), outer.Total(), outer.Total()+1)}
	n.schedule = newSchedule(s.g, c, n.outcome.Within(s.gained, s.lift), m)
	n.begin(s.start, m)
	return n
}

// work runs rounds until m reaches the tick limit. It returns the set, if that is better than the last that it gave,
// and a bound on the sets that the subproblem stands for.
func (n *nested) work(limit int64, m *work.Meter) (set bitset.Set, upper int64) {
	for !n.done() && m.Before(limit) {
		n.round(limit-m.Ticks, m)
	}
	now := n.outcome.Now()
	if now.Lower > n.reported {
		set, n.reported = n.outcome.Snapshot().Set, now.Lower
	}
	return set, now.Upper
}
