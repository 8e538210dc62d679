package auto

import (
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/repair"
	"mincover/core/internal/prove/transversal"
	"mincover/internal/system/memory"
)

// attaining looks for a set with a vertex in every clique of a cover, which would meet the bound.
// If there is none, it allows one miss after another. It runs only without weights, and near a proof.
type attaining struct {
	part     *part
	bounding *bounding
	cover    []int32
	cliques  int64
	descent  *transversal.Descent // nil until it has run on this cover
	finders  []finder             // none where they do not pay
	team     *work.Team
	seed     uint64
}

// finder is a local search for a set that misses no clique. Unlike the descent it can never refute.
type finder struct {
	run  func(m *work.Meter, limit int64) bitset.Set
	part float64 // of the ticks
	id   techniques
}

func newAttaining(p *part, seed uint64) source {
	return &attaining{part: p, bounding: p.bounds, team: p.schedule.Team, seed: seed}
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
		a.cover, a.cliques, a.descent, a.finders = bounder.Cover(), bounder.Cliques(), nil, nil
	}
	switch {
	case !worthAttaining(p, a.cliques-a.misses(), a.misses()) || a.descent != nil && a.descent.Spent():
		return claim{}
	case len(a.finders) > 0 && suitsRepair(a.bounding.g, a.cliques):
		return claim{share: repairingShare}
	case !p.stalled && len(a.finders) > 0:
		return claim{share: earlyWalkingShare}
	case !p.stalled:
		return claim{share: earlyAttainingShare}
	case highDegree(a.bounding.g):
		return claim{share: leastAttainingShare}
	case len(a.finders) > 0:
		return claim{share: walkingAttainingShare}
	}
	return claim{share: learningAttainingShare}
}

func (a *attaining) run(p standing, ticks int64, m *work.Meter) finding {
	if a.descent == nil {
		a.descent, a.finders = transversal.NewDescent(a.bounding.g, a.cover), a.newFinders()
	}
	if a.misses() > 0 || p.upper < a.cliques {
		a.finders = nil
	}
	sets := memory.Make[bitset.Set](len(a.finders))
	a.team.Metered(len(sets), m, func(i int, m *work.Meter) {
		sets[i] = a.finders[i].run(m, int64(a.finders[i].part*float64(ticks)))
		a.part.schedule.experiment.note(a.finders[i].id, m.Ticks, sets[i] != nil, false)
	})
	for _, set := range sets {
		if set != nil {
			return finding{set: set, upper: p.upper}
		}
	}
	set := a.descent.Run(m, ticks, p.best)
	return finding{set: set, upper: boundOfCover(a.cliques, a.misses())}
}

func (a *attaining) newFinders() []finder {
	g := a.bounding.g
	if suitsRepair(g, a.cliques) && a.part.uses(repairFinder, true) {
		finders := memory.Make[finder](repairsAtOnce)
		for i := range finders {
			finders[i] = finder{repair.New(g, a.cover, int(a.cliques), rng.Derive(a.seed, i)).Run, repairPart / repairsAtOnce, repairFinder}
		}
		return finders
	}
	walk := transversal.NewWalk(g, a.cover, a.seed)
	if walk == nil {
		return nil
	}
	weighting := walk.Weighting(rng.Mix(a.seed))
	finders := []finder{{weighting.Run, weightingPart, weightingFinder}, {walk.Run, walkPart, walkFinder}}
	return slices.DeleteFunc(finders, func(f finder) bool { return !a.part.uses(f.id, true) })
}
