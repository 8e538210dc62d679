package auto

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/exact"
	"mincover/core/internal/prove/treedp"
	"mincover/core/internal/shrink/reduce"
	"mincover/internal/system/memory"
)

// solveDifferenceCore solves the pool's disagreement.
//
// What every set holds is fixed, and what none holds is dropped. The other
// vertices, the difference core, form a far sparser graph than the kernel, so the reductions work again,
// and what they leave is small enough for long runs. Combining takes two sets at a
// time; this can find what only three or more together contain.
func (p *pool) solveDifferenceCore(seed uint64, m *work.Meter) bitset.Set {
	all, some := p.best.Clone(), p.best.Clone()
	for _, set := range p.members {
		for i, w := range set {
			all[i] &= w
			some[i] |= w
		}
	}
	differing := bitset.AppendDifference(nil, some, all)
	held := p.best.Among(differing)
	m.Add(p.g.Size())
	k := reduce.Run(p.g.Induced(differing), reduce.Local, m)
	// The smaller the difference core, the longer its runs.
	length := min(2*math.Sqrt(float64(p.g.Size())/float64(1+k.Graph.Size())), 30) * p.age()
	parts := k.Split()
	answers := memory.Make[bitset.Set](len(parts))
	p.team.Metered(len(parts), m, func(c int, m *work.Meter) {
		answers[c] = p.solveRegion(parts[c], k.Project(held, parts[c], k.Starts[c]), length, rng.Derive(seed, c), m)
	})
	for v := range k.LiftParts(answers).All() {
		all.Add(differing[v])
	}
	return all
}

// solveRegion improves a set of one component: exactly if it is tiny or narrow, and otherwise by one generation.
func (p *pool) solveRegion(g *csr.Graph, start bitset.Set, length float64, seed uint64, m *work.Meter) bitset.Set {
	if g.N() <= tinyRegion {
		if set, proven := exact.Within(g, -1, m, tinyRegionEffort); proven {
			return set
		}
	}
	if worthTables(g, length) {
		if set := treedp.Within(g, regionWidth, m, m.Ticks+regionPasses*int64(g.Size()), regionBytes); set != nil {
			return set
		}
	}
	inner := &pool{g: g, team: p.team, best: start}
	inner.runAll(differencePlans(g, start, length, seed), m, nil)
	return inner.best
}
