package anneal

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/combine"
)

// Cooled walks, for large graphs without weights.
//
// On a large graph the set after a pulse of heat differs from the best everywhere at once, so
// combining the two finds little. There it pays to heat a little in every sweep, and ever less.

const (
	cooledRest = 30
	// The set is combined with the best so many times, and noted as held once in so many sweeps.
	cooledLooks, heldPeriod = 3, 50
)

// Cooled walks from start, which it leaves as it is. It returns a set that is no worse,
// and the vertices that the walk has held since it was past its hottest part.
func Cooled(g *csr.Graph, start bitset.Set, c Cooling, seed uint64, m *work.Meter) (best, held bitset.Set) {
	return newWalker(g).cooled(start, c, seed, m)
}

func (k *walker[S]) cooled(start bitset.Set, c Cooling, seed uint64, m *work.Meter) (best, held bitset.Set) {
	best, held = start.Clone(), bitset.New(k.g.N())
	combiner := combine.New(k.g)
	k.begin(start, cooledRest, seed, m)
	for i := 0; i < c.Sweeps && !m.Stopped(); i++ {
		left := c.Sweeps - 1 - i
		if left >= 2*cooledRest {
			k.heat(math.Exp(-c.beta(i)), m)
		}
		k.sweep(m)
		if 3*i > c.Sweeps && i%heldPeriod == 0 {
			held.AddAll(k.set)
		}
		if left%(c.Sweeps/cooledLooks+1) == 0 {
			best = combiner.Best(best, k.set, m)
		}
	}
	return best, held
}
