package anneal

import (
	"math"

	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Flips, for graphs that are nearly bipartite, such as roads and grid-like meshes.
//
// There a good set is a patchwork of domains, each holding one side, and its losses
// lie on the walls between them. Improving it means turning a whole domain over,
// which sweeps can only do by a long random walk of its wall. But the vertices
// outside the set are themselves nearly independent, so a matching between the set
// and an independent set of those tries every domain at once. That second set grows
// outwards from a few random roots, so that along a wall it keeps to one side.

func (a *Annealer) flip(rand *rng.Rand, m *work.Meter) {
	g, set, other := a.g, a.chain.members(), a.saved
	clear(other)
	open, unseen := set.Complement(g.N()), other.Complement(g.N())
	queue := a.moved[:0]
	for range 1 + int(math.Pow(float64(g.N())/100, rand.Float())) {
		if v := int32(rand.Below(g.N())); unseen.Has(v) {
			unseen.Remove(v)
			queue = memory.Append(queue, v)
		}
	}
	for i := 0; i < len(queue) && !m.Stopped(); i++ {
		v := queue[i]
		joins := open.Has(v)
		if joins {
			other.Add(v)
		}
		for _, u := range g.Row(v) {
			if joins {
				open.Remove(u)
			}
			if unseen.Has(u) {
				unseen.Remove(u)
				queue = memory.Append(queue, u)
			}
		}
	}
	a.moved = queue
	m.Add(3 * g.Size())
	a.load(a.combiner.Best(set, other, m))
}
