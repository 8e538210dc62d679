package anneal

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/combine"
	"mincover/internal/system/memory"
)

// Walks, for graphs without weights.
//
// Near the optimum nearly all gains come from long series of one-for-one swaps, and a
// sweep wastes most of its swaps undoing the last ones. In a walk an evicted vertex
// rests before it may return, so the swaps travel, and almost no heat is needed.

// Walk is a series of laps. A lap is a pulse of heat and then cold sweeps, and its
// outcome is combined with the best of the laps before it.
type Walk struct {
	Ticks int64   // after this much work, a lap goes to its end
	Pulse float64 // beta of the heat; 0 is none
	// Hotter lowers beta during the first lap by so much, and ever less until it is raised by half as much in the end. Where
	// degrees are high, long laps with such a slow cooling beat pulses.
	Hotter float64
	Sweeps int // in a lap
	Rest   int // the mean number of sweeps, from 1 to MaxRest
	// Trim, if not 0, leaves out the vertices with more neighbours than this in the
	// starting set. In a social graph those hold most of the edges and never move.
	Trim uint8
}

// lapBeta is beta during a lap, but for its end, which has no heat: a quarter, or so many sweeps if that is less.
const lapBeta, coldSweeps = 11, 100

func (a *Annealer) walk(w Walk, rand *rng.Rand, m *work.Meter) {
	c := a.chain.(*counts)
	if w.Trim > 0 {
		if kept, arcs := a.trim(c, w.Trim, m); 4*arcs <= 3*a.g.Arcs() {
			m.Add(2 * arcs)
			a.walkWithin(kept, w, rand, m)
			return
		}
	}
	if a.walker == nil {
		a.walker = newWalker(a.g)
	}
	a.load(a.walker.laps(c.set, w, a.combiner, rand.Uint64(), m))
}

// Walked returns the outcome of one walk from start, which it leaves as it is. It ignores w.Trim.
func Walked(g *csr.Graph, start bitset.Set, w Walk, seed uint64, m *work.Meter) bitset.Set {
	return newWalker(g).laps(start, w, combine.New(g), seed, m)
}

func (k *walker[S]) laps(start bitset.Set, w Walk, combiner *combine.Combiner, seed uint64, m *work.Meter) bitset.Set {
	best := start.Clone()
	k.begin(start, w.Rest, seed, m)
	cold := min(w.Sweeps/4, coldSweeps)
	for limit := m.Ticks + w.Ticks; m.Before(limit); {
		if w.Pulse > 0 {
			k.heat(math.Exp(-w.Pulse), m)
		}
		warmth := math.Exp(-lapBeta)
		for i := 0; i < w.Sweeps-cold && (m.Before(limit) || i < 3*cold); i++ {
			if w.Hotter > 0 && i%16 == 0 {
				left := max(float64(limit-m.Ticks)/float64(w.Ticks), 0)
				warmth = math.Exp(float64(w.Hotter*(float64(1.5*left)-0.5)) - lapBeta)
			}
			k.heat(warmth, m)
			k.sweep(m)
		}
		for range cold {
			k.sweep(m)
		}
		best = combiner.Best(best, k.set, m)
	}
	return best
}

// trim returns the vertices with at most the given count, members included, and the sum of their degrees.
func (a *Annealer) trim(c *counts, most uint8, m *work.Meter) (kept []int32, arcs int) {
	kept = a.moved[:0]
	for v := range int32(a.g.N()) {
		if c.count[v] <= most {
			kept, arcs = memory.Append(kept, v), arcs+a.g.Degree(v)
		}
	}
	a.moved = kept
	m.Add(2 * a.g.N())
	return kept, arcs
}

// walkWithin walks on the subgraph of the kept vertices, which include the set.
func (a *Annealer) walkWithin(kept []int32, w Walk, rand *rng.Rand, m *work.Meter) {
	set := Walked(a.g.Induced(kept), a.chain.members().Among(kept), w, rand.Uint64(), m)
	copy(a.saved, set.Picked(kept, a.g.N()))
	a.load(a.saved)
}
