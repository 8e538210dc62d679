package exact

import (
	"math"
	"slices"
	"testing"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

// From one below the optimum, a search that prunes too much ends without the set.
func TestAProofFromJustBelowAKnownOptimumFindsIt(t *testing.T) {
	const slicesOfTicks, ticks = 8, 400_000
	proofs := 0
	for _, order := range []int{200, 500} {
		graphtest.Each(t, order, func(t *testing.T, g graphtest.Known) {
			p, m := New(g.Graph, g.Best-1), new(work.Meter)
			defer p.Close()
			var best bitset.Set
			for range slicesOfTicks {
				if set := p.Run(m, ticks, g.Best-1); set != nil {
					best = set
					g.CheckBest(t, best)
				}
			}
			if p.Proven() {
				proofs++
				g.CheckBest(t, best)
			}
		})
	}
	if proofs < graphtest.Scaled(10) {
		t.Errorf("only %d proofs", proofs)
	}
}

func TestBranchAndReduceProvesOnlyAKnownOptimumWheneverItStops(t *testing.T) {
	proofs := 0
	graphtest.Each(t, 1000, func(t *testing.T, g graphtest.Known) {
		for _, m := range []*work.Meter{new(work.Meter), g.Moment(100_000)} {
			if set, proven := Unreduced(g.Clone(), g.Best-1, m, 1e7); proven {
				proofs++
				g.CheckBest(t, set)
			}
		}
	})
	if proofs < graphtest.Scaled(20) {
		t.Errorf("only %d proofs", proofs)
	}
}

func TestASearchThatRunsOutOfRoomProvesNothing(t *testing.T) {
	g := graphtest.Named("torus").Build(500, graphtest.Unweighted, 1)
	for _, r := range []reducing{{held: maxHeld}, {depth: maxDepth}} {
		r.effort = &effort{m: new(work.Meter), limit: math.MaxInt64}
		if set := r.component(g.Graph, g.Best-1); set != nil || !r.ended {
			t.Errorf("it went on with %d held at the depth %d", r.held, r.depth)
		}
	}
}

func TestAMirrorMissesOnlyACliqueOfTheNeighbours(t *testing.T) {
	found := 0
	for _, n := range []int{40, 70, 200} {
		for edges := n; edges < 2*n*n; edges *= 2 {
			g := graphtest.Random(n, edges, graphtest.Seed(t))
			for v := range int32(n) {
				for _, u := range mirrors(g, v) {
					found++
					missed := g.Induced(slices.DeleteFunc(slices.Clone(g.Row(v)), func(x int32) bool { return slices.Contains(g.Row(u), x) }))
					if missed.Arcs() != missed.N()*(missed.N()-1) || slices.Contains(g.Row(v), u) {
						t.Fatalf("among %d vertices, %d is no mirror of %d", n, u, v)
					}
				}
			}
		}
	}
	if found == 0 {
		t.Error("no vertex has a mirror")
	}
}
