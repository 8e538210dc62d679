package treedp

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
)

func TestMain(m *testing.M) { graphtest.Main(m, "1500") }

const plenty = 1 << 26 // bytes

func TestItsBoundIsTrueAndItsSetIsBest(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, m := graphtest.DrawWeighted(t, 36), new(work.Meter)
		prices, fractional := bound.NoPrices(g), bound.NewFractional(g, 1)
		for range rapid.IntRange(0, 12).Draw(t, "passes") {
			prices = fractional.Pass(m)
		}
		best := graphtest.Best(g)
		floor := rapid.SampledFrom([]int64{-1, g.WeightOf(graphtest.DrawSet(t, g)), best}).Draw(t, "floor")
		width := rapid.SampledFrom([]int{MaxWidth, MaxWidth, 2, 5}).Draw(t, "width")
		bytes := rapid.SampledFrom([]int64{plenty, plenty, 4000}).Draw(t, "bytes")
		d := Decompose(g, width, 1, m)
		d.Run(m, math.MaxInt64)

		s, m := NewSolver(d, prices, m), work.StopAfter(graphtest.DrawMoment(t, 20_000))
		for !s.Done() && !m.Stopped() {
			if set := s.Run(m, m.Ticks+500, floor, bytes); set != nil {
				floor = graphtest.Weigh(t, g, set)
			}
			if s.Upper() < best {
				t.Fatalf("the bound is %d, and a set weighs %d", s.Upper(), best)
			}
		}
		if s.Done() && d.Left() == 0 && bytes == plenty && (floor != best || s.Upper() != best) {
			t.Fatalf("it ended with %d and the bound %d, and the best is %d", floor, s.Upper(), best)
		}
	})
}

// fans returns three hubs, two of them adjacent, that share the vertices of many short paths.
func fans(paths int32) [][2]int32 {
	edges := [][2]int32{{0, 1}}
	for v := int32(3); v < 3+3*paths; v += 3 {
		edges = append(edges, [][2]int32{{v, v + 1}, {v + 1, v + 2}, {v, 0}, {v, 1}, {v + 1, 2}, {v + 2, 0}}...)
	}
	return edges
}

func TestHubsCostLinearWorkAndKeepTheirEdges(t *testing.T) {
	ticks := map[int32]int64{}
	for _, paths := range []int32{1000, 4000} {
		g, m := graphtest.FromEdges(int(3+3*paths), fans(paths)), new(work.Meter)
		for range g.N() {
			g.W = append(g.W, 1)
		}
		g.W[0], g.W[1] = 3*int64(paths), 2*int64(paths)
		set := Within(g, 8, m, math.MaxInt64, plenty)
		if set == nil || graphtest.Weigh(t, g, set) != 4*int64(paths) {
			t.Fatalf("%d paths: no set, or not the heavy hub with one vertex of each path", paths)
		}
		ticks[paths] = m.Ticks
	}
	if ticks[4000] > 5*ticks[1000] {
		t.Errorf("the ticks by paths are %v", ticks)
	}
}
