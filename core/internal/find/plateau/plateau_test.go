package plateau

import (
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "150") }

func TestItReachesTheOptimumOfSmallGraphs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 24)
		best, s := graphtest.Best(g), New(g, 1)
		s.Run(new(work.Meter), 1e8, int(best))
		if graphtest.Weigh(t, g, s.Best()) != best {
			t.Fatalf("it found %d of %d", s.Size(), best)
		}
	})
}
