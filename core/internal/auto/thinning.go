package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/anneal"
	"mincover/core/internal/find/combine"
	"mincover/core/internal/shrink/reduce"
)

// thinning improves the best set by working only where it can change.
//
// A vertex with many neighbours in the set will not join it soon. The others induce a thin subgraph (near.go), with a small
// part of the edges, and each step searches there. It reads the graph through a view, so the opening takes the first steps,
// before the graph is copied. As a source it is for large graphs, where a pool is too slow to bring up its members.
type thinning struct {
	g    *csr.View
	team *work.Team
	seed uint64

	steps  int
	series series // with weights: see thinning_weights.go
}

const (
	// A thin subgraph has the vertices up to this tightness, and some have those of the next too. Their walks are slower,
	// and reach farther.
	thinTightness = 4
	// The first step reads at most so many entries for each vertex, and the next few twice as many each. That holds
	// them back only on a dense graph.
	firstThinEntries = 24
	// A walk of the opening has at most this many sweeps times vertices and arcs, which take some tens of milliseconds.
	// The first has far fewer.
	openingWalkSize, quickWalkSize = 600_000_000, 20_000_000
	// Walks are twice as long as at first after so many steps.
	doublingOfThinWalks = 4
)

var (
	quickWalk   = anneal.Walk{Sweeps: 40, From: coldestWalk}
	quickPolish = anneal.Plan{Polishes: 2, Polish: anneal.Cooling{Sweeps: 10, From: 4.5, To: 8}}
	thinWalk    = anneal.Walk{Sweeps: 3000, From: 8}
	heldWalk    = anneal.Walk{Sweeps: thinWalk.Sweeps, From: hottestWalk}
)

func suitsThinning(p *part) bool { return thinsWell(p.g.View()) }

func newThinning(p *part, seed uint64) source {
	t := &thinning{g: p.g.View(), team: p.schedule.Team, seed: seed, steps: doublingOfThinWalks}
	if p.spent > passes(p.g, passesOfGeneration) { // the opening has begun a series
		t.series.set = p.best
	}
	return t
}

func (t *thinning) claim(standing) claim {
	return claim{share: evenShare, least: passesOfGeneration * int64(t.g.Size())}
}

func (t *thinning) run(p standing, _ int64, m *work.Meter) finding {
	if t.g.W != nil {
		return finding{own: t.messageStep(p.best, m)}
	}
	return finding{set: t.largeStep(p.best, m)}
}

// next begins a step. It returns the subgraph of the vertices up to a tightness, and the step's seed.
func (t *thinning) next(set bitset.Set, tightness int, m *work.Meter) (*subproblem, uint64) {
	allowed := firstThinEntries * t.g.N() << min(t.steps, mostDoublings)
	t.steps++
	return restrict(t.g, nearSet(t.g, set, tightness, allowed, m), nil, set, t.team, m), rng.Derive(t.seed, t.steps)
}

// quickStep is for a poor set, which changes so fast that its thin subgraph is soon out of date.
// Like the other steps, it returns a set that is no worse.
func (t *thinning) quickStep(set bitset.Set, m *work.Meter) bitset.Set {
	thin, seed := t.next(set, thinTightness-1, m)
	return thin.improve(t.g, set, func(g *csr.Graph, start bitset.Set) bitset.Set { return quickSearch(g, start, seed, m) })
}

func quickSearch(g *csr.Graph, start bitset.Set, seed uint64, m *work.Meter) bitset.Set {
	if g.W == nil {
		w := quickWalk
		w.Sweeps += min(quickWalkSize/g.Size(), walkSweeps)
		set, _ := anneal.Walked(g, start, w, seed, m)
		return set
	}
	plan := quickPolish
	plan.Seed, plan.Start = seed, start
	return anneal.New(g).Run(plan, m)
}

// walkStep is for a graph of middle size without weights. A thin subgraph has many low degrees, and folding those
// removes moves that lead nowhere.
func (t *thinning) walkStep(set bitset.Set, m *work.Meter) bitset.Set {
	thin, seed := t.next(set, thinTightness+t.steps%2, m)
	if thin.g.N() < t.g.N() {
		thin = thin.reduced(reduce.Cheap, t.team, m)
	}
	return thin.improve(t.g, set, func(g *csr.Graph, start bitset.Set) bitset.Set {
		w := thinWalk
		w.Sweeps = min(w.Sweeps, quickWalk.Sweeps+openingWalkSize/g.Size())
		set, _ := anneal.Walked(g, start, t.aged(w), seed, m)
		return set
	})
}

// largeStep is for a large graph without weights, where reducing the thin subgraph takes longer than it saves. The
// vertices that the walks there have held induce a graph that is thinner still: the reductions leave a twentieth of it,
// which fits the cache and gets a longer and hotter walk.
func (t *thinning) largeStep(set bitset.Set, m *work.Meter) bitset.Set {
	thin, seed := t.next(set, thinTightness+t.steps%2, m)
	return thin.improve(t.g, set, func(g *csr.Graph, start bitset.Set) bitset.Set {
		w := thinWalk
		w.Sweeps /= 2
		best, held := t.walkTwice(g, start, w, seed, m)
		thinner := restrict(g.View(), held, nil, best, t.team, m).reduced(reduce.Cheap, t.team, m)
		found, _ := t.walkTwice(thinner.g, thinner.start, heldWalk, rng.Mix(seed), m)
		return combine.New(g).Best(best, thinner.lift(found), m)
	})
}

// aged lengthens a walk by the steps that have been taken since the first full one.
func (t *thinning) aged(w anneal.Walk) anneal.Walk {
	w.Sweeps += w.Sweeps * (t.steps - 2) / doublingOfThinWalks
	return w
}

// walkTwice runs two walks side by side. It returns their sets combined, and all that they have held, which includes that set.
func (t *thinning) walkTwice(g *csr.Graph, start bitset.Set, w anneal.Walk, seed uint64, m *work.Meter) (best, held bitset.Set) {
	var sets, helds [2]bitset.Set
	t.team.Metered(len(sets), m, func(lane int, m *work.Meter) {
		sets[lane], helds[lane] = anneal.Walked(g, start, t.aged(w), rng.Derive(seed, lane), m)
	})
	best, held = combine.New(g).Best(sets[0], sets[1], m), helds[0]
	held.AddAll(helds[1])
	held.AddAll(best)
	return best, held
}
