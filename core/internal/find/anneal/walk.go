package anneal

import (
	"cmp"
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
// Near the optimum nearly all gains come from long series of one-for-one swaps, and a sweep wastes most of its swaps
// undoing the last ones. In a walk an evicted vertex rests before it may return, so the swaps travel, and little heat is
// needed. A walk heats a little in every sweep, and ever less.

// Walk is a series of sweeps whose beta rises evenly.
type Walk struct {
	Sweeps   int
	From, To float64 // To may be 0 for coldBeta
	Rest     int     // the mean sweeps for which an evicted vertex rests, up to MaxRest; or 0 for usualRest
}

const (
	coldBeta, usualRest = 11, 30
	// A short walk has shorter rests, so that it has this many.
	leastRests = 8
	// The set is combined with the best so many times, or less often in a short walk.
	looks = 6
)

// Walked walks from start, which it leaves as it is. It returns a set that is no worse,
// and the vertices that the walk has held since it was past its hottest part.
func Walked(g *csr.Graph, start bitset.Set, w Walk, seed uint64, m *work.Meter) (best, held bitset.Set) {
	return newWalker(g).walk(start, w, combine.New(g), seed, m)
}

func (k *walker[S]) walk(start bitset.Set, w Walk, combiner *combine.Combiner, seed uint64, m *work.Meter) (best, held bitset.Set) {
	best, held = start.Clone(), bitset.New(k.g.N())
	cooling, rest := Cooling{w.Sweeps, w.From, cmp.Or(w.To, coldBeta)}, cmp.Or(w.Rest, min(w.Sweeps/leastRests+1, usualRest))
	k.begin(start, rest, seed, m)
	for i := 0; i < w.Sweeps && !m.Stopped(); i++ {
		left := w.Sweeps - 1 - i
		if left >= 2*rest { // by then the last vertices that heat has evicted are awake
			k.heat(math.Exp(-cooling.beta(i)), m)
		}
		k.sweep(m)
		if 3*i > w.Sweeps && i%(2*rest) == 0 {
			held.AddAll(k.set)
		}
		if left%max(w.Sweeps/looks+1, leastRests*usualRest) == 0 {
			best = combiner.BestIfNear(best, k.set, m)
		}
	}
	return best, held
}

// walk leaves out the vertices with more neighbours in the set than trim, if that saves much.
func (a *Annealer) walk(w Walk, trim uint8, rand *rng.Rand, m *work.Meter) {
	c := a.chain.(*counts)
	kept, arcs := a.moved[:0], 0
	for v := range int32(a.g.N()) {
		if c.count[v] <= trim {
			kept, arcs = memory.Append(kept, v), arcs+a.g.Degree(v)
		}
	}
	a.moved = kept
	m.Add(2 * a.g.N())
	if 4*arcs <= 3*a.g.Arcs() {
		m.Add(2 * arcs)
		set, _ := Walked(a.g.Induced(kept), c.set.Among(kept), w, rand.Uint64(), m)
		a.load(set.Picked(kept, a.g.N()))
		return
	}
	if a.walker == nil {
		a.walker = newWalker(a.g)
	}
	set, _ := a.walker.walk(c.set, w, a.combiner, rand.Uint64(), m)
	a.load(set)
}
