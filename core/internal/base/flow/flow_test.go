package flow

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "500") }

func double(g *csr.Graph) *Bipartite {
	return &Bipartite{Off: g.Off, Adj: g.Adj, Right: g.N(), LeftW: g.W, RightW: g.W}
}

func weightAt(weights []int64, v int32) int64 {
	if weights == nil {
		return 1
	}
	return weights[v]
}

func surplusOf(b *Bipartite, a []int32) (surplus int64) {
	neighbours := bitset.New(b.Right)
	for _, v := range a {
		surplus += weightAt(b.LeftW, v)
		neighbours.AddEach(b.row(v))
	}
	for r := range neighbours.All() {
		surplus -= weightAt(b.RightW, r)
	}
	return surplus
}

// checkFlow fails the test unless the flow fits the weights, and leaves unsent just the surplus of a. That proves both to be largest.
func checkFlow(t rapid.TB, s *Solver, b *Bipartite, a []int32) {
	t.Helper()
	received, unsent := make([]int64, b.Right), int64(0)
	for v := range int32(b.left()) {
		spare := weightAt(b.LeftW, v)
		for i, r := range b.row(v) {
			carried := s.Carried(b, v, i)
			spare, received[r] = spare-carried, received[r]+carried
			if carried < 0 || spare < 0 || received[r] > weightAt(b.RightW, r) {
				t.Fatalf("the edge (%d, %d) cannot carry %d", v, r, carried)
			}
		}
		unsent += spare
	}
	if surplus := surplusOf(b, a); surplus != unsent {
		t.Fatalf("the set has a surplus of %d, and the flow leaves %d unsent", surplus, unsent)
	}
}

// drawBipartite returns sides of unequal sizes, whose rows do not begin at the start of their array.
func drawBipartite(t *rapid.T) *Bipartite {
	b := &Bipartite{Off: []int64{2}, Adj: []int32{-1, -1}, Right: rapid.IntRange(1, 10).Draw(t, "right")}
	for range rapid.IntRange(1, 9).Draw(t, "left") {
		b.Adj = append(b.Adj, rapid.SliceOfNDistinct(rapid.Int32Range(0, int32(b.Right)-1), 0, min(b.Right, 4), rapid.ID).Draw(t, "row")...)
		b.Off = append(b.Off, int64(len(b.Adj)))
	}
	if heaviest := rapid.SampledFrom([]int64{0, 3, 100, 1 << 56}).Draw(t, "heaviest"); heaviest > 0 {
		b.LeftW = rapid.SliceOfN(rapid.Int64Range(1, heaviest), b.left(), b.left()).Draw(t, "left weights")
		b.RightW = rapid.SliceOfN(rapid.Int64Range(1, heaviest), b.Right, b.Right).Draw(t, "right weights")
	}
	return b
}

func TestTheSetIsTheSmallestWithTheLargestSurplus(t *testing.T) {
	var s Solver // one for all, as its callers have it
	rapid.Check(t, func(t *rapid.T) {
		b, want, most := drawBipartite(t), []int32{}, int64(0)
		for bits := range uint64(1) << b.left() { // a set comes after its subsets
			if a := (bitset.Set{bits}).Members(); surplusOf(b, a) > most {
				want, most = a, surplusOf(b, a)
			}
		}
		a, ok := s.Surplus(b, new(work.Meter), math.MaxInt64)
		if !ok || !slices.Equal(slices.Sorted(slices.Values(a)), want) {
			t.Fatalf("the set is %v (%v), and brute force finds %v", a, ok, want)
		}
		checkFlow(t, &s, b, a)
	})
}

func TestTheFlowOfALargeGraphProvesItsSet(t *testing.T) {
	var s Solver
	for _, order := range []int{2000, 10_000} {
		graphtest.Each(t, order, func(t *testing.T, g graphtest.Known) {
			b := double(g.Graph)
			s.Surplus(b, g.Moment(order), math.MaxInt64) // what a stop leaves behind must do no harm
			a, ok := s.Surplus(b, new(work.Meter), math.MaxInt64)
			if !ok {
				t.Fatal("the flow has not ended")
			}
			checkFlow(t, &s, b, a)
		})
	}
}

func TestAFlowThatIsCutShortGivesNoSet(t *testing.T) {
	for _, weights := range []graphtest.Weights{graphtest.Unweighted, graphtest.Close} {
		b := double(graphtest.Named("bipartite").Build(1000, weights, 1).Graph)
		if a, ok := new(Solver).Surplus(b, work.StopAfter(3), math.MaxInt64); ok || a != nil {
			t.Errorf("%s: an answer after a stop", weights)
		}
		if a, ok := new(Solver).Surplus(b, new(work.Meter), 100); ok || a != nil {
			t.Errorf("%s: an answer past the tick limit", weights)
		}
	}
}
