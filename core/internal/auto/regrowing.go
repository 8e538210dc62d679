package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/anneal"
	"mincover/internal/system/memory"
)

// regrowing improves the set of a nearly bipartite graph without weights.
//
// There a good set is a patchwork of domains, and its losses lie on the walls between them (anneal/flip.go).
// A set that is grown afresh from random roots has its walls elsewhere. One cold lap straightens them, and
// combining keeps each that is shorter. But combining cannot join the walls' ends in other pairs, so the
// sets are combined in series, and a series that has stalled gives way to a new one. On a mesh that beats a
// pool many times over. On a random graph a series ends far behind, and then the share falls.
type regrowing struct {
	pool   *pool // its best set is that of the present series
	idle   int   // the runs since that set last grew
	share  float64
	series int
}

func newRegrowing(p *part, seed uint64) source {
	return &regrowing{share: 1, pool: &pool{g: p.g, team: p.schedule.Team, seed: seed}}
}

func (r *regrowing) claim(p standing) claim {
	if !nearlyBipartite(r.pool.g, p.best) {
		return claim{}
	}
	return claim{share: r.share, urgent: true}
}

func (r *regrowing) run(p standing, _ int64, m *work.Meter) finding {
	pool, plans := r.pool, memory.Make[anneal.Plan](regrownAtOnce)
	for i := range plans {
		plans[i] = anneal.Plan{Seed: rng.Derive(pool.seed, pool.generations*len(plans)+i), Grow: true, Walk: coldWalk}
		plans[i].Walk.Ticks = 1 // one lap
	}
	if pool.best == nil {
		pool.best = bitset.New(pool.g.N())
	}
	before := pool.best.Count()
	pool.runAll(plans, m, nil)
	pool.generations++
	r.idle++
	if pool.best.Count() > before {
		r.idle = 0
	}
	r.share = regrowingShare(int64(pool.best.Count()), p.weight, r.series)
	latest := pool.best
	if r.idle >= regrowingPatience {
		pool.best = nil
		r.idle = 0
		r.series = r.series + 1
	}
	a := pool.borrow()
	defer pool.giveBack(a)
	return finding{set: a.Combine(p.best, latest, m), upper: p.upper}
}
