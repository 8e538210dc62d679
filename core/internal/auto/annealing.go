package auto

import (
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/anneal"
)

// annealing cools a fresh set slowly from a high heat, in ever longer runs.
//
// On crowded points in the plane and on the graphs of codes, the best sets are crystals: regular over long
// distances. One forms only as the whole set freezes, and neither pulses nor combining can make it from a
// disordered one. Elsewhere a run ends behind the pool, so each decides the share of the next.
type annealing struct {
	g     *csr.Graph
	seed  uint64
	share float64
	runs  int
}

func newAnnealing(p *part, seed uint64) source {
	return &annealing{g: p.g, seed: seed, share: firstAnnealingShare}
}

func (a *annealing) claim(standing) claim {
	return claim{share: a.share, least: annealingTicks(a.g, a.runs), urgent: a.runs > 0}
}

func (a *annealing) run(p standing, _ int64, m *work.Meter) finding {
	annealer, walk := anneal.New(a.g), freezingWalk
	walk.Ticks = annealingTicks(a.g, a.runs)
	set := annealer.Run(anneal.Plan{Seed: rng.Derive(a.seed, a.runs), Anneal: freshCooling(1), Walk: walk}, m)
	combined := annealer.Combine(p.best, set, m)
	a.share = nextAnnealingShare(a.share, int64(set.Count()), int64(combined.Count()), p.weight)
	a.runs++
	return finding{set: combined, upper: p.upper, forPool: set}
}
