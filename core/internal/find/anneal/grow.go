package anneal

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Grown sets, for regular meshes.
//
// There a good set is a patchwork of domains, each with a regular pattern, and its losses lie on the walls between them.
// Cooling gives many small domains, and can turn one over only by a long random walk of its wall. A set that grows
// outwards from a few random roots has large ones.

// A set has at most one root for so many vertices. The number of roots is drawn evenly on a logarithmic scale.
const verticesByRoot = 100

func grow(g *csr.Graph, rand *rng.Rand, m *work.Meter) bitset.Set {
	set, open, unseen := bitset.New(g.N()), bitset.Full(g.N()), bitset.Full(g.N())
	queue := memory.Empty[int32](g.N())
	reach := func(v int32) {
		if unseen.Has(v) {
			unseen.Remove(v)
			queue = append(queue, v) // fits
		}
	}
	for range 1 + int(math.Pow(float64(g.N())/verticesByRoot, rand.Float())) {
		reach(int32(rand.Below(g.N())))
	}
	for i := 0; i < len(queue) && !m.Stopped(); i++ {
		v := queue[i]
		joins := open.Has(v)
		if joins {
			set.Add(v)
		}
		for _, u := range g.Row(v) {
			if joins {
				open.Remove(u)
			}
			reach(u)
		}
	}
	m.Add(3 * g.Size())
	return set
}
