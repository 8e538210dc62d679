package clique

import (
	"fmt"
	"slices"
	"testing"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestTheBoundIsAboveAHiddenCliqueWheneverItStops(t *testing.T) {
	for i, order := range []int{200, 500, 1000, 2000, 3000, 5000, 10_000, 100_000}[:graphtest.Scaled(5)+3] {
		t.Run(fmt.Sprint(order), func(t *testing.T) {
			g := graphtest.HiddenClique(order, 6+i, i%2 == 1, graphtest.Seed(t))
			if s := solve(t, g.Graph, Config{Team: work.NewTeam(3)}, new(work.Meter)); g.WeightOf(s.Set) != g.Best || s.Upper != g.Best {
				t.Fatalf("a clique of %d under the bound %d, and the best is %d", g.WeightOf(s.Set), s.Upper, g.Best)
			}
			for range 30_000 / order { // the order takes two looks at the meter for each vertex
				g.CheckBound(t, solve(t, g.Graph, Config{Team: work.NewTeam(1)}, work.StopAfter(2*order+g.Rand.Below(2*order))).Upper)
			}
		})
	}
}

func TestTheBoundIsAboveTheKnownCliqueOfADenseGraphWheneverItStops(t *testing.T) {
	graphtest.Each(t, 200, func(t *testing.T, k graphtest.Known) {
		g, m := k.Complement(new(work.Meter)), new(work.Meter)
		k.CheckBound(t, solve(t, g, Config{Team: work.NewTeam(1)}, work.StopAfter(2*g.N()+k.Rand.Below(2000))).Upper)
		// The neighbourhood that holds the known clique takes several words, and too long to search to its end.
		o := order(g, m)
		v := int32(slices.IndexFunc(o.ids, k.Set.Has))
		p := pending{v, o.Weight(v) + o.sum(o.Row(v))}
		o.examine(&p, k.Best-1, m, 100_000)
		k.CheckBound(t, p.upper)
	})
}
