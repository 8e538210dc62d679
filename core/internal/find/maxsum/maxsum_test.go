package maxsum

import (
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

var usual = Plan{Seed: 1, Sweeps: 60, Rounding: 1}

// run carries out a plan in short slices.
func run(n Layout, p Plan, threads int) (set bitset.Set) {
	m, team := new(work.Meter), work.NewTeam(threads)
	for r := n.Start(p, m); set == nil; {
		set = r.Continue(team, m, m.Ticks+5000)
	}
	return set
}

func TestItsSetIsIndependentAndMaximal(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, m := graphtest.DrawWeighted(t, 80), new(work.Meter)
		set := run(newNetwork(g, work.NewTeam(1), m), usual, 1)
		extended := set.Clone()
		g.Extend(extended)
		if graphtest.Weigh(t, g, set) != g.WeightOf(extended) {
			t.Fatal("a vertex could still join")
		}
	})
}

func TestOnTreesItEndsWithinAPercentOfTheBest(t *testing.T) {
	for seed := range uint64(50) {
		rand, m := rng.New(seed), new(work.Meter)
		var edges [][2]int32
		for v := 1; v < 30; v++ {
			edges = append(edges, [2]int32{int32(v), int32(rand.Below(v))})
		}
		g := graphtest.FromEdges(30, edges)
		for range 30 {
			g.W = append(g.W, 1+int64(rand.Below(1000)))
		}
		set := run(newNetwork(g, work.NewTeam(1), m), Plan{Sweeps: 2000, Rounding: 0.01}, 1)
		if got, best := graphtest.Weigh(t, g, set), graphtest.Best(g); float64(got) < 0.99*float64(best) {
			t.Errorf("seed %d: %d of %d", seed, got, best)
		}
	}
}

func TestVectorAndPortableUpdatesGiveTheSameBits(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		n := newNetwork(graphtest.DrawWeighted(t, 80), work.NewTeam(1), new(work.Meter))
		fast, portable, groups := n.newState(usual), n.newState(usual), len(n.starts)-1
		fast.streams = rapid.Bool().Draw(t, "streams")
		for sweep := range 20 {
			for _, s := range []*state{fast, portable} {
				s.rounding, s.reinforcement = 1/float32(1+sweep), float32(sweep)/40
				copy(s.field, s.next)
			}
			c := portable.curve()
			update(fast, 0, groups)
			updatePortable(portable, &c, 0, groups)
			if !slices.Equal(fast.next, portable.next) || !slices.Equal(fast.messages, portable.messages) {
				t.Fatalf("they differ in sweep %d", sweep)
			}
		}
	})
}

func TestThreadsDoNotChangeTheSet(t *testing.T) {
	g, m := graphtest.Random(150_000, 1_200_000, 1), new(work.Meter)
	n, plan := newNetwork(g, work.NewTeam(1), m), Plan{Seed: 1, Sweeps: 4, Rounding: 1}
	if len(n.phases[0]) < 3 {
		t.Fatal("a phase has only one task")
	}
	if !slices.Equal(run(n, plan, 1), run(n, plan, 3)) {
		t.Error("the sets differ")
	}
}

func TestThePromisingVerticesHoldARunsSetAndFewOfTheEdges(t *testing.T) {
	const n = 20_000
	rand, m := rng.New(1), new(work.Meter)
	edges := make([][2]int32, 12*n)
	for i := range edges {
		skewed := rand.Float()
		edges[i] = [2]int32{int32(rand.Below(n)), int32(n * skewed * skewed * skewed)}
	}
	g := graphtest.FromEdges(n, edges)
	for range n {
		g.W = append(g.W, 100+int64(rand.Below(100)))
	}
	promising := Promising(g.View(), work.NewTeam(1), m)
	set := run(NewLayout(g, m), usual, 1)
	if missed := len(bitset.AppendDifference(nil, set, promising)); 100*missed > set.Count() {
		t.Errorf("%d of the set's %d vertices are given up", missed, set.Count())
	}
	if kept := g.Induced(promising.Members()).Arcs(); 2*kept > g.Arcs() {
		t.Errorf("%d of %d arcs are kept", kept, g.Arcs())
	}
	if !slices.Equal(promising, Promising(g.View(), work.NewTeam(3), m)) {
		t.Error("the vertices depend on the threads")
	}
}

// packing returns the conflicts among bids for three items each.
func packing(bids, items int) *csr.Graph {
	rand, bidders := rng.New(1), make([][]int32, items)
	var edges [][2]int32
	for v := range int32(3 * bids) {
		item := rand.Below(items)
		for _, u := range bidders[item] {
			edges = append(edges, [2]int32{u, v / 3})
		}
		bidders[item] = append(bidders[item], v/3)
	}
	g := graphtest.FromEdges(bids, edges)
	for range bids {
		g.W = append(g.W, 100+int64(rand.Below(100)))
	}
	return g
}

func TestOnSetPackingCliquesBeatEdges(t *testing.T) {
	g, m := packing(3000, 600), new(work.Meter)
	layout, chosen := NewLayout(g, m).(*cliques)
	if !chosen {
		t.Fatal("no cliques were found")
	}
	byCliques, byEdges := graphtest.Weigh(t, g, run(layout, usual, 1)), graphtest.Weigh(t, g, run(newNetwork(g, work.NewTeam(1), m), usual, 1))
	if float64(byCliques) < 1.03*float64(byEdges) {
		t.Errorf("%d by cliques, and %d by edges", byCliques, byEdges)
	}
	if _, chosen := NewLayout(graphtest.Random(3000, 30_000, 1), m).(*cliques); chosen {
		t.Error("a random graph is laid out by cliques")
	}
}
