package auto

import (
	"math"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/anneal"
)

// annealing cools a fresh set slowly from a high heat, in ever longer runs.
//
// On crowded points in the plane and on the graphs of codes, the best sets are crystals: regular over long
// distances. One forms only as the whole set freezes, and neither a little heat nor combining can make it from a
// disordered one.
type annealing struct {
	g    *csr.Graph
	seed uint64
	runs int
}

// The walk of the first run. Its short rests make it slow: it takes about a hundred passes.
var freezingWalk = anneal.Walk{Sweeps: 2000, From: 5, To: 15, Rest: 4}

// suitsAnnealing asks for high and even degrees, without which no crystal forms. Dense graphs are left to the other searches.
func suitsAnnealing(p *part) bool {
	mean := p.g.Arcs() / p.g.N()
	return mean >= 16 && p.g.MaxDegree() <= 4*mean && !dense(p.g) && !suitsThinning(p)
}

func newAnnealing(p *part, seed uint64) source { return &annealing{g: p.g, seed: seed} }

func (a *annealing) claim(standing) claim {
	c := claim{share: evenShare, least: passes(a.g, 100<<min(a.runs, mostDoublings))}
	if a.runs > 0 { // if it is level with the others now, a longer run will lead
		c.share = leadingShare
	}
	return c
}

func (a *annealing) run(_ standing, _ int64, m *work.Meter) finding {
	plan := anneal.Plan{Seed: rng.Derive(a.seed, a.runs), Anneal: freshCooling, Walk: freezingWalk, Trim: math.MaxUint8}
	plan.Walk.Sweeps <<= min(a.runs, mostDoublings)
	a.runs++
	return finding{own: anneal.New(a.g).Run(plan, m)}
}
