package auto

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/maxsum"
	"mincover/core/internal/shrink/reduce"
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

const (
	// The first run of a series lays the ground for the others. Where weights rise with degree it
	// pays to make it longer, and to round the messages more.
	thinSweeps, firstFavouredSweeps    = 40, 130
	thinRounding, favouredThinRounding = 0.75, 1.15
	// Of the other runs, one in so many reaches farther.
	widerOneIn = 3
)

// messageStep takes the next step of the series, and returns its set.
func (t *thinning) messageStep(best bitset.Set, m *work.Meter) bitset.Set {
	s := &t.series
	plan := maxsum.Plan{Sweeps: thinSweeps, Rounding: thinRounding, Middle: true}
	if weightsRiseWithDegree(t.g) {
		plan.Sweeps, plan.Rounding = firstFavouredSweeps, favouredThinRounding
	}
	var thin *subproblem
	if s.set == nil {
		t.steps++
		// Around a poor set the subgraph would be a poor choice too, which later steps never make up for.
		thin = restrict(t.g, maxsum.Promising(t.g, t.team, m), nil, best, t.team, m)
		plan.Seed, plan.Sweeps = rng.Derive(t.seed, -s.number), plan.Sweeps<<min(s.number, mostDoublings)
	} else {
		tightness := thinTightness
		if s.steps%widerOneIn == 0 {
			tightness++
		}
		thin, plan.Seed = t.next(s.set, tightness, m)
		plan.Sweeps, plan.Rounding = thinSweeps*3/4+s.steps, plan.Rounding/2
	}
	if thin.g.N() == 0 {
		return best
	}
	found := t.passMessages(thin.g, thin.start, plan, m)
	if s.set != nil {
		found = combined(thin.g, thin.start, found, m)
	}
	found = thin.lift(found)
	gain := t.g.WeightOf(found) - t.g.WeightOf(s.set)
	s.set = found
	s.steps++
	if gain <= t.g.WeightOf(found)/negligibleOneIn {
		*s = series{number: s.number + 1}
	}
	return found
}

// passMessages returns the polished set of one run, or start if m stops.
func (t *thinning) passMessages(g *csr.Graph, start bitset.Set, plan maxsum.Plan, m *work.Meter) bitset.Set {
	layout := maxsum.ByEdges(g, t.team, m)
	if layout == nil {
		return start
	}
	set := layout.Start(plan, m).Continue(t.team, m, math.MaxInt64)
	if set == nil {
		return start
	}
	memory.Collect(maxsum.Bytes(g))
	// What the run has left undecided is mended on a subgraph that is thinner still, and that the reductions nearly solve.
	view := g.View()
	thinner := restrict(view, nearSet(view, set, thinTightness-1, view.Size(), m), nil, set, t.team, m)
	thinner = thinner.reduced(reduce.Cheap, t.team, m)
	return thinner.improve(view, set, func(g *csr.Graph, start bitset.Set) bitset.Set { return quickSearch(g, start, plan.Seed, m) })
}
