package reduce

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestSweepsLeaveWhatTheReducerLeavesOnAnyNumberOfThreads(t *testing.T) {
	for _, edges := range []int{30_000, 60_000, 90_000} {
		g := graphtest.Random(30_000, edges, 1)
		want := runInStages(work.NewTeam(1), g.Clone(), Cheap, false, new(work.Meter))
		one := runInStages(work.NewTeam(1), g.Clone(), Cheap, true, new(work.Meter))
		three := runInStages(work.NewTeam(3), g.Clone(), Cheap, true, new(work.Meter))
		if one.previous == nil {
			t.Fatal("no sweep has run")
		}
		if one.Gained != want.Gained || one.Graph.N() != want.Graph.N() || one.Graph.Arcs() != want.Graph.Arcs() {
			t.Errorf("sweeps gain %d and leave %d, the reducer %d and %d", one.Gained, one.Graph.N(), want.Gained, want.Graph.N())
		}
		if !slices.Equal(one.Graph.Adj, three.Graph.Adj) {
			t.Error("the kernel depends on the threads")
		}
		set := bitset.New(three.Graph.N())
		three.Graph.Extend(set)
		if got, least := graphtest.Weigh(t, g, three.Lift(set)), three.Gained+int64(set.Count()); got < least {
			t.Errorf("the lifted set has %d vertices, fewer than %d", got, least)
		}
	}
}

func TestSweepsWithWeightsKeepTheOptimum(t *testing.T) {
	var counts [NumRules]Count
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 26).Draw(t, "vertices")
		g := graphtest.Random(n, rapid.IntRange(n/2, 2*n).Draw(t, "edges"), rapid.Uint64().Draw(t, "seed"))
		heaviest := rapid.SampledFrom([]int64{2, 5, 100}).Draw(t, "heaviest")
		g.W = rapid.SliceOfN(rapid.Int64Range(1, heaviest), n, n).Draw(t, "weights")
		last, rest, looped := inBulk(g.Clone(), work.NewTeam(1), new(work.Meter))
		if last == nil {
			return
		}
		for rule, count := range last.Counts {
			counts[rule].add(count.Applied, count.Removed)
		}
		kept := bitset.Of(rest.N(), looped).Complement(rest.N()).Members()
		kernel := rest.Induced(kept)
		if got, want := last.Gained+graphtest.Best(kernel), graphtest.Best(g); got != want {
			t.Fatalf("the kernel gives %d, brute force %d", got, want)
		}
		set := graphtest.DrawSet(t, kernel)
		if got, want := graphtest.Weigh(t, g, last.Lift(set.Picked(kept, rest.N()))), last.Gained+kernel.WeightOf(set); got != want {
			t.Fatalf("the lifted set weighs %d, not %d", got, want)
		}
	})
	for _, rule := range []Rule{Degree0, Degree1, Fold} {
		if counts[rule].Applied == 0 {
			t.Errorf("the rule %s was never applied", Names[rule])
		}
	}
}

func TestSweepsKeepTheOptimumWheneverTheyStop(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := rapid.IntRange(2, 26).Draw(t, "vertices")
		g := graphtest.Random(n, rapid.IntRange(n, 5*n/2).Draw(t, "edges"), rapid.Uint64().Draw(t, "seed"))
		k := runInStages(work.NewTeam(1), g.Clone(), All, true, work.StopAfter(rapid.IntRange(0, 60).Draw(t, "moment")))
		if got := graphtest.Weigh(t, g, k.Lift(bitset.New(k.Graph.N()))); got < k.Gained {
			t.Fatalf("the lifted set has %d vertices, fewer than %d", got, k.Gained)
		}
		if got, want := k.Gained+graphtest.Best(k.Graph), graphtest.Best(g); !k.Cut && got != want {
			t.Fatalf("the kernel gives %d, brute force %d", got, want)
		}
	})
}
