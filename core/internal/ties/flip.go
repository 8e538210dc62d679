package ties

import (
	"slices"

	"mincover/core/internal/bitset"
	"mincover/core/internal/exact"
	"mincover/core/internal/work"
)

// Can a vertex change sides?
//
// Take any part A of the set. A best set weighs at least as much as A within A and its
// neighbours, or putting A there would improve it. So if no such choice has v on its other
// side, no best set has: a proof that is local, and holds even if the set is not a best one.
// If there is a choice that clashes with nothing outside A, swapping it in moves v.
// Otherwise A takes in what the choice clashes with, and the question is asked again.

type verdict int

const (
	undecided verdict = iota
	flipped           // the set is now one that is no lighter, with the vertex on its other side
	stuck             // no best set has the vertex on its other side
)

// After so many questions A grows by half each time, so that a long chain takes few.
const carefulSteps = 8

// flip tries to move the open vertex v to its other side, until m reaches the tick limit.
// Even with no ticks left it makes a swap that brings in no vertex but v.
func (s *Space) flip(v int32, m *work.Meter, limit int64) verdict {
	joins := !s.Set.Has(v)
	var a []int32
	need := int64(0) // the weight that must replace A
	take := func(u int32) {
		if s.Set.Has(u) && !s.inA.Has(u) {
			s.inA.Add(u)
			a, need = append(a, u), need+s.least(u)
		}
	}
	takeAround := func(vertices ...int32) {
		for _, x := range vertices {
			for _, u := range s.g.Row(x) {
				take(u)
			}
		}
	}
	defer func() {
		for _, u := range a {
			s.inA.Remove(u)
		}
	}()
	swap := func(choice []int32) verdict {
		if joins {
			choice = append(choice, v)
		}
		s.replace(a, choice)
		return flipped
	}
	if take(v); joins {
		takeAround(v)
		need -= s.g.Weight(v)
	}
	if need <= 0 {
		return swap(nil)
	}
	for step := 0; m.Before(limit); step++ {
		region := s.region(a, v, m)
		choice, found, ended := s.atLeast(region, need, m, limit)
		if !found && ended {
			return stuck
		} else if !found {
			return undecided
		}
		if !slices.ContainsFunc(choice, s.clashes) {
			return swap(choice)
		}
		if inner, found, _ := s.atLeast(slices.DeleteFunc(region, s.clashes), need, m, limit); found {
			return swap(inner)
		}
		before := len(a)
		takeAround(choice...)
		for i := before; step >= carefulSteps && i < len(a) && 2*len(a) < 3*before; i++ {
			for _, u := range s.g.Row(a[i]) {
				if s.open(u) {
					takeAround(u)
				}
			}
		}
	}
	return undecided
}

// clashes reports whether v has a neighbour in the set outside A.
func (s *Space) clashes(v int32) bool {
	return slices.ContainsFunc(s.g.Row(v), func(u int32) bool { return s.Set.Has(u) && !s.inA.Has(u) })
}

// region returns the open vertices of positive weight, in A or next to it, that can be chosen once v has moved.
func (s *Space) region(a []int32, v int32, m *work.Meter) []int32 {
	var seen []int32
	see := func(vertices ...int32) {
		for _, u := range vertices {
			if s.rank[u] == 0 && s.open(u) && s.g.Weight(u) > 0 {
				s.rank[u] = 1
				seen = append(seen, u)
			}
		}
		m.Add(2 * len(vertices))
	}
	if see(v); !s.Set.Has(v) {
		see(s.g.Row(v)...)
	}
	barred := len(seen)
	for _, u := range a {
		see(u)
		see(s.g.Row(u)...)
	}
	for _, u := range seen {
		s.rank[u] = 0
	}
	return seen[barred:]
}

// atLeast looks for independent vertices of at least the given weight among some of positive weight.
// If it has ended, none found means that there are none.
func (s *Space) atLeast(vertices []int32, need int64, m *work.Meter, limit int64) (choice []int32, found, ended bool) {
	g := s.induced(vertices)
	m.Add(4 * g.Size())
	set, ended := exact.Unreduced(g, max(need-1, -1), m, limit)
	return pick(vertices, set), set != nil, ended
}

func pick(vertices []int32, places bitset.Set) (picked []int32) {
	for i := range places.All() {
		picked = append(picked, vertices[i])
	}
	return picked
}

// replace takes some vertices out of the set and puts others in. A vertex among both does not move.
func (s *Space) replace(out, in []int32) {
	for _, v := range in {
		s.rank[v] = 1
	}
	for _, v := range out {
		if s.rank[v] == 0 {
			s.put(v, false)
		}
	}
	for _, v := range in {
		s.rank[v] = 0
		s.put(v, true)
	}
}
