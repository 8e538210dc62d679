package combine

import (
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "1000") }

func TestBestIsTheOptimumWithinTheUnion(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.DrawWeighted(t, 36)
		c := New(g)
		for range 2 { // the second round meets used buffers
			a, b := graphtest.DrawSet(t, g), graphtest.DrawSet(t, g)
			want := graphtest.Best(g.Induced(bitset.AppendDifference(a.Members(), b, a)))
			if got := graphtest.Weigh(t, g, c.Best(a, b, new(work.Meter))); got != want {
				t.Fatalf("combined weight %d, brute force %d", got, want)
			}
		}
	})
}
