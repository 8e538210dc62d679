package ties

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "400") }

func noSearch(_ *csr.Graph, start bitset.Set) (bitset.Set, bool) { return start, false }

func bestWithout(g *csr.Graph, removed ...int32) int64 {
	return graphtest.Best(g.Induced(bitset.Of(g.N(), removed).Complement(g.N()).Members()))
}

func TestAStuckVertexIsOnItsSideInEveryBestSet(t *testing.T) {
	defer func(usual int64) { localEffort = usual }(localEffort)
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.DrawWeighted(t, 26)
		localEffort = rapid.SampledFrom([]int64{0, math.MaxInt64}).Draw(t, "effort")
		s, best := New(g, nil, graphtest.DrawSet(t, g)), graphtest.Best(g)
		found := s.Survey(1, noSearch, work.StopAfter(graphtest.DrawMoment(t, 20_000)), 1e9)
		graphtest.Weigh(t, g, s.Set)
		for v := range found.Stuck.All() {
			moved := bestWithout(g, v)
			if !s.Set.Has(v) {
				moved = g.Weight(v) + bestWithout(g, append([]int32{v}, g.Row(v)...)...)
			}
			if moved == best {
				t.Fatalf("vertex %d is called stuck, and can change sides", v)
			}
		}
	})
}
