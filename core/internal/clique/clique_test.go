package clique

import (
	"math"
	"testing"
	"time"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/exact"
)

func TestMain(m *testing.M) { graphtest.Main(m, "1500") }

// solve runs the search with an exact solver for complements, and checks that its set is a clique.
func solve(t rapid.TB, g *csr.Graph, c Config, m *work.Meter) track.Snapshot {
	c.Patience = math.MaxInt64
	c.Complement = func(rest *csr.Graph, _ bitset.Set, t track.Tracker) error {
		set, proven := exact.Within(rest, -1, m, math.MaxInt64)
		t.Offer(rest.WeightOf(set), set)
		if proven {
			t.Bound(rest.WeightOf(set))
		}
		return nil
	}
	tracker := track.New(time.Now(), g.N(), g.Total(), g.Total()+1)
	if err := Solve(g, bitset.New(g.N()), c, tracker, m); err != nil {
		t.Fatal(err)
	}
	s := tracker.Snapshot()
	if found := g.Induced(s.Set.Members()); found.Arcs() != found.N()*(found.N()-1) {
		t.Fatalf("%v is no clique", s.Set.Members())
	}
	return s
}

func TestTheBoundIsTrueWheneverItStops(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		complement := graphtest.DrawWeighted(t, 40)
		g, best := complement.Complement(new(work.Meter)), graphtest.Best(complement)
		m := work.StopAfter(graphtest.DrawMoment(t, 3000))
		s := solve(t, g, Config{Team: work.NewTeam(1), Always: rapid.Bool().Draw(t, "always")}, m)
		if weight := g.WeightOf(s.Set); s.Upper < best || !m.Stopped() && weight != s.Upper {
			t.Fatalf("a clique of %d under the bound %d, and the best is %d", weight, s.Upper, best)
		}
	})
}

func TestANeighbourhoodKeepsATrueBoundWhenItsEffortRunsOut(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		complement, m := graphtest.DrawWeighted(t, 30), new(work.Meter)
		o, upper := order(complement.Complement(m), m), int64(0)
		effort := int64(graphtest.DrawMoment(t, 20_000) % 1e6)
		for v := range int32(o.N()) {
			p := pending{v, o.Weight(v) + o.sum(o.Row(v))}
			o.examine(&p, 0, m, effort)
			upper = max(upper, p.upper)
		}
		if best := graphtest.Best(complement); upper < best {
			t.Fatalf("the bounds reach %d, and a clique weighs %d", upper, best)
		}
	})
}
