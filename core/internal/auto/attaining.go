package auto

import (
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/transversal"
	"mincover/internal/system/memory"
)

// attaining looks for a set with a vertex in every clique of a cover, which would meet the bound.
//
// That is a satisfiability problem, with a clause for each clique. Clause learning solves it, and if there is no such
// set it allows one miss after another, as a core-guided MaxSAT solver does: each refutation lowers the bound by one.
// Until the first refutation, two local searches run beside it, which are quicker to find a set but can never refute.
// It runs only without weights, and near a proof.
type attaining struct {
	part    *part
	cliques int64
	descent *transversal.Descent // nil until it has run
	finders []finder             // none where they do not pay
	seed    uint64
}

// finder is a local search for a set that misses no clique.
type finder struct {
	id  techniques
	run func(m *work.Meter, limit int64) bitset.Set
}

const (
	// Clause learning takes some hundred bytes a vertex.
	attainingOrder = 200_000
	// The set may be short of the goal by so many vertices, or by this part if the cover is the best bound.
	fewVertices, smallPart = 10, 0.02
	// While the local searches run, clause learning has one tick in so many.
	learningOneIn = 8
)

func suitsAttaining(p *part) bool { return p.g.N() <= attainingOrder }

func newAttaining(p *part, seed uint64) source { return &attaining{part: p, seed: seed} }

// isCurrent reports whether the searches have begun on the latest cover.
func (a *attaining) isCurrent(p standing) bool {
	return a.descent != nil && a.cliques <= p.relaxation.cliques
}

// claim asks for effort in two cases. If the best set is a few vertices short, a few refutations, each harder than the
// last, give a proof. And if the cover itself is the best bound, as for an encoded formula that can be satisfied, a
// search may find a set that meets it even when the best so far is well behind.
func (a *attaining) claim(p standing) claim {
	if p.relaxation == nil {
		return claim{}
	}
	goal, current := p.relaxation.cliques, a.isCurrent(p)
	if current {
		goal = boundOfCover(a.cliques, a.descent.Misses())
	}
	short, unrefuted := goal-p.weight, goal == p.relaxation.cliques && goal == p.upper
	switch {
	case float64(short-2) > smallPart*float64(p.weight) || short > fewVertices && !unrefuted || current && a.descent.Spent():
		return claim{}
	case highDegree(a.part.g): // large cliques make long clauses, which teach little
		return claim{share: slightShare}
	case current && len(a.finders) > 0: // they owe nothing to the set, so they do not wait for it
		return claim{share: evenShare, exempt: true}
	case !current && unrefuted: // it must begin, to learn whether they can run
		return claim{share: fairShare, least: passes(a.part.g, passesOfGeneration), exempt: true}
	}
	return claim{share: evenShare}
}

func (a *attaining) run(p standing, ticks int64, m *work.Meter) finding {
	if !a.isCurrent(p) {
		a.cliques, a.descent = p.relaxation.cliques, transversal.NewDescent(a.part.g, p.relaxation.cover)
		a.finders = a.newFinders(p.relaxation.cover)
	}
	if a.descent.Misses() > 0 || p.upper < a.cliques {
		a.finders = nil
	}
	sets := memory.Make[bitset.Set](len(a.finders))
	a.part.schedule.Team.Metered(len(sets), m, func(i int, m *work.Meter) {
		sets[i] = a.finders[i].run(m, (ticks-ticks/learningOneIn)/int64(len(sets)))
		a.part.schedule.experiment.note(a.finders[i].id, m.Ticks, sets[i] != nil, false)
	})
	for _, set := range sets {
		if set != nil {
			return finding{set: set}
		}
	}
	set := a.descent.Run(m, ticks, p.best)
	return finding{set: set, upper: new(boundOfCover(a.cliques, a.descent.Misses()))}
}

// newFinders returns a random walk, which solves large and loose constraints, and clause weighting, which solves tight ones.
func (a *attaining) newFinders(cover []int32) []finder {
	walk := transversal.NewWalk(a.part.g, cover, a.seed)
	if walk == nil {
		return nil
	}
	finders := []finder{{clauseWeighting, walk.Weighting(rng.Mix(a.seed)).Run}, {randomWalk, walk.Run}}
	return slices.DeleteFunc(finders, func(f finder) bool { return !a.part.uses(f.id, true) })
}
