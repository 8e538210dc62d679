package auto

import (
	"maps"
	"slices"
	"testing"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

// proves runs a schedule on g from start, checks its set and its bound, and reports whether they meet.
func proves(t *testing.T, g graphtest.Known, start bitset.Set, c Config, m *work.Meter) bool {
	t.Helper()
	c.Seed = g.Rand.Uint64()
	weight, upper := outcome(t, g.Graph, start, c, m)
	if upper < g.Best {
		t.Fatalf("with the techniques %b the bound is %d, and a set weighs %d", c.only, upper, g.Best)
	}
	return weight == upper
}

func TestEachProverAloneBoundsAKnownOptimumFromJustBelow(t *testing.T) {
	proofs := map[string]int{}
	graphtest.Each(t, 200, func(t *testing.T, g graphtest.Known) {
		start := g.JustBelow()
		for _, name := range slices.Sorted(maps.Keys(provers)) {
			c := Config{only: provers[name], Prove: true, Effort: 4e6}
			if proves(t, g, start, c, new(work.Meter)) {
				proofs[name]++
			}
			proves(t, g, start, c, g.Moment(10_000))
		}
	}, graphtest.Unweighted, graphtest.Tied, graphtest.Huge)
	for name := range provers {
		if proofs[name] == 0 && name != "bounds" && !testing.Short() {
			t.Errorf("%s has proven nothing", name)
		}
	}
}

const searches = evolutionSearch | thinSearch | messageSearch | numvcSearch | repairSearch | openingSteps | plateauSearch | regrowingSearch | annealingSearch | tabuSearch

func TestTheScheduleBoundsAKnownOptimumWithAnyTechniquesWheneverItStops(t *testing.T) {
	graphtest.Each(t, 1200, func(t *testing.T, g graphtest.Known) {
		start, some := g.JustBelow(), techniques(g.Rand.Uint64())
		proves(t, g, start, Config{only: ^searches, Prove: true, Effort: 1e7, Team: work.NewTeam(2)}, new(work.Meter))
		proves(t, g, start, Config{only: some &^ searches, Effort: 1e7}, new(work.Meter))
		proves(t, g, nil, Config{only: some, Effort: 5e6}, g.Moment(300_000))
		proves(t, g, nil, Config{Effort: 5e6}, g.Moment(300_000))
	})
}

func TestStructionAndTablesEachProveTheKnownOptimumOfANarrowGraph(t *testing.T) {
	for _, weights := range graphtest.AllWeights {
		g := graphtest.Named("band").Build(1000, weights, graphtest.Seed(t))
		for _, only := range []techniques{structionProver | tinySolver, tableProver, 0} {
			if !proves(t, g, nil, Config{only: only, Prove: true, Effort: 1e9}, new(work.Meter)) {
				t.Errorf("%s: no proof with the techniques %b", weights, only)
			}
		}
	}
}

func TestTheScheduleBoundsTheKnownOptimumOfALargeGraphOnSeveralThreads(t *testing.T) {
	if testing.Short() {
		t.Skip("the graphs are large")
	}
	for name, weights := range map[string]graphtest.Weights{"circles": graphtest.Unweighted, "union": graphtest.Huge} {
		graphtest.Named(name).Run(t, largeOrder+largeOrder/10, weights, func(t *testing.T, g graphtest.Known) {
			proves(t, g, g.JustBelow(), Config{Effort: 7e8, Team: work.NewTeam(3)}, new(work.Meter))
		})
	}
}

func TestCommunitiesBoundAKnownOptimumWheneverTheyStop(t *testing.T) {
	for _, order := range []int{300, 3000, 30_000} {
		graphtest.Each(t, order, func(t *testing.T, g graphtest.Known) {
			g.CheckBound(t, boundByCommunities(g.Graph, 3, new(work.Meter)))
			votes := communityVotes * g.N() // each takes one look at the meter, and a stop among them proves nothing
			g.CheckBound(t, boundByCommunities(g.Graph, 1, work.StopAfter(votes+g.Rand.Below(order/4))))
		}, graphtest.Unweighted)
	}
}
