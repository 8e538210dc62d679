package csr_test

import (
	"cmp"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "200") }

func adjacent(g *csr.Graph, u, v int32) bool { return slices.Contains(g.Row(u), v) }

func TestMeasuresCountOnlyTheRowsOfAGraphThatSharesItsArray(t *testing.T) {
	// A star with the centre 1, behind the rows of another graph, as the components of a kernel are.
	g := &csr.Graph{Off: []int64{2, 3, 6, 7, 8}, Adj: []int32{1, 0, 1, 0, 2, 3, 1, 1, 9}}
	leaves := bitset.Of(4, []int32{0, 2, 3})
	if got, want := []int{g.N(), g.Arcs(), g.Size(), g.Degree(0), g.MaxDegree()}, []int{4, 6, 10, 1, 3}; !slices.Equal(got, want) {
		t.Errorf("the measures are %v, not %v", got, want)
	}
	if g.Total() != 4 || g.WeightOf(leaves) != 3 {
		t.Errorf("without weights the total is %d, and the leaves weigh %d", g.Total(), g.WeightOf(leaves))
	}
	g.W = []int64{1, csr.MaxTotal - 7, 2, 4}
	if g.Total() != csr.MaxTotal || g.WeightOf(leaves) != 7 {
		t.Errorf("with weights the total is %d, and the leaves weigh %d", g.Total(), g.WeightOf(leaves))
	}
	c := g.Clone()
	clear(g.Off)
	clear(g.Adj)
	clear(g.W)
	if !slices.Equal(c.Off, []int64{0, 1, 4, 5, 6}) || !slices.Equal(c.Adj, []int32{1, 0, 2, 3, 1, 1}) || c.Total() != csr.MaxTotal {
		t.Errorf("the clone is %v", c)
	}
}

func TestExtendingASetKeepsItsMembersAndMakesItMaximal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 200)
		given := graphtest.DrawSet(t, g).Members()
		given = given[:len(given)/2]
		set := bitset.Of(g.N(), given)
		g.Extend(set)
		for v := range int32(g.N()) {
			if set.Has(v) == slices.ContainsFunc(g.Row(v), set.Has) || slices.Contains(given, v) && !set.Has(v) {
				t.Fatalf("vertex %d is on the wrong side", v)
			}
		}
	})
}

func TestAnInducedGraphAndItsComplementHaveTheRightPairs(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.DrawWeighted(t, 200)
		vertices := rapid.Permutation(bitset.Full(g.N()).Members()).Draw(t, "order")[rapid.IntRange(0, g.N()).Draw(t, "left out"):]
		sub := g.Induced(vertices)
		complement := sub.Complement(new(work.Meter))
		graphtest.CheckGraph(t, sub)
		graphtest.CheckGraph(t, complement)
		for i := range int32(len(vertices)) {
			if want := g.Weight(vertices[i]); sub.Weight(i) != want || complement.Weight(i) != want {
				t.Fatalf("vertex %d has lost its weight", vertices[i])
			}
			for j := range i {
				if want := adjacent(g, vertices[i], vertices[j]); adjacent(sub, i, j) != want || adjacent(complement, i, j) == want {
					t.Fatalf("the pair (%d, %d) is wrong", vertices[i], vertices[j])
				}
			}
		}
	})
}

func TestASubgraphInPiecesHasTheKeptRowsOnAnyNumberOfThreads(t *testing.T) {
	g, r := graphtest.Random(30_000, 90_000, 1), rng.New(1)
	for _, percent := range []int{0, 1, 70, 100} {
		kept, numbers := bitset.New(g.N()), map[int32]int32{}
		for v := range int32(g.N()) {
			if r.Below(100) < percent {
				kept.Add(v)
				numbers[v] = int32(len(numbers))
			}
		}
		want := &csr.Graph{Off: []int64{0}}
		for v := range kept.All() {
			for _, u := range g.Row(v) {
				if kept.Has(u) {
					want.Adj = append(want.Adj, numbers[u])
				}
			}
			want.Off = append(want.Off, int64(len(want.Adj)))
		}
		for _, threads := range []int{1, 3} {
			if got := g.View().Subgraph(kept, work.NewTeam(threads), new(work.Meter)); !slices.Equal(got.Off, want.Off) || !slices.Equal(got.Adj, want.Adj) {
				t.Errorf("the subgraph on %d%% of the vertices is wrong on %d threads", percent, threads)
			}
		}
	}
}

func TestACopyOfACallersArraysHasTheFreeVerticesWithSortedRows(t *testing.T) {
	sparse, dense := graphtest.Random(30_000, 90_000, 1), graphtest.Random(700, 100_000, 1)
	dense.W = slices.Repeat([]int64{3, 4}, 350)
	for _, g := range []*csr.Graph{sparse, graphtest.Random(9000, 200_000, 1), dense} {
		for v := range int32(g.N()) {
			slices.Sort(g.Row(v))
		}
		rand, m := rng.New(1), new(work.Meter)
		view := graphtest.Disguised(g, &rand)
		for name, got := range map[string]*csr.Graph{
			"copy":             view.Copy(nil, work.NewTeam(1), m),
			"copy on threads":  view.Copy(make([]int32, view.Size()), work.NewTeam(3), m),
			"subgraph":         view.Subgraph(view.Present(), work.NewTeam(3), m),
			"copy of the copy": g.View().Copy(nil, work.NewTeam(3), m),
		} {
			if !slices.Equal(got.Off, g.Off) || !slices.Equal(got.Adj, g.Adj) || !slices.Equal(got.W, g.W) {
				t.Errorf("on %d vertices the %s is wrong", g.N(), name)
			}
		}
	}
}

func TestAscendingSortsByKeysOfEitherSignAndKeepsTheOrderOfTies(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		keys := rapid.SliceOf(rapid.SampledFrom([]float32{-1e18, -3, -1, 0.5, 1, 2, 1e9})).Draw(t, "keys")
		vertices := rapid.Permutation(bitset.Full(len(keys)).Members()).Draw(t, "order")
		got := csr.Ascending(vertices, func(v int32) float32 { return keys[v] }, new(work.Meter))
		slices.SortStableFunc(vertices, func(u, v int32) int { return cmp.Compare(keys[u], keys[v]) })
		if !slices.Equal(got, vertices) {
			t.Fatalf("got %v, want %v", got, vertices)
		}
	})
}

func TestBuildingHearsAStop(t *testing.T) {
	if graphtest.Random(300, 3000, 1).Complement(work.StopAfter(100)) != nil {
		t.Error("the complement was built to its end")
	}
	if g := graphtest.Random(30_000, 30_000, 1); g.View().Subgraph(bitset.Full(g.N()), work.NewTeam(1), work.StopAfter(2)) != nil {
		t.Error("the subgraph was built to its end")
	}
}
