package ties

import (
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/exact"
	"mincover/internal/system/memory"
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

// After so many questions A grows blindly, so that a long chain takes few.
const carefulSteps = 24

// question is the work on moving v.
type question struct {
	*Space
	v      int32
	joins  bool
	a      []int32
	need   int64   // the weight that must replace A
	seen   []int32 // the vertices in reached: first those that v's move rules out, then the region
	barred int     // the number of the former
}

// flip tries to move the open vertex v to its other side, until m reaches the tick limit.
// Even with no ticks left it makes a swap that brings in no vertex but v.
func (s *Space) flip(v int32, m *work.Meter, limit int64) verdict {
	q := &question{Space: s, v: v, joins: !s.Set.Has(v)}
	if s.swapAlone(v) {
		return flipped
	} else if !m.Before(limit) {
		return undecided
	}
	defer q.close()
	q.reach(v)
	if q.joins {
		q.reach(s.g.Row(v)...)
		q.need = -s.g.Weight(v)
	}
	q.barred = len(q.seen)
	if !q.joins {
		q.take(v)
	}
	for step := 0; m.Before(limit); step++ {
		region := q.seen[q.barred:]
		choice, found, ended := s.atLeast(region, q.need, m, limit)
		if !found && ended {
			return stuck
		} else if !found {
			return undecided
		}
		if !q.joins || !s.clashes(v) {
			if !slices.ContainsFunc(choice, s.clashes) {
				return q.swap(choice)
			}
			if inner, found, _ := s.atLeast(slices.DeleteFunc(memory.Clone(region), s.clashes), q.need, m, limit); found {
				return q.swap(inner)
			}
		}
		if q.joins {
			choice = memory.Append(choice, v)
		}
		if step < carefulSteps {
			q.takeCheapest(choice, m)
		} else {
			q.takeWidely(choice)
		}
	}
	return undecided
}

// swapAlone moves v if no other vertex need come in for it.
func (s *Space) swapAlone(v int32) bool {
	if s.Set.Has(v) {
		weightless := s.least(v) <= 0
		s.put(v, !weightless)
		return weightless
	}
	spare := s.g.Weight(v)
	for _, u := range s.g.Row(v) {
		spare -= s.least(u) * int64(s.Set.Bit(u))
	}
	if spare >= 0 {
		s.replace(s.g.Row(v), []int32{v})
	}
	return spare >= 0
}

// isNew reports whether the region lacks v and could use it.
func (q *question) isNew(v int32) bool { return !q.reached.Has(v) && q.open(v) && q.g.Weight(v) > 0 }

func (q *question) reach(vertices ...int32) {
	for _, v := range vertices {
		if q.isNew(v) {
			q.reached.Add(v)
			memory.Push(&q.seen, v)
		}
	}
}

func (q *question) take(v int32) {
	if q.Set.Has(v) && !q.inA.Has(v) {
		q.inA.Add(v)
		q.a, q.need = memory.Append(q.a, v), q.need+q.least(v)
		q.reach(v)
		q.reach(q.g.Row(v)...)
	}
}

// takeCheapest adds to A those of the choice's clashes that bring the fewest new vertices
// into the region. Each new vertex is a way to make up weight, and so puts off a proof.
func (q *question) takeCheapest(choice []int32, m *work.Meter) {
	type clash struct{ v, brings int32 }
	var clashes []clash
	for _, x := range choice {
		m.Add(q.g.Degree(x))
		for _, v := range q.g.Row(x) {
			if !q.Set.Has(v) || q.inA.Has(v) {
				continue
			}
			c := clash{v: v}
			for _, u := range q.g.Row(v) {
				if q.isNew(u) {
					c.brings++
				}
			}
			clashes = memory.Append(clashes, c)
			m.Add(20 + 2*q.g.Degree(v))
		}
	}
	slices.SortStableFunc(clashes, func(a, b clash) int { return int(a.brings - b.brings) })
	most := 1 + len(q.a)/2
	for i, c := range clashes {
		if i < most || c.brings == 0 {
			q.take(c.v)
		}
	}
}

// takeWidely adds to A all the choice's clashes, and then theirs, until A has doubled.
func (q *question) takeWidely(choice []int32) {
	before, fresh := len(q.a), len(q.seen)
	for _, x := range choice {
		for _, v := range q.g.Row(x) {
			q.take(v)
		}
	}
	for i := fresh; i < len(q.seen) && len(q.a) < 2*before; i++ {
		for _, v := range q.g.Row(q.seen[i]) {
			q.take(v)
		}
	}
}

func (q *question) swap(choice []int32) verdict {
	if q.joins {
		choice = memory.Append(choice, q.v)
	}
	q.replace(q.a, choice)
	return flipped
}

func (q *question) close() {
	for _, v := range q.a {
		q.inA.Remove(v)
	}
	for _, v := range q.seen {
		q.reached.Remove(v)
	}
}

// clashes reports whether v has a neighbour in the set outside A.
func (s *Space) clashes(v int32) bool {
	return slices.ContainsFunc(s.g.Row(v), func(u int32) bool { return s.Set.Has(u) && !s.inA.Has(u) })
}

// atLeast looks for independent vertices of at least the given weight among some of positive weight.
// If it has ended, none found means that there are none.
func (s *Space) atLeast(vertices []int32, need int64, m *work.Meter, limit int64) (choice []int32, found, ended bool) {
	if need <= 0 {
		return nil, true, true
	}
	g := s.induced(vertices)
	m.Add(4 * g.Size())
	set, ended := exact.Unreduced(g, need-1, m, limit)
	return pick(vertices, set), set != nil, ended
}

func pick(vertices []int32, places bitset.Set) (picked []int32) {
	for i := range places.All() {
		picked = memory.Append(picked, vertices[i])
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
