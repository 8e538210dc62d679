package transversal

import (
	"slices"
	"testing"

	"mincover/core/internal/base/bitset"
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

// The cliques are those that a set was planted in, and the edges so many that the search restarts and forgets clauses.
func TestACoverThatASetMeetsIsNeverRefuted(t *testing.T) {
	const cliques, size = 150, 4
	forgot := 0
	for i := range uint64(graphtest.Scaled(10)) {
		all, of := constraints(cliques, size, 4000+300*int(i), graphtest.Seed(t)+i)
		var edges [][2]int32
		for v := range int32(all.N()) {
			for _, u := range all.Row(v) {
				if u%size != 1 || v%size != 1 {
					edges = append(edges, [2]int32{u, v})
				}
			}
		}
		g := graphtest.FromEdges(all.N(), edges)
		s := New(g, of, bitset.New(g.N()))
		s.room = 10
		set, refuted := s.Run(new(work.Meter), 3e7)
		if refuted || set != nil && graphtest.Weigh(t, g, set) != cliques {
			t.Fatalf("graph %d: refuted %v, with a set of %d", i, refuted, set.Count())
		}
		if s.room > 10 {
			forgot++
		}
	}
	if forgot == 0 {
		t.Error("no search forgot a clause")
	}
}
