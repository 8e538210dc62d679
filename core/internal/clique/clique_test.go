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

func TestTheBoundIsTrueWheneverItStops(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		complement := graphtest.DrawWeighted(t, 40)
		g, best := complement.Complement(new(work.Meter)), graphtest.Best(complement)
		m := work.StopAfter(graphtest.DrawMoment(t, 3000))
		c := Config{Team: work.NewTeam(1), Patience: math.MaxInt64, Always: rapid.Bool().Draw(t, "always")}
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
		if weight := graphtest.Weigh(t, complement, s.Set); s.Upper < best || !m.Stopped() && weight != s.Upper {
			t.Fatalf("a clique of %d under the bound %d, and the best is %d", weight, s.Upper, best)
		}
	})
}

func TestBuildingAComplementHearsAStop(t *testing.T) {
	if graphtest.Random(300, 3000, 1).Complement(work.StopAfter(100)) != nil {
		t.Error("it was built to its end")
	}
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
