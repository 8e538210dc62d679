package anneal

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "300") }

func TestPolishingNeverLosesAndRepeatsExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.DrawWeighted(t, 200)
		plan := Plan{Seed: 1, Start: graphtest.DrawSet(t, g), Polishes: 5, Polish: Cooling{3, 1, 5}}
		used := New(g)
		graphtest.Weigh(t, g, used.Run(Plan{Grow: true, Anneal: Cooling{10, 1, 8}}, new(work.Meter)))
		set := used.Run(plan, new(work.Meter))
		if graphtest.Weigh(t, g, set) < g.WeightOf(plan.Start) {
			t.Fatal("the polished set is lighter")
		}
		if !slices.Equal(set, New(g).Run(plan, new(work.Meter))) {
			t.Fatal("an earlier run changed the outcome")
		}
	})
}

func TestAHubWhoseCountWrapsStaysOut(t *testing.T) {
	for leaves := int32(255); leaves <= 258; leaves++ {
		var edges [][2]int32
		for v := range leaves {
			edges = append(edges, [2]int32{v, leaves})
		}
		g := graphtest.FromEdges(int(leaves)+1, edges)
		for _, walk := range []Plan{{}, {Walk: Walk{Sweeps: 9}, Trim: 255}, {Walk: Walk{Sweeps: 9}, Trim: 4}} {
			walk.Anneal = Cooling{5, 1, 1}
			set := New(g).Run(walk, new(work.Meter))
			if size := graphtest.Weigh(t, g, set); size != int64(leaves) {
				t.Errorf("with the walk %v, a star of %d leaves gives a set of %d", walk, leaves, size)
			}
		}
	}
}

func TestClassifyMatchesItsPortableTwin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		block := [64]uint8(rapid.SliceOfN(rapid.SampledFrom([]uint8{0, 1, 2, 3, 127, 128, 129, 255}), 64, 64).Draw(t, "block"))
		var want, fast, portable [3]uint64
		for i, k := range block {
			if k < 3 {
				want[k] |= 1 << i
			}
		}
		fast[0], fast[1], fast[2] = classify(&block)
		portable[0], portable[1], portable[2] = classifyPortable(&block)
		if fast != want || portable != want {
			t.Fatalf("got %x and %x, want %x", fast, portable, want)
		}
	})
}

func TestWalkingNeverLosesAndRepeatsExactly(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 200)
		walk := Walk{From: 1, Sweeps: rapid.IntRange(1, 3*ring).Draw(t, "sweeps"), Rest: rapid.IntRange(0, MaxRest).Draw(t, "rest")}
		plan, used := Plan{Seed: 1, Start: graphtest.DrawSet(t, g), Walk: walk, Trim: rapid.Uint8Range(0, 8).Draw(t, "trim")}, New(g)
		graphtest.Weigh(t, g, used.Run(Plan{Grow: true, Walk: walk}, new(work.Meter)))
		set := used.Run(plan, new(work.Meter))
		if graphtest.Weigh(t, g, set) < g.WeightOf(plan.Start) {
			t.Fatal("the walk ends on a smaller set")
		}
		if !slices.Equal(set, New(g).Run(plan, new(work.Meter))) {
			t.Fatal("an earlier run changed the outcome")
		}
	})
}

func TestGreedyIsMaximal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 200)
		set := New(g).Run(Plan{Seed: rapid.Uint64().Draw(t, "seed"), Greedy: true}, new(work.Meter))
		size := graphtest.Weigh(t, g, set)
		g.Extend(set)
		if g.WeightOf(set) != size {
			t.Fatal("the greedy set can be extended")
		}
	})
}

func TestAGrownSetHoldsOneSideOfAnEvenCycle(t *testing.T) {
	const n = 90 // so that there is one root
	var edges [][2]int32
	for v := range int32(n) {
		edges = append(edges, [2]int32{v, (v + 1) % n})
	}
	g := graphtest.FromEdges(n, edges)
	if size := graphtest.Weigh(t, g, New(g).Run(Plan{Grow: true}, new(work.Meter))); size != n/2 {
		t.Errorf("the set has %d vertices", size)
	}
}
