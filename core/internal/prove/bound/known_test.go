package bound

import (
	"slices"
	"testing"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

// checkCover checks all that makes the latest fractional cover a proof, and returns the number of its rows that are no cliques.
func checkCover(t *testing.T, g graphtest.Known, b *Bounder) (beyondCliques int) {
	t.Helper()
	cover := b.PricedRows(new(work.Meter))
	g.CheckBound(t, cover.Bound)
	paid, sum, place := slices.Clone(cover.Rest), int64(0), make([]int32, g.N())
	for _, row := range cover.Rows {
		sum += row.Rank * row.Price
		for i, v := range row.Members {
			paid[v], place[v] = paid[v]+row.Price, int32(i)
		}
		var edges [][2]int32
		for i, v := range row.Members {
			for _, u := range g.Row(v) {
				if j := place[u]; j < int32(i) && row.Members[j] == u {
					edges = append(edges, [2]int32{int32(i), j})
				}
			}
		}
		if size := len(row.Members); len(edges) < size*(size-1)/2 {
			beyondCliques++
			if size > mostMembers || graphtest.Best(graphtest.FromEdges(size, edges)) > row.Rank {
				t.Fatalf("the row %v holds a larger set than its rank, %d", row.Members, row.Rank)
			}
		}
	}
	for v, rest := range cover.Rest {
		if sum += max(rest, 0); paid[v] != g.Weight(int32(v))<<cover.Shift {
			t.Fatalf("the prices and the rest of vertex %d are not its weight", v)
		}
	}
	if sum>>cover.Shift != cover.Bound {
		t.Fatalf("the bound is %d, and the cover sums to %d", cover.Bound, sum>>cover.Shift)
	}
	return beyondCliques
}

// checkPrices checks the bound of the cliques, and that a best set agrees with all that they fix.
func checkPrices(t *testing.T, g graphtest.Known, p *Prices) {
	t.Helper()
	g.CheckBound(t, p.Bound())
	if in, out := p.Forced(g.Best - 1); out.Meets(g.Set) || in.Meets(g.Set.Complement(g.N())) {
		t.Fatal("a vertex is fixed against a best set")
	}
}

// tighten gives a Bounder so many passes with cliques, and as many with odd cycles too.
func tighten(t *testing.T, g graphtest.Known, passes, threads int, m *work.Meter) (beyondCliques int) {
	t.Helper()
	b := New(g.Graph, g.Rand.Uint64())
	b.UseTeam(work.NewTeam(threads))
	g.CheckBound(t, b.First(m, 0))
	for range 2 {
		g.CheckBound(t, b.Improve(m, m.Ticks+int64(passes*g.Size()), 0))
		beyondCliques = checkCover(t, g, b)
		b.AllowCycles()
	}
	if prices, _ := b.Prices(); prices != nil {
		checkPrices(t, g, prices)
	}
	return beyondCliques
}

func TestNoBoundIsBelowAKnownOptimumWheneverItStops(t *testing.T) {
	beyondCliques := 0
	for _, order := range []int{200, 1500} {
		graphtest.Each(t, order, func(t *testing.T, g graphtest.Known) {
			g.CheckBound(t, Relaxation(g.Graph, new(work.Meter)))
			beyondCliques += tighten(t, g, 400, 1, new(work.Meter))
			tighten(t, g, 400, 1, g.Moment(20*order))
		})
	}
	if beyondCliques < graphtest.Scaled(500) {
		t.Errorf("only %d rows were no cliques", beyondCliques)
	}
}

func TestNoBoundAmongHubsIsBelowAKnownOptimum(t *testing.T) {
	graphtest.EachWithHubs(t, func(t *testing.T, g graphtest.Known) { tighten(t, g, 600, 1, new(work.Meter)) })
}

// At this order a batch of vertices, and a colour of rows, are shared among several threads.
func TestNoBoundOnSeveralThreadsIsBelowAKnownOptimum(t *testing.T) {
	graphtest.Each(t, 20_000, func(t *testing.T, g graphtest.Known) { tighten(t, g, 30, 3, new(work.Meter)) }, graphtest.Unweighted, graphtest.Huge)
}

func TestTheRelaxationOfABipartiteGraphIsItsOptimum(t *testing.T) {
	for _, weights := range graphtest.AllWeights {
		g := graphtest.Named("bipartite").Build(5000, weights, graphtest.Seed(t))
		if got := Relaxation(g.Graph, new(work.Meter)); got != g.Best {
			t.Errorf("%s: the LP gives %d, and the best set weighs %d", weights, got, g.Best)
		}
	}
}
