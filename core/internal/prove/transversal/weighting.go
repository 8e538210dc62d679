package transversal

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Weighting searches the clauses of a Walk by clause weighting (PAWS, by Thornton, Pham, Bain and Ferreira).
//
// It flips the variable that satisfies the most weight. When none gains, each broken clause gains weight, and now
// and then all lose some. That finds its way through tight constraints, where a random walk is lost.
//
// Constraints can be deceptive: what satisfies most of them lies as far as can be from what satisfies all.
// So it restarts, ever less often, from the opposite of where it stands.
type Weighting struct {
	walk  *Walk  // only its clauses are used
	truth []bool // by literal
	rand  rng.Rand

	clauses       []weighted
	broken, heavy []int32 // the clauses with no true literal, and those with more than the least weight
	gain          []int32 // by variable: the weight that its flip would satisfy, less what it would break
	flipped       []int64 // by variable: the step of its last flip

	steps, nextRestart int64
	raises             int
}

type weighted struct {
	weight, support int32
	sole            literal // the XOR of the true literals
	place           int32   // in broken
}

const (
	// Weights fall once for so many times that they rise.
	raisesAFall = 10
	// A step looks at so many broken clauses at most.
	mostLookedAt = 40
	// A flip that gains nothing is taken with one chance in so many, for each such variable.
	evenFlipOneIn = 32
	// A restart comes after so many steps for each clause, and a part of all steps so far.
	stepsAClause, restartGrowthOneIn = 3, 4
)

// Weighting returns a second search of the walk's clauses, which starts where the walk stands.
func (w *Walk) Weighting(seed uint64) *Weighting {
	variables := len(w.truth) / 2
	s := &Weighting{walk: w, truth: memory.Extend([]bool(nil), w.truth...), rand: rng.New(seed),
		clauses: memory.Make[weighted](len(w.clauses)), gain: memory.Make[int32](variables), flipped: memory.Make[int64](variables)}
	s.restart()
	return s
}

// restart counts everything anew, with the least weights.
func (s *Weighting) restart() {
	clear(s.gain)
	s.broken, s.heavy = s.broken[:0], s.heavy[:0]
	for c, literals := range s.walk.clauses {
		state := weighted{place: int32(len(s.broken))}
		for _, l := range literals {
			if s.truth[l] {
				state.support++
				state.sole ^= l
			}
		}
		if state.support == 0 {
			memory.Push(&s.broken, int32(c))
		}
		s.clauses[c] = state
		s.reweigh(int32(c), 1)
	}
	s.nextRestart = s.steps + s.steps/restartGrowthOneIn + stepsAClause*int64(len(s.clauses))
}

// Run searches until m reaches the tick limit, and returns the set if it finds one.
func (s *Weighting) Run(m *work.Meter, limit int64) bitset.Set {
	for len(s.broken) > 0 {
		if !m.Before(limit) {
			return nil
		}
		s.steps++
		if s.steps > s.nextRestart {
			for l := range s.truth {
				s.truth[l] = !s.truth[l]
			}
			s.restart()
			m.Add(20 * len(s.clauses))
			continue
		}
		if l := s.choose(m); l >= 0 {
			s.flip(l, m)
		} else {
			s.raiseWeights(m)
		}
	}
	return s.walk.setOf(s.truth)
}

// choose returns the literal of a broken clause that gains most, the longest unchanged among equals; or -1.
func (s *Weighting) choose(m *work.Meter) literal {
	broken := s.broken
	if len(broken) > mostLookedAt {
		broken = broken[s.rand.Below(len(broken)-mostLookedAt+1):][:mostLookedAt]
	}
	best, most := literal(-1), int32(0)
	for _, c := range broken {
		for _, l := range s.walk.clauses[c] {
			gain := s.gain[l>>1]
			switch {
			case gain < most:
			case gain > most:
				best, most = l, gain
			case best < 0:
				if s.rand.Below(evenFlipOneIn) == 0 {
					best = l
				}
			case s.flipped[l>>1] < s.flipped[best>>1]:
				best = l
			}
		}
		m.Add(4 + 2*len(s.walk.clauses[c]))
	}
	return best
}

func (s *Weighting) raiseWeights(m *work.Meter) {
	for _, c := range s.broken {
		if s.clauses[c].weight == 1 {
			memory.Push(&s.heavy, c)
		}
		s.reweigh(c, 1)
	}
	m.Add(10 * len(s.broken))
	s.raises++
	if s.raises%raisesAFall != 0 {
		return
	}
	m.Add(10 * len(s.heavy))
	still := s.heavy[:0]
	for _, c := range s.heavy {
		s.reweigh(c, -1)
		if s.clauses[c].weight > 1 {
			still = memory.Append(still, c)
		}
	}
	s.heavy = still
}

func (s *Weighting) reweigh(c, change int32) {
	state := &s.clauses[c]
	state.weight += change
	switch state.support {
	case 0:
		s.addToGains(c, change)
	case 1:
		s.gain[state.sole>>1] -= change
	}
}

func (s *Weighting) addToGains(c, change int32) {
	for _, l := range s.walk.clauses[c] {
		s.gain[l>>1] += change
	}
}

// flip makes l true.
func (s *Weighting) flip(l literal, m *work.Meter) {
	s.truth[l], s.truth[l^1], s.flipped[l>>1] = true, false, s.steps
	for _, c := range s.walk.within[l] {
		state := &s.clauses[c]
		switch state.support {
		case 0:
			last := s.broken[len(s.broken)-1]
			s.broken[state.place], s.clauses[last].place = last, state.place
			s.broken = s.broken[:len(s.broken)-1]
			s.addToGains(c, -state.weight)
			s.gain[l>>1] -= state.weight
		case 1:
			s.gain[state.sole>>1] += state.weight
		}
		state.support++
		state.sole ^= l
	}
	for _, c := range s.walk.within[l^1] {
		state := &s.clauses[c]
		state.support--
		state.sole ^= l ^ 1
		switch state.support {
		case 0:
			state.place = int32(len(s.broken))
			memory.Push(&s.broken, c)
			s.addToGains(c, state.weight)
			s.gain[l>>1] += state.weight
		case 1:
			s.gain[state.sole>>1] -= state.weight
		}
	}
	m.Add(20 + 8*(len(s.walk.within[l])+len(s.walk.within[l^1])))
}

// setOf returns the set for values that satisfy every clause. Available vertices of
// different cliques are never adjacent, so it takes one of each.
func (w *Walk) setOf(truth []bool) bitset.Set {
	set := bitset.New(w.g.N())
	for v, l := range w.means {
		if truth[l] && !w.g.Touches(int32(v), set) {
			set.Add(int32(v))
		}
	}
	return set
}
