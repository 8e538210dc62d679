package auto

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/anneal"
)

// thinned returns the set after some steps, each of which must keep it independent and no smaller.
func thinned(t rapid.TB, g *csr.Graph, steps, threads int, m *work.Meter) bitset.Set {
	p := &part{g: g, schedule: &schedule{Config: Config{Team: work.NewTeam(threads)}}}
	source, best := newThinning(p, 1), bitset.New(g.N())
	g.Extend(best)
	for step := range steps {
		f := source.run(standing{best: best}, 0, m)
		if f.own != nil {
			f.set = combined(g, best, f.own, m)
		}
		if graphtest.Weigh(t, g, f.set) < g.WeightOf(best) {
			t.Fatalf("step %d ends on a smaller set", step)
		}
		best = f.set
	}
	return best
}

func TestThinningNeverLosesWheneverItStops(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		thinned(t, graphtest.DrawWeighted(t, 80), 3, 1, work.StopAfter(rapid.IntRange(0, 40_000).Draw(t, "moment")))
	})
}

func TestThinningGainsAndIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	g := graphtest.Random(20_000, 200_000, 1)
	cooled, set := anneal.New(g).Run(anneal.Plan{Anneal: freshCooling}, new(work.Meter)), thinned(t, g, 2, 1, new(work.Meter))
	if set.Count() < cooled.Count()*103/100 {
		t.Errorf("from %d vertices it reaches only %d", cooled.Count(), set.Count())
	}
	if !slices.Equal(set, thinned(t, g, 2, 3, new(work.Meter))) {
		t.Error("the set depends on the threads")
	}
}

func TestThinningWithWeightsBeatsAnnealingAndIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	g := graphtest.Random(20_000, 200_000, 1)
	for v := range int32(g.N()) {
		g.W = append(g.W, 10+int64(g.Degree(v)))
	}
	annealed := anneal.New(g).Run(anneal.Plan{Anneal: lengthened(freshCooling, 5)}, new(work.Meter))
	first, set := thinned(t, g, 1, 1, new(work.Meter)), thinned(t, g, 4, 1, new(work.Meter))
	if g.WeightOf(first) <= g.WeightOf(annealed) || g.WeightOf(set) <= g.WeightOf(first) {
		t.Errorf("annealing finds %d, one step %d, and four %d", g.WeightOf(annealed), g.WeightOf(first), g.WeightOf(set))
	}
	if !slices.Equal(set, thinned(t, g, 4, 3, new(work.Meter))) {
		t.Error("the set depends on the threads")
	}
}

func TestThinningIsLeftOutWhereNeighboursKnowEachOther(t *testing.T) {
	const n = largeOrder
	var ring [][2]int32
	for v := range int32(n) {
		for step := range int32(6) {
			ring = append(ring, [2]int32{v, (v + 1 + step) % n})
		}
	}
	if suitsThinning(&part{g: graphtest.FromEdges(n, ring)}) {
		t.Error("it suits a ring in which each vertex knows the nearest")
	}
	if !suitsThinning(&part{g: graphtest.Random(n, 6*n, 1)}) {
		t.Error("it does not suit a random graph of the same size")
	}
}
