package transversal

import (
	"slices"
	"testing"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
)

func TestADescentStaysAboveAKnownOptimum(t *testing.T) {
	proofs, mostMisses := 0, int64(0)
	for _, order := range []int{200, 400, 1500} {
		graphtest.Each(t, order, func(t *testing.T, g graphtest.Known) {
			b, m := bound.New(g.Graph, 1), new(work.Meter)
			b.First(m, 0)
			b.Improve(m, 500*int64(g.Size()), g.Best)
			d := NewDescent(g.Graph, b.Cover())
			if set := d.Run(m, m.Ticks+1e7, g.JustBelow()); set != nil {
				proofs++
				g.CheckBest(t, set)
			}
			g.CheckBound(t, b.Cliques()-d.Misses())
			mostMisses = max(mostMisses, d.Misses())
		}, graphtest.Unweighted)
	}
	if proofs < 5 || mostMisses < 10 {
		t.Errorf("only %d proofs, and at most %d misses", proofs, mostMisses)
	}
}

// Every set must miss a clique of the first core, and each further core must cost it one more.
func TestAKnownBestSetMissesACliqueForEachCore(t *testing.T) {
	found := 0
	graphtest.Each(t, 2000, func(t *testing.T, g graphtest.Known) {
		b, m := bound.New(g.Graph, 1), new(work.Meter)
		b.FirstCover(m)
		cliques, cores, _ := Cores(g.Graph, b.Cover(), g.Set, 10, m, 1e7)
		missed := map[int32]bool{}
		for i, core := range cores {
			for _, c := range core.Cliques {
				if !slices.ContainsFunc(cliques[c], g.Set.Has) {
					missed[c] = true
				}
			}
			if len(missed) <= i {
				t.Fatalf("the best set misses %d cliques of the first %d cores", len(missed), i+1)
			}
		}
		found += len(cores)
	}, graphtest.Unweighted)
	if found < 30 {
		t.Errorf("only %d cores", found)
	}
}
