package struction

import (
	"cmp"
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
)

// The searches in a neighbourhood seldom run out of their usual steps, so here they get few.
func TestASearchOutOfStepsClaimsNothing(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, n := graphtest.DrawWeighted(t, 16), new(neighbourhood)
		n.members = bitset.Full(g.N()).Members()
		slices.SortFunc(n.members, func(u, v int32) int { return cmp.Compare(g.Weight(v), g.Weight(u)) })
		g = g.Induced(n.members)
		for v := range int32(g.N()) {
			n.weights[v], n.adjacent[v] = g.Weight(v), bitset.Of(maxDegree, g.Row(v))[0]
		}
		best, steps := graphtest.Best(g), graphtest.DrawMoment(t, 100)
		if n.steps = steps; !n.mayExceed(n.all(), best-1) {
			t.Fatalf("a set of %d is ruled out in %d steps", best, steps)
		}
		if n.steps = steps; n.listChoices(0, n.all(), 1-best, math.MaxInt) && len(n.choices) == 0 {
			t.Fatalf("a list of choices is called whole after %d steps, and lacks a set of %d", steps, best)
		}
	})
}
