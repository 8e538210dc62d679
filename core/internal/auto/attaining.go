package auto

import (
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/transversal"
)

// attaining looks for a set with a vertex in every clique of a cover, which would meet the bound.
// If there is none, it allows one miss after another. It runs only without weights, and near a proof.
type attaining struct {
	bounding *bounding
	cover    []int32
	cliques  int64
	descent  *transversal.Descent // nil until it has run on this cover
	walk     *transversal.Walk    // nil where it does not pay
	seed     uint64
}

func (a *attaining) misses() int64 {
	if a.descent == nil {
		return 0
	}
	return a.descent.Misses()
}

func (a *attaining) claim(p standing) claim {
	if a.bounding.spent == 0 {
		return claim{}
	}
	if bounder := a.bounding.bounder; a.cover == nil || bounder.Cliques() < a.cliques {
		a.cover, a.cliques, a.descent, a.walk = bounder.Cover(), bounder.Cliques(), nil, nil
	}
	switch {
	case !worthAttaining(p, a.cliques-a.misses(), a.misses()) || a.descent != nil && a.descent.Spent():
		return claim{}
	case !p.stalled && a.walk != nil:
		return claim{share: earlyWalkingShare}
	case !p.stalled:
		return claim{share: earlyAttainingShare}
	case highDegree(a.bounding.g):
		return claim{share: leastAttainingShare}
	case a.walk != nil:
		return claim{share: walkingAttainingShare}
	}
	return claim{share: learningAttainingShare}
}

func (a *attaining) run(p standing, ticks int64, m *work.Meter) finding {
	if g := a.bounding.g; a.descent == nil {
		a.descent, a.walk = transversal.NewDescent(g, a.cover), transversal.NewWalk(g, a.cover, a.seed)
	}
	if a.misses() > 0 || p.upper < a.cliques {
		a.walk = nil // it looks only for a set that misses nothing
	}
	if a.walk != nil {
		if set := a.walk.Run(m, int64(walkPart*float64(ticks))); set != nil {
			return finding{set: set, upper: p.upper}
		}
	}
	set := a.descent.Run(m, ticks, p.best)
	return finding{set: set, upper: boundOfCover(a.cliques, a.misses())}
}
