package transversal

import (
	"cmp"
	"slices"

	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

const (
	// The conflicts before the first restart.
	restartUnit = 100
	// The learnt clauses that are kept at first, and how many more after each forgetting.
	firstRoom, roomGrowth = 4000, 300
)

// learning is the state of conflict analysis, restarts and forgetting.
type learning struct {
	seen    []bool
	learnt  []*clause
	room    int // the learnt clauses to keep before half are forgotten
	buffer  []literal
	pair    [1]literal
	levels  []int32
	since   int // conflicts since the last restart
	restart int
}

// causes returns the false literals that forced v, or nil for a decision.
func (s *Solver) causes(v int32) []literal {
	switch x := s.vars[v]; {
	case x.by >= 0:
		s.pair[0] = 2*x.by + 1
		return s.pair[:]
	case x.reason != nil:
		return x.reason.literals[1:]
	}
	return nil
}

// learn derives the clause of the first unique implication point, jumps back and asserts it.
func (s *Solver) learn(conflict []literal, m *work.Meter) {
	found, open, here := memory.Append(s.buffer[:0], 0), 0, int32(len(s.starts))
	for i := len(s.trail) - 1; ; i-- {
		for _, l := range conflict {
			if v := l >> 1; !s.seen[v] && s.vars[v].level > 0 {
				s.seen[v] = true
				s.bump(v)
				m.Add(20)
				if s.vars[v].level == here {
					open++
				} else {
					found = memory.Append(found, l)
				}
			}
		}
		for !s.seen[s.trail[i]>>1] {
			i--
		}
		s.seen[s.trail[i]>>1] = false
		open--
		if open == 0 {
			found[0] = s.trail[i] ^ 1
			break
		}
		conflict = s.causes(s.trail[i] >> 1)
	}
	c := &clause{literals: memory.Append(memory.Empty[literal](len(found)), found[0])}
	s.levels = memory.Append(s.levels[:0], 0)
	for _, l := range found[1:] {
		causes := s.causes(l >> 1)
		if causes != nil && !slices.ContainsFunc(causes, func(x literal) bool { return !s.seen[x>>1] && s.vars[x>>1].level > 0 }) {
			continue // the other literals imply it
		}
		c.literals, s.levels = memory.Append(c.literals, l), memory.Append(s.levels, s.vars[l>>1].level)
	}
	for _, l := range found {
		s.seen[l>>1] = false
	}
	if s.keepsLemmas {
		memory.Push(&s.lemmas, memory.Clone(c.literals))
	}
	back := slices.Max(s.levels)
	deepest := slices.Index(s.levels, back)
	s.backtrack(int(back))
	if len(c.literals) > 1 {
		c.literals[1], c.literals[deepest] = c.literals[deepest], c.literals[1]
		slices.Sort(s.levels)
		c.glue, s.learnt = int32(len(slices.Compact(s.levels))), memory.Append(s.learnt, c)
		s.attach(c)
	}
	s.assign(c.literals[0], -1, c)
	s.buffer, s.since = found, s.since+1
	s.decay()
}

// restartDue follows Luby's sequence, in units of restartUnit.
func (s *Solver) restartDue() bool {
	i := s.restart + 1
	for i&(i+1) != 0 { // the sequence repeats itself up to each 2^k - 1
		full := 1
		for 2*full+1 < i {
			full = 2*full + 1
		}
		i -= full
	}
	if s.since < restartUnit*(i+1)/2 {
		return false
	}
	s.since, s.restart = 0, s.restart+1
	return true
}

// forget drops the half of the learnt clauses with the most glue, when there are too many. Call it at level 0.
func (s *Solver) forget(m *work.Meter) {
	if len(s.learnt) < s.room {
		return
	}
	slices.SortStableFunc(s.learnt, func(a, b *clause) int { return cmp.Compare(a.glue, b.glue) })
	for _, c := range s.learnt[len(s.learnt)/2:] {
		c.glue = -1
	}
	for l, list := range s.watches {
		s.watches[l] = slices.DeleteFunc(list, func(w watch) bool { return w.clause.glue < 0 })
	}
	m.Add(100*len(s.learnt) + 4*len(s.watches))
	s.learnt, s.room = slices.Delete(s.learnt, len(s.learnt)/2, len(s.learnt)), s.room+roomGrowth
}
