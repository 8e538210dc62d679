package maxsum

import (
	"cmp"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Finding the cliques that a graph was made from.
//
// The common neighbours of an edge are the rest of its clique and a few strays, which
// have few neighbours among them. So a clique grows from the best connected down.

const (
	// Cliques pay if a member of one stands for at least this many arcs.
	leastArcsByMember = 4
	// They must hold an edge at most this many times on average.
	mostOverlap = 1.2
	// A graph is judged, and mostly given up, after every so many cliques.
	judgedAfter = 256
)

type coverSearch struct {
	cliques
	covered    bitset.Set // by arc
	arcs, held int        // covered; and held by the cliques, with repeats
	marks      []int      // equal to stamp at the marked vertices
	stamp      int
	candidates []candidate
}

type candidate struct{ v, links int32 }

// findCliques returns nil unless g consists of large cliques that hardly overlap.
func findCliques(g *csr.Graph, m *work.Meter) *cliques {
	s := &coverSearch{cliques: cliques{g: g}, covered: bitset.New(g.Arcs()), marks: memory.Make[int](g.N())}
	limit := m.Ticks + 200*int64(g.Size())
	for v := range int32(g.N()) {
		for i, u := range g.Row(v) {
			if s.covered.Has(s.arc(v, i)) {
				continue
			}
			s.add(s.grow(v, u, m), m)
			if len(s.ends)%judgedAfter == 0 && !s.pays() || !m.Before(limit) {
				return nil
			}
		}
	}
	if len(s.ends) == 0 || !s.pays() {
		return nil
	}
	return &s.cliques
}

func (s *coverSearch) pays() bool {
	return float64(s.arcs) >= leastArcsByMember*float64(len(s.members)) && float64(s.held) <= mostOverlap*float64(s.arcs)
}

func (s *coverSearch) arc(v int32, i int) int32 { return int32(s.g.Off[v]-s.g.Off[0]) + int32(i) }

func (s *coverSearch) mark(vertices []int32) {
	s.stamp++
	for _, v := range vertices {
		s.marks[v] = s.stamp
	}
}

// grow appends to members a clique that holds the edge from v to u, and returns it.
func (s *coverSearch) grow(v, u int32, m *work.Meter) []int32 {
	g, start, candidates := s.g, len(s.members), s.candidates[:0]
	s.members = memory.Extend(s.members, v, u)
	s.mark(g.Row(v))
	for _, x := range g.Row(u) {
		if s.marks[x] == s.stamp {
			candidates = memory.Append(candidates, candidate{v: x})
		}
	}
	s.stamp++
	for _, c := range candidates {
		s.marks[c.v] = s.stamp
	}
	for i, c := range candidates {
		for _, x := range g.Row(c.v) {
			if s.marks[x] == s.stamp {
				candidates[i].links++
			}
		}
		m.Add(30 + 3*g.Degree(c.v))
	}
	slices.SortStableFunc(candidates, func(a, b candidate) int { return cmp.Compare(b.links, a.links) })
	s.candidates = candidates
	for len(candidates) > 0 {
		memory.Push(&s.members, candidates[0].v)
		s.mark(g.Row(candidates[0].v))
		candidates = slices.DeleteFunc(candidates, func(c candidate) bool { return s.marks[c.v] != s.stamp })
	}
	m.Add(50 + g.Degree(v) + g.Degree(u))
	return s.members[start:]
}

func (s *coverSearch) add(clique []int32, m *work.Meter) {
	s.ends, s.held = memory.Append(s.ends, int32(len(s.members))), s.held+len(clique)*(len(clique)-1)
	s.mark(clique)
	for _, v := range clique {
		for i, u := range s.g.Row(v) {
			if s.marks[u] == s.stamp && !s.covered.Has(s.arc(v, i)) {
				s.covered.Add(s.arc(v, i))
				s.arcs++
			}
		}
		m.Add(2 * s.g.Degree(v))
	}
}
