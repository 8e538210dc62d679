package auto

import (
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
)

func TestFixingByReducedCostLosesNoHeavierSet(t *testing.T) {
	provenChoices := 0
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.DrawWeighted(t, 30)
		if g.N() == 0 {
			return
		}
		bounder, m := bound.New(g, 1), new(work.Meter)
		bounder.FirstCover(m)
		bounder.Improve(m, 200_000, 0)
		set := graphtest.DrawSet(t, g)
		g.Extend(set)
		p := standing{best: set, weight: g.WeightOf(set), upper: g.Total(), spent: 1e7}
		f := &fixing{g: g, bounding: &bounding{bounder: bounder}, config: Config{Team: work.NewTeam(1), only: tinySolver}}
		f.next = f.choose(p)
		if f.next == nil {
			return
		}
		if f.next.proven {
			provenChoices++
		}
		found := f.run(p, 0, m)
		if weight, best := graphtest.Weigh(t, g, found.set), graphtest.Best(g); found.upper < best {
			t.Fatalf("a set of %d and the bound %d, below the optimum %d", weight, found.upper, best)
		}
	})
	if provenChoices < graphtest.Scaled(20) {
		t.Errorf("only %d choices were by reduced cost", provenChoices)
	}
}
