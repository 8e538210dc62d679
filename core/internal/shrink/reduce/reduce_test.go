package reduce

import (
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "1500") }

func keepsOptimum(t *rapid.T, rules Rules) *Kernel {
	g := graphtest.DrawWeighted(t, 26)
	k := runInStages(work.NewTeam(1), g.Clone(), rules, rapid.Bool().Draw(t, "as a large graph"), new(work.Meter))
	if got, want := k.Gained+graphtest.Best(k.Graph), graphtest.Best(g); got != want {
		t.Fatalf("the kernel gives %d, brute force %d", got, want)
	}
	for _, set := range []bitset.Set{bitset.New(k.Graph.N()), graphtest.DrawSet(t, k.Graph)} {
		if got, least := graphtest.Weigh(t, g, k.Lift(set)), k.Gained+k.Graph.WeightOf(set); got < least {
			t.Fatalf("the lifted set weighs %d, less than %d", got, least)
		}
	}
	if k.Halved && 2*graphtest.Best(k.Graph) > k.Graph.Total() {
		t.Fatal("a set has more than half the kernel's weight")
	}
	removed := 0
	for _, c := range k.Counts {
		removed += c.Removed
	}
	if removed != g.N()-k.Graph.N() {
		t.Fatalf("the counts say %d removed, of %d with %d left", removed, g.N(), k.Graph.N())
	}
	return k
}

func TestEachRuleAloneKeepsTheOptimum(t *testing.T) {
	for rule, name := range Names {
		t.Run(name, func(t *testing.T) {
			applied := 0
			rapid.Check(t, func(t *rapid.T) { applied += keepsOptimum(t, 1<<rule).Counts[rule].Applied })
			if applied == 0 {
				t.Error("the rule never applied")
			}
		})
	}
}

func TestRulesTogetherKeepTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		keepsOptimum(t, All)
		keepsOptimum(t, Rules(rapid.Uint16().Draw(t, "rules"))&All)
	})
}

func TestAGridReducesToNothing(t *testing.T) {
	const side = 400 // large enough to be renumbered on the way
	var edges [][2]int32
	for v := range int32(side * side) {
		edges = append(edges, [2]int32{v, v/side*side + (v+1)%side}, [2]int32{v, (v + side) % (side * side)})
	}
	g := graphtest.FromEdges(side*side, edges)
	k := Run(g.Clone(), All, new(work.Meter))
	if size := graphtest.Weigh(t, g, k.Lift(nil)); k.Graph.N() != 0 || size != side*side/2 {
		t.Errorf("kernel of %d vertices, set of %d", k.Graph.N(), size)
	}
}

func TestHasteSavesTicksAmongHighDegreesAndStillRemovesCliques(t *testing.T) {
	ticks := map[Rules]int64{}
	for _, rules := range []Rules{All, All | Haste} {
		m := new(work.Meter)
		Run(graphtest.Random(5000, 150_000, 1), rules, m)
		ticks[rules] = m.Ticks
	}
	if 3*ticks[All|Haste] > 2*ticks[All] {
		t.Errorf("%d ticks in haste, and %d without", ticks[All|Haste], ticks[All])
	}

	const cliques, order = 500, 30
	var edges [][2]int32
	for v := range int32(cliques * order) {
		for u := v / order * order; u < v; u++ {
			edges = append(edges, [2]int32{u, v})
		}
	}
	k := Run(graphtest.FromEdges(cliques*order, edges), All|Haste, new(work.Meter))
	if k.Graph.N() != 0 || k.Gained != cliques {
		t.Errorf("%d vertices of the cliques are left, and %d are gained", k.Graph.N(), k.Gained)
	}
}
