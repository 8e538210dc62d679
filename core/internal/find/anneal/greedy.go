package anneal

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// greedy takes a vertex of least degree and deletes its neighbours, until none is left.
// Ties go to the vertex whose degree fell last, so the set grows along a front, and on
// a regular mesh or crowded points it forms large regular regions where cooling forms many small ones.
func greedy(g *csr.Graph, rand *rng.Rand, m *work.Meter) bitset.Set {
	set, open := bitset.New(g.N()), bitset.Full(g.N())
	s := newStacks(g, rand)
	for least := int32(0); int(least) < len(s.node)-g.N() && !m.Stopped(); {
		v := s.node[s.head(least)].next
		if v == s.head(least) {
			least++
			continue
		}
		set.Add(v)
		open.Remove(v)
		s.unlink(v)
		for _, u := range g.Row(v) {
			if !open.Has(u) {
				continue
			}
			open.Remove(u)
			s.unlink(u)
			for _, w := range g.Row(u) {
				if open.Has(w) {
					s.unlink(w)
					s.push(w, s.node[w].degree-1)
					least = min(least, s.node[w].degree)
				}
			}
		}
	}
	m.Add(30*g.N() + 5*g.Arcs())
	return set
}

// stacks holds the vertices by degree, in circular lists. The heads' nodes follow the vertices'.
type stacks struct {
	node []struct{ before, next, degree int32 }
	n    int32
}

// newStacks stacks the vertices in blocks of random order, which is random enough and spares the cache.
func newStacks(g *csr.Graph, rand *rng.Rand) *stacks {
	const block = 16
	s := &stacks{node: memory.Make[struct{ before, next, degree int32 }](g.N() + g.MaxDegree() + 1), n: int32(g.N())}
	for h := s.n; int(h) < len(s.node); h++ {
		s.node[h].before, s.node[h].next = h, h
	}
	blocks := bitset.Full((g.N() + block - 1) / block).Members()
	rand.Shuffle(blocks)
	turn := int32(rand.Below(block))
	for _, b := range blocks {
		for i := range int32(block) {
			if v := b*block + (i+turn)%block; v < s.n {
				s.push(v, int32(g.Degree(v)))
			}
		}
	}
	return s
}

func (s *stacks) head(degree int32) int32 { return s.n + degree }

func (s *stacks) push(v, degree int32) {
	h := s.head(degree)
	top := s.node[h].next
	s.node[v].before = h
	s.node[v].next = top
	s.node[v].degree = degree
	s.node[h].next, s.node[top].before = v, v
}

func (s *stacks) unlink(v int32) {
	before, next := s.node[v].before, s.node[v].next
	s.node[before].next, s.node[next].before = next, before
}
