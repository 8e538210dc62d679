package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/anneal"
	"mincover/internal/system/memory"
)

// regrowing improves the set of a regular mesh without weights.
//
// There a good set is a patchwork of domains, and its losses lie on the walls between them (anneal/grow.go).
// A set that is grown afresh from random roots has its walls elsewhere. A short cold walk straightens them, and
// combining keeps each that is shorter. But combining cannot join the walls' ends in other pairs, so the
// sets are combined in series, and a series that has stalled gives way to a new one. On a mesh that beats a
// pool many times over.
type regrowing struct {
	pool *pool // its best set is that of the present series
	idle int   // the runs since that set last grew
}

// A run makes so many sets, and a series ends after so many runs without a gain.
const regrownAtOnce, regrowingPatience = 2, 4

// coldWalk improves the borders of the domains, and leaves them whole.
var coldWalk = anneal.Walk{Sweeps: 400, From: 10, Rest: 60}

func suitsRegrowing(p *part) bool { return !small(p) && !crowded(p.g.View()) }

func newRegrowing(p *part, seed uint64) source {
	return &regrowing{pool: &pool{g: p.g, team: p.schedule.Team, seed: seed}}
}

func (r *regrowing) claim(standing) claim {
	return claim{share: evenShare}
}

func (r *regrowing) run(_ standing, _ int64, m *work.Meter) finding {
	pool, plans := r.pool, memory.Make[anneal.Plan](regrownAtOnce)
	for i := range plans {
		plans[i] = anneal.Plan{Seed: rng.Derive(pool.seed, pool.generations*len(plans)+i), Grow: true, Walk: coldWalk, Trim: thinTightness}
	}
	if pool.best == nil || r.idle >= regrowingPatience {
		pool.best, r.idle = bitset.New(pool.g.N()), 0
	}
	before := pool.best.Count()
	pool.runAll(plans, m, nil)
	pool.generations++
	r.idle++
	if pool.best.Count() > before {
		r.idle = 0
	}
	return finding{own: pool.best}
}
