// Package transversal decides whether an independent set can meet every clique of a clique cover.
//
// If one can, it attains the cover's bound and is best; if none can, the bound falls
// by one. The question is one of satisfiability, with a clause for each clique and for
// each edge, and is answered by conflict-driven clause learning. Graphs that encode
// circuits or constraints have tight covers and long chains of forced choices, which
// local search cannot follow and learning can.
//
// The edges stay in the graph's rows and are never copied into clauses.
package transversal

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// A literal is 2v for "v is in the set" and 2v+1 for "v is not".
type literal = int32

type clause struct {
	literals []literal // the first two are watched
	glue     int32     // the decision levels among them when it was learnt; 0 for a clique
}

type watch struct {
	clause  *clause
	blocker literal // if this is true, the clause need not be read
}

type variable struct {
	level  int32
	by     int32   // the neighbour whose entry ruled it out, or -1
	reason *clause // or the clause that forced it, or nil
}

// Solver is a search that can be paused and resumed.
type Solver struct {
	g       *csr.Graph
	value   []int8 // by literal: 1 true, -1 false, 0 open
	vars    []variable
	watches [][]watch // by literal: the clauses to visit when it becomes false
	trail   []literal
	head    int     // trail[head:] is not yet propagated
	starts  []int32 // where each decision level begins in the trail
	phase   bitset.Set
	refuted bool
	// The last so many vertices are probes, and core lists the cliques that the refutation needs (descent.go).
	probes int32
	core   []int32
	// If keepsLemmas is set, lemmas has a copy of each learnt clause (cores.go).
	keepsLemmas bool
	lemmas      [][]literal

	learning
	order
}

// New returns a search of g for one vertex from each clique, starting near the set hint.
// of[v] is the clique of v.
func New(g *csr.Graph, of []int32, hint bitset.Set) *Solver {
	n := g.N()
	s := &Solver{g: g, value: memory.Make[int8](2 * n), vars: memory.Make[variable](n), watches: memory.Make[[]watch](2 * n), phase: hint.Clone()}
	s.seen, s.room = memory.Make[bool](n), firstRoom
	s.trail = memory.Empty[literal](n)
	s.order.prepare(n)
	cliques := memory.Make[[]literal](n + 1)
	for v, c := range of {
		memory.Push(&cliques[c], literal(2*v))
	}
	for _, literals := range cliques {
		if len(literals) == 1 {
			s.assign(literals[0], -1, nil)
		} else if len(literals) > 1 {
			s.attach(&clause{literals: literals})
		}
	}
	return s
}

// Run searches until m reaches the tick limit. It returns the set if it finds one;
// refuted reports that there is none. After either the solver is spent.
func (s *Solver) Run(m *work.Meter, limit int64) (set bitset.Set, refuted bool) {
	for !s.refuted && m.Before(limit) {
		if conflict := s.propagate(m); conflict != nil {
			switch {
			case len(s.starts) == 0:
				s.refuted = true
			case len(s.starts) == 1 && s.probes > 0:
				s.traceCore(conflict)
			default:
				s.learn(conflict, m)
			}
			continue
		}
		if s.restartDue() {
			s.backtrack(0)
			s.forget(m)
		}
		if len(s.starts) == 0 && s.probes > 0 {
			s.assumeProbes()
			continue
		}
		v := s.mostActive(func(v int32) bool { return s.value[2*v] == 0 }, m)
		if v < 0 {
			s.backtrack(0)
			for v := range int32(s.g.N()) {
				s.savePhase(v)
			}
			return s.phase, false
		}
		memory.Push(&s.starts, int32(len(s.trail)))
		s.assign(2*v+1-literal(s.phase.Bit(v)), -1, nil)
	}
	return nil, s.refuted
}

func (s *Solver) attach(c *clause) {
	a, b := c.literals[0], c.literals[1]
	s.watches[a], s.watches[b] = memory.Append(s.watches[a], watch{c, b}), memory.Append(s.watches[b], watch{c, a})
}

func (s *Solver) assign(l literal, by int32, reason *clause) {
	s.value[l], s.value[l^1] = 1, -1
	s.vars[l>>1] = variable{int32(len(s.starts)), by, reason}
	s.trail = append(s.trail, l) // fits: no variable is there twice
}

func (s *Solver) savePhase(v int32) {
	if s.value[2*v] > 0 {
		s.phase.Add(v)
	} else if s.value[2*v] < 0 {
		s.phase.Remove(v)
	}
}

func (s *Solver) backtrack(level int) {
	if level >= len(s.starts) {
		return
	}
	s.head = int(s.starts[level])
	for _, l := range s.trail[s.head:] {
		s.savePhase(l >> 1)
		s.value[l], s.value[l^1] = 0, 0
		s.enqueue(l >> 1)
	}
	s.trail, s.starts = s.trail[:s.head], s.starts[:level]
}

// propagate makes all forced choices, and returns the literals of a clause that has none true, or nil.
func (s *Solver) propagate(m *work.Meter) []literal {
	for ; s.head < len(s.trail); s.head++ {
		l := s.trail[s.head]
		if l&1 == 0 {
			m.Add(2 * s.g.Degree(l>>1))
			for _, u := range s.g.Row(l >> 1) {
				if s.value[2*u] > 0 {
					return []literal{l ^ 1, 2*u + 1}
				} else if s.value[2*u] == 0 {
					s.assign(2*u+1, l>>1, nil)
				}
			}
		}
		m.Add(16 + 4*len(s.watches[l^1]))
		if c := s.visit(l ^ 1); c != nil {
			return c.literals
		}
	}
	return nil
}

// visit finds other watches for the clauses of a literal that has become false.
func (s *Solver) visit(lost literal) (conflict *clause) {
	kept := s.watches[lost][:0]
clauses:
	for _, w := range s.watches[lost] {
		if conflict != nil || s.value[w.blocker] > 0 {
			kept = memory.Append(kept, w)
			continue
		}
		literals := w.clause.literals
		other := literals[0] ^ literals[1] ^ lost
		literals[0], literals[1], w.blocker = other, lost, other
		for i := 2; i < len(literals) && s.value[other] <= 0; i++ {
			if l := literals[i]; s.value[l] >= 0 {
				literals[1], literals[i] = l, lost
				memory.Push(&s.watches[l], w)
				continue clauses
			}
		}
		kept = memory.Append(kept, w)
		if s.value[other] < 0 {
			conflict = w.clause
		} else if s.value[other] == 0 {
			s.assign(other, -1, w.clause)
		}
	}
	s.watches[lost] = kept
	return conflict
}
