package auto

import (
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
)

// checkFixing fixes vertices around a maximal set after so many ticks of the bound. It reports whether that was by reduced cost.
func checkFixing(t rapid.TB, g *csr.Graph, set bitset.Set, best, ticks int64) bool {
	bounder, m := bound.New(g, 1), new(work.Meter)
	bounder.FirstCover(m)
	bounder.Improve(m, ticks, 0)
	prices, _ := bounder.Prices()
	p := standing{best: set, weight: g.WeightOf(set), upper: g.Total(), spent: 1e7, relaxation: &relaxation{prices: prices, values: bounder.Shares()}}
	f := &fixing{g: g, config: Config{Team: work.NewTeam(1), only: reductions | tinySolver}}
	choice := f.choose(p)
	if choice == nil {
		return false
	}
	found := f.run(p, 0, m)
	if found.own != nil {
		graphtest.Weigh(t, g, found.own)
	}
	if *found.upper < best {
		t.Fatalf("the bound is %d, below the optimum %d", *found.upper, best)
	}
	return choice.proven
}

func TestFixingByReducedCostLosesNoHeavierSet(t *testing.T) {
	provenChoices := 0
	rapid.Check(t, func(t *rapid.T) {
		if g := graphtest.DrawWeighted(t, 30); checkFixing(t, g, graphtest.DrawSet(t, g), graphtest.Best(g), 200_000) {
			provenChoices++
		}
	})
	if provenChoices < graphtest.Scaled(20) {
		t.Errorf("only %d choices were by reduced cost", provenChoices)
	}
}

func TestFixingLosesNoKnownOptimum(t *testing.T) {
	provenChoices := 0
	graphtest.Each(t, 500, func(t *testing.T, g graphtest.Known) {
		for _, set := range []bitset.Set{g.JustBelow(), graphtest.RandomSet(g.Graph, g.Rand)} {
			if set != nil && checkFixing(t, g.Graph, set, g.Best, int64(100+g.Rand.Below(1000))*int64(g.Size())) {
				provenChoices++
			}
		}
	})
	if provenChoices < graphtest.Scaled(5) {
		t.Errorf("only %d choices were by reduced cost", provenChoices)
	}
}
