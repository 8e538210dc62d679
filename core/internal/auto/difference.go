package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
)

// solveDifferenceCore solves the pool's disagreement in about so many ticks. It may return nil.
//
// What every set holds is fixed, and what none holds is dropped. The other
// vertices, the difference core, form a far sparser graph than the kernel, so the reductions work again,
// and what they leave is small enough for long runs. Combining takes two sets at a
// time; this can find what only three or more together contain.
func (p *pool) solveDifferenceCore(c Config, seed uint64, ticks int64, m *work.Meter) bitset.Set {
	all, differing := p.best.Clone(), p.best.Clone()
	for _, set := range p.members {
		for i, w := range set {
			all[i] &= w
			differing[i] |= w
		}
	}
	for i, w := range all {
		differing[i] &^= w
	}
	c = c.inner(seed)
	c.without |= allTechniques &^ (reductions | tinySolver | evolutionSearch)
	c.Prove, c.Remote, c.thorough = false, nil, false
	core := restrict(p.g.View(), differing, all, p.best, p.team, m).nest(p.g, c, m)
	if core == nil {
		return nil
	}
	defer core.close()
	set, _ := core.work(m.Ticks+ticks, m)
	return set
}
