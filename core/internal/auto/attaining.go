package auto

import (
	"mincover/core/internal/transversal"
	"mincover/core/internal/work"
)

// attaining looks for a set with a vertex in every clique of a cover, which would meet
// the bound. It runs only without weights, and only when the set is a few cliques short.
type attaining struct {
	bounding *bounding
	cover    []int32
	cliques  int64
	solver   *transversal.Solver
	walk     *transversal.Walk // nil where it does not pay
	seed     uint64
}

func (a *attaining) claim(p standing) claim {
	if a.bounding.spent == 0 {
		return claim{}
	}
	if bounder := a.bounding.bounder; a.cliques != p.upper && bounder.Cliques() == p.upper {
		a.cover, a.cliques, a.solver = bounder.Cover(), p.upper, nil
	}
	switch {
	case a.cliques != p.upper || !nearlyAttained(p):
		return claim{}
	case !p.stalled:
		return claim{share: earlyAttainingShare}
	case hasLargeCliques(a.bounding.g):
		return claim{share: leastAttainingShare}
	case a.walk != nil:
		return claim{share: walkingAttainingShare}
	}
	return claim{share: learningAttainingShare}
}

func (a *attaining) run(p standing, ticks int64, m *work.Meter) finding {
	if a.solver == nil {
		a.solver = transversal.New(a.bounding.g, a.cover, p.best)
		a.walk = transversal.NewWalk(a.bounding.g, a.cover, a.seed)
	}
	if a.walk != nil {
		if set := a.walk.Run(m, int64(walkPart*float64(ticks))); set != nil {
			return finding{set: set, upper: p.upper}
		}
	}
	set, refuted := a.solver.Run(m, ticks)
	return finding{set: set, upper: boundAfterAttaining(p, a.cliques, refuted)}
}
