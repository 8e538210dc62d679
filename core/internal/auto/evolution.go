package auto

import (
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
)

// evolution is the main source of sets. It runs a pool (pool.go, plans.go) one generation at a time,
// and now and then solves the pool's disagreement (difference.go).
type evolution struct {
	pool   *pool
	part   *part
	share  float64 // until it has been tried
	credit int64   // the ticks that the difference core may spend
}

const (
	// About what the first generation takes.
	passesOfGeneration = 30
	// The difference core gets one tick for so many of the pool's.
	differenceOneIn = 3
)

func newEvolution(p *part, seed uint64) source {
	e := &evolution{part: p, pool: &pool{g: p.g, team: p.schedule.Team, seed: seed}, share: evenShare}
	if p.uses(thinSearch, suitsThinning(p)) {
		e.share = leastShare
	}
	if p.schedule.Remote != nil {
		e.pool.remote = p.schedule.Remote(p.g)
	}
	return e
}

func (e *evolution) claim(standing) claim {
	if e.pool.generations == 0 {
		return claim{share: e.share, least: passes(e.pool.g, passesOfGeneration)}
	}
	return claim{share: evenShare}
}

func (e *evolution) run(p standing, _ int64, m *work.Meter) finding {
	pool := e.pool
	pool.best = p.best
	pool.generation(m, p.report)
	e.part.schedule.t.Count("generations", 1)
	e.credit += m.Ticks / differenceOneIn
	if len(pool.members) > 2 && e.credit > 0 && e.part.uses(differenceCore, true) && !m.Stopped() {
		began, known := m.Ticks, pool.g.WeightOf(pool.best)
		if set := pool.solveDifferenceCore(e.part.schedule.Config, rng.Derive(pool.seed, -pool.generations), e.credit, m); set != nil {
			pool.absorb(set, m)
		}
		e.credit = min(e.credit-(m.Ticks-began), 0)
		e.part.schedule.experiment.note(differenceCore, m.Ticks-began, pool.g.WeightOf(pool.best) > known, false)
	}
	// What it has found by itself is any gain of its own, and the members that have never heard of the best.
	f := finding{set: pool.best}
	if pool.g.WeightOf(pool.best) > p.weight {
		f.own = pool.best
	}
	for _, set := range pool.members[1:] {
		if pool.g.WeightOf(set) > pool.g.WeightOf(f.own) {
			f.own = set
		}
	}
	return f
}
