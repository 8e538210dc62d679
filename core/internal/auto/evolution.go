package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
)

// evolution is the main source of sets. It runs a pool (pool.go, plans.go, difference.go) one
// generation at a time, and without weights a second pool on fewer vertices (restriction.go).
type evolution struct {
	pool        *pool
	restriction restriction
	part        *part
	waits       bool         // for the first messages
	unaided     int64        // the weight of the best set that it has found by itself
	newcomers   []bitset.Set // from other sources, since its last generation
}

func newEvolution(p *part, seed uint64) source {
	waits := p.uses(messageSearch, suitsMessages(p) || suitsThinning(p)) && favoursMessages(p.g)
	e := &evolution{part: p, waits: waits, restriction: restriction{held: bitset.New(p.g.N())}}
	e.pool = &pool{g: p.g, team: p.schedule.Team, seed: seed, experiment: p.schedule.experiment}
	e.pool.frugal = !p.uses(differenceCore, true)
	p.evolution = e
	if p.schedule.Remote != nil {
		e.pool.remote = p.schedule.Remote(p.g)
	}
	return e
}

func (e *evolution) claim(p standing) claim {
	g := e.pool.g
	if e.part.thinning.leads() {
		return claim{}
	}
	if e.waits && e.pool.generations == 0 {
		return claim{share: 1, least: passesBeforeEvolution * int64(g.Size()), urgent: true}
	}
	if e.waits {
		return claim{share: shareBesideMessages, urgent: true}
	}
	if g.W != nil || g.N() > numvcOrder || e.pool.generations < generationsOnTrust {
		return claim{share: 1, urgent: true}
	}
	return claim{share: shareWhenBehind(float64(p.weight-e.unaided), leastEvolutionShare), urgent: true}
}

func (e *evolution) run(p standing, _ int64, m *work.Meter) finding {
	pool, g := e.pool, e.pool.g
	report := func(set bitset.Set) { e.part.schedule.publish(e.part, set, p.upper) }
	if pool.best == nil {
		pool.best = p.best
	}
	pool.admit(e.newcomers, m)
	e.newcomers = nil
	if p.weight > g.WeightOf(pool.best) {
		pool.best = p.best
	}
	report(pool.best)

	before := g.WeightOf(pool.best)
	pool.generation(m, report)
	if e.part.uses(restrictedPool, true) {
		began, known := m.Ticks, g.WeightOf(pool.best)
		if set := e.restriction.follow(pool, m.Ticks, m); set != nil {
			pool.absorb(set, m)
			pool.experiment.note(restrictedPool, m.Ticks-began, g.WeightOf(pool.best) > known, false)
			report(pool.best)
		}
	}
	e.part.schedule.t.Count("generations", 1)
	if after := g.WeightOf(pool.best); after > before {
		e.unaided = after
	}
	for _, set := range pool.members[min(pool.followers(), len(pool.members)):] {
		e.unaided = max(e.unaided, g.WeightOf(set))
	}
	return finding{set: pool.best, upper: p.upper}
}
