package bound

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "1000") }

func TestNoBoundIsBelowTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, m := graphtest.DrawWeighted(t, 28), new(work.Meter)
		best := graphtest.Best(g)
		whole, fractional := NewCliques(g, 1), NewFractional(g, 1)
		for range 20 {
			if a, b := whole.Pass(m), fractional.Pass(m).Bound(); min(a, b) < best {
				t.Fatalf("clique covers give %d and %d, below the optimum %d", a, b, best)
			}
		}
		if lp := Relaxation(g, m); lp < best {
			t.Fatalf("the LP gives %d, below the optimum %d", lp, best)
		}
	})
}

func TestOddCyclesBeatTheLP(t *testing.T) {
	var edges [][2]int32
	for v := range int32(20) {
		edges = append(edges, [2]int32{v, v/5*5 + (v+1)%5})
	}
	if got := Relaxation(graphtest.FromEdges(20, edges), new(work.Meter)); got != 8 {
		t.Errorf("four 5-cycles are bounded by %d, want 8", got)
	}
}

// A hub next to all of 300 disjoint edges, and heavier than half their weight. The edges alone give a half to every
// vertex, and only the triangles through the hub, whose row is long, prove that its weight is the best.
func TestCliquesThroughAHeavyHubAreFound(t *testing.T) {
	const pairs = 300
	var edges [][2]int32
	for v := int32(1); v < 2*pairs; v += 2 {
		edges = append(edges, [2]int32{v, v + 1}, [2]int32{0, v}, [2]int32{0, v + 1})
	}
	g := graphtest.FromEdges(2*pairs+1, edges)
	g.W = slices.Repeat([]int64{1}, g.N())
	g.W[0] = pairs + 50
	f, least := NewFractional(g, 1), g.Total()
	for range 12 {
		least = min(least, f.Pass(new(work.Meter)).Bound())
	}
	if least != g.W[0] {
		t.Errorf("the bound is %d", least)
	}
}

// The line graph of a complete graph on 12 vertices: its sets are matchings, and each of its 12 stars is worth a half.
func TestEvenPricesMeetTheLPWithinAFewPasses(t *testing.T) {
	var pairs, edges [][2]int32
	for u := range int32(12) {
		for v := range u {
			for i, other := range pairs {
				if other[0] == u || other[0] == v || other[1] == u || other[1] == v {
					edges = append(edges, [2]int32{int32(i), int32(len(pairs))})
				}
			}
			pairs = append(pairs, [2]int32{u, v})
		}
	}
	g := graphtest.FromEdges(len(pairs), edges)
	g.W = slices.Repeat([]int64{100}, g.N())
	f, least := NewFractional(g, 1), g.Total()
	for range 12 {
		least = min(least, f.Pass(new(work.Meter)).Bound())
	}
	if least != 600 {
		t.Errorf("the bound is %d", least)
	}
}

func TestBoundsWithOddCyclesAndFixedVerticesAreTrue(t *testing.T) {
	longRows := 0
	rapid.Check(t, func(t *rapid.T) {
		g, m := graphtest.DrawWeighted(t, 28), new(work.Meter)
		best, f := graphtest.Best(g), NewFractional(g, 1)
		for range 8 {
			f.Pass(m)
		}
		in, out := f.Pass(m).Forced(best - 1)
		for v := range in.All() {
			out.AddEach(g.Row(v))
		}
		if kept := graphtest.Best(g.Induced(out.Complement(g.N()).Members())); kept != best {
			t.Fatalf("after fixing the best set weighs %d, not %d", kept, best)
		}
		for range 12 {
			f.advance(true, m)
			if bound := f.exactPrices(m).bound(); bound < best {
				t.Fatalf("odd cycles give %d, below the optimum %d", bound, best)
			}
		}
		for i, rank := range f.rows.ranks {
			row := g.Induced(f.rows.members(i))
			row.W = nil
			if most := graphtest.Best(row); most != int64(rank) {
				t.Fatalf("the row %v has the rank %v, and holds a set of %d", f.rows.members(i), rank, most)
			}
			if rank > 1 {
				longRows++
			}
		}
	})
	if longRows < graphtest.Scaled(20) {
		t.Errorf("only %d rows were no cliques", longRows)
	}
}

// Five-cycles through one hub, whose row is too long to be read for lifting. Cliques give half the weight.
func TestOddCyclesThroughAHubLowerTheBound(t *testing.T) {
	const cycles = 150
	var edges [][2]int32
	for v := int32(1); v < 4*cycles; v += 4 {
		edges = append(edges, [2]int32{0, v}, [2]int32{v, v + 1}, [2]int32{v + 1, v + 2}, [2]int32{v + 2, v + 3}, [2]int32{v + 3, 0})
	}
	g := graphtest.FromEdges(4*cycles+1, edges)
	g.W = slices.Repeat([]int64{10}, g.N())
	g.W[0] = 10 * cycles
	b, m := New(g, 1), new(work.Meter)
	b.FirstCover(m)
	b.AllowCycles()
	if got := b.Improve(m, 1e8, 20*cycles); got != 20*cycles {
		t.Errorf("the bound is %d, want %d", got, 20*cycles)
	}
}

func TestVectorsAndThreadsChangeNoPrice(t *testing.T) {
	g := graphtest.Random(70_000, 200_000, 1)
	for v := range int32(g.N()) {
		g.W = append(g.W, 1+int64(g.Degree(v)))
	}
	alone, shared, m := NewFractional(g, 1), NewFractional(g, 1), new(work.Meter)
	shared.team = work.NewTeam(3)
	for _, f := range []*Fractional{alone, shared} {
		f.advance(false, m)
		f.advance(true, m)
	}
	for i := range alone.rows.count() {
		alone.adjust(i)
	}
	shared.sweep(m)
	if !slices.Equal(alone.rows.prices, shared.rows.prices) || !slices.Equal(alone.vertices, shared.vertices) {
		t.Error("a sweep by vectors on three threads differs from one row after another")
	}
}
