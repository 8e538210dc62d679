package tabu

import (
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "200") }

func TestItFindsTheBestSetOfASmallGraphAndKnowsItsWeight(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.DrawWeighted(t, 16)
		if g.N() == 0 {
			return
		}
		s, best := New(g, 1), graphtest.Best(g)
		s.Run(new(work.Meter), 1e8, best)
		if weight := graphtest.Weigh(t, g, s.Best()); weight != best || weight != s.Weight() {
			t.Fatalf("its set weighs %d, it claims %d, and the best is %d", weight, s.Weight(), best)
		}
	})
}
