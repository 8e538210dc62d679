package auto

import (
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/anneal"
	"mincover/core/internal/find/combine"
	"mincover/core/internal/shrink/reduce"
	"mincover/internal/system/memory"
)

// thinning improves the best set of a large graph, by working only where it can change.
// What follows is for graphs without weights; thinning_weights.go has the others.
//
// A vertex with many neighbours in the set will not join it soon. The others induce a thin
// subgraph, with a small part of the edges, and each step walks there. The vertices that those
// walks have held induce a graph that is thinner still: the reductions leave a twentieth of it, which
// fits the cache and gets a far longer walk. A pool would spend its time on bringing up its members, so
// the evolution waits until these steps gain next to nothing.
type thinning struct {
	g    *csr.Graph
	team *work.Team
	seed uint64

	steps int
	idle  int // the steps in a row that have gained next to nothing

	// With weights: whether they rise with degree, and the series at work.
	favoured bool
	series   series
}

func newThinning(p *part, seed uint64) source {
	p.thinning = &thinning{g: p.g, team: p.schedule.Team, seed: seed}
	return p.thinning
}

// leads reports whether the evolution should wait. It may be called on nil.
func (t *thinning) leads() bool { return t != nil && t.idle < thinningPatienceOn(t.g) }

func (t *thinning) claim(standing) claim {
	if t.leads() {
		return claim{share: 1}
	}
	return claim{share: leastThinningShare}
}

func (t *thinning) run(p standing, _ int64, m *work.Meter) finding {
	seed := rng.Derive(t.seed, t.steps)
	var set bitset.Set
	switch {
	case t.g.W != nil:
		set = t.stepWithWeights(p.best, seed, m)
	case t.steps == 0:
		set = anneal.New(t.g).Run(anneal.Plan{Seed: seed, Anneal: freshCooling(1)}, m)
	default:
		set = t.within(t.g, nearSet(t.g, p.best, thinningLimit(t.steps), m), p.best, m, func(thin *csr.Graph, start bitset.Set) bitset.Set {
			return t.improve(thin, start, seed, m)
		})
	}
	t.idle++
	if t.steps == 0 || thinningGains(t.g.WeightOf(set), p.weight) {
		t.idle = 0
	}
	t.steps++
	return finding{set: set, upper: p.upper}
}

// improve returns a set of a thin subgraph that is no worse than start.
func (t *thinning) improve(thin *csr.Graph, start bitset.Set, seed uint64, m *work.Meter) bitset.Set {
	if t.steps <= shortThinSteps {
		walk := mildWalk
		walk.Ticks = shortThinWalk * int64(thin.N())
		best, _ := t.sideBySide(thin, m, func(lane int, m *work.Meter) (set, held bitset.Set) {
			return anneal.Walked(thin, start, walk, rng.Derive(seed, lane), m), nil
		})
		return best
	}
	onThin, onHeld := thinCoolings(t.steps)
	best, held := t.cool(thin, start, onThin, seed, m)
	found := t.within(thin, held, best, m, func(g *csr.Graph, start bitset.Set) bitset.Set {
		k := reduce.RunOn(t.team, g, reduce.Cheap, m)
		set, _ := t.cool(k.Graph, k.Project(start, k.Graph, 0), onHeld, rng.Mix(seed), m)
		return k.Lift(set)
	})
	return combine.New(thin).Best(best, found, m)
}

func (t *thinning) cool(g *csr.Graph, start bitset.Set, c anneal.Cooling, seed uint64, m *work.Meter) (best, held bitset.Set) {
	return t.sideBySide(g, m, func(lane int, m *work.Meter) (set, held bitset.Set) {
		return anneal.Cooled(g, start, c, rng.Derive(seed, lane), m)
	})
}

// sideBySide runs two walks. It returns their sets combined, and all that they have held, which includes that set.
func (t *thinning) sideBySide(g *csr.Graph, m *work.Meter, walk func(lane int, m *work.Meter) (set, held bitset.Set)) (best, held bitset.Set) {
	var sets, helds [2]bitset.Set
	t.team.Metered(len(sets), m, func(lane int, m *work.Meter) { sets[lane], helds[lane] = walk(lane, m) })
	best = combine.New(g).Best(sets[0], sets[1], m)
	held = best.Clone()
	held.AddAll(helds[0])
	held.AddAll(helds[1])
	return best, held
}

// within returns what solve makes of a set in the subgraph of the kept vertices.
func (t *thinning) within(g *csr.Graph, kept, set bitset.Set, m *work.Meter, solve func(*csr.Graph, bitset.Set) bitset.Set) bitset.Set {
	sub := g.Subgraph(kept, t.team, m)
	if sub == nil {
		return set
	}
	vertices := kept.Members()
	if g.W != nil {
		sub.W = memory.Make[int64](len(vertices))
		for i, v := range vertices {
			sub.W[i] = g.W[v]
		}
	}
	return solve(sub, set.Among(vertices)).Picked(vertices, g.N())
}

// nearSet returns the vertices with at most so many neighbours in the set. Its members are among them.
func nearSet(g *csr.Graph, set bitset.Set, most uint8, m *work.Meter) bitset.Set {
	count, members := memory.Make[uint8](g.N()), set.Members()
	for i, v := range members {
		g.FetchAhead(members, i)
		for _, u := range g.Row(v) {
			count[u] = min(count[u], most) + 1
		}
		m.Add(8 + g.Degree(v))
	}
	near := bitset.New(g.N())
	for v, c := range count {
		if c <= most {
			near.Add(int32(v))
		}
	}
	m.Add(2 * g.N())
	return near
}

// clustering estimates the chance that two neighbours of a vertex are adjacent.
func clustering(g *csr.Graph) float64 {
	const samples = 2000
	rand, closed := rng.New(0), 0
	for range samples {
		row := g.Row(int32(rand.Below(g.N())))
		if len(row) < 2 {
			continue
		}
		a, b := row[rand.Below(len(row))], row[rand.Below(len(row))]
		if g.Degree(a) > g.Degree(b) {
			a, b = b, a
		}
		if slices.Contains(g.Row(a), b) {
			closed++
		}
	}
	return float64(closed) / samples
}
