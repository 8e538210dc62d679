package auto

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/anneal"
	"mincover/core/internal/find/combine"
	"mincover/core/internal/find/maxsum"
	"mincover/internal/system/memory"
)

// Thin subgraphs with weights.
//
// There are few even swaps to walk on, so each step passes messages instead. A run starts from
// nothing and knows of the best set only by its subgraph, which holds the vertices that could join
// that set at a small loss. So it is free to rearrange everything, and yet each run starts from a
// better choice of vertices than the last. A series of short runs of this kind gains more than
// any long run on the whole graph, and more than annealing does on the same subgraphs.
//
// A series never undoes the large choices of its first run. So when it has stalled the next begins,
// with longer runs. The best set is combined with the sets of them all.

// series is the state of the steps with weights.
type series struct {
	number, steps int
	set           bitset.Set // its best; nil before its first step
}

// stepWithWeights returns a set that is no lighter than best.
func (t *thinning) stepWithWeights(best bitset.Set, seed uint64, m *work.Meter) bitset.Set {
	s := &t.series
	if t.steps == 0 {
		t.favoured = favoursMessages(t.g)
	}
	plan := thinMessages(*s, t.favoured, seed)
	s.steps++
	if s.set == nil {
		// Around a poor set the subgraph would be a poor choice too, which later steps never make up for.
		s.set = t.solveAmong(maxsum.Promising(t.g, t.team, m), best, plan, m)
		return t.combined(best, s.set, m)
	}
	before := t.g.WeightOf(s.set)
	if before < t.g.WeightOf(best) && s.number == 0 {
		s.set, before = best, t.g.WeightOf(best) // the caller's, or another source's
	}
	found := t.solveAmong(withinReach(t.g, s.set, messageReach(s.steps), m), s.set, plan, m)
	s.set = t.combined(s.set, found, m)
	if s.number == 0 {
		best = s.set
	} else {
		best = t.combined(best, s.set, m)
	}
	if !seriesGains(t.g.WeightOf(s.set), before) {
		*s = series{number: s.number + 1}
	}
	return best
}

// combined returns a set that is no lighter than either.
func (t *thinning) combined(older, newer bitset.Set, m *work.Meter) bitset.Set {
	if float64(t.g.WeightOf(older)) < farBehindMessages*float64(t.g.WeightOf(newer)) {
		return newer // the cut would be large, and gain next to nothing
	}
	return combine.New(t.g).Best(older, newer, m)
}

// solveAmong returns the polished set of a run on the kept vertices. If there is no run, it starts from fallback.
func (t *thinning) solveAmong(kept, fallback bitset.Set, plan maxsum.Plan, m *work.Meter) bitset.Set {
	return t.within(t.g, kept, fallback, m, func(thin *csr.Graph, start bitset.Set) bitset.Set {
		set := t.passMessages(thin, plan, m)
		if set == nil {
			set = start
		}
		memory.Collect(maxsum.Bytes(thin))
		return t.polish(thin, set, plan.Seed, m)
	})
}

// passMessages returns the set of one run, or nil if m stops.
func (t *thinning) passMessages(g *csr.Graph, plan maxsum.Plan, m *work.Meter) bitset.Set {
	if g.N() == 0 {
		return nil
	}
	layout := maxsum.ByEdges(g, t.team, m)
	if layout == nil {
		return nil
	}
	return layout.Start(plan, m).Continue(t.team, m, math.MaxInt64)
}

// polish mends what a run has left undecided, on a subgraph that is thinner still.
func (t *thinning) polish(g *csr.Graph, set bitset.Set, seed uint64, m *work.Meter) bitset.Set {
	if m.Stopped() {
		return set
	}
	return t.within(g, withinReach(g, set, polishReach, m), set, m, func(g *csr.Graph, start bitset.Set) bitset.Set {
		return anneal.New(g).Run(thinPolish(start, seed), m)
	})
}

// reach is how much a vertex's neighbours in a set may weigh: so many times the
// vertex itself, and so many times the mean member of the set on top of that.
type reach struct{ own, members float64 }

// withinReach returns the vertices whose neighbours in the set weigh no more than r allows. Its members are among them.
func withinReach(g *csr.Graph, set bitset.Set, r reach, m *work.Meter) bitset.Set {
	around, members := memory.Scattered[int64](g.N(), g.N()), set.Members()
	for i, v := range members {
		g.FetchAhead(members, i)
		weight := g.W[v]
		for _, u := range g.Row(v) {
			around[u] += weight
		}
		m.Add(8 + 2*g.Degree(v))
	}
	allowance := r.members * float64(g.WeightOf(set)) / float64(max(len(members), 1))
	near := bitset.New(g.N())
	for v, weight := range g.W {
		if float64(around[v])-allowance <= r.own*float64(weight) {
			near.Add(int32(v))
		}
	}
	m.Add(3 * g.N())
	return near
}
