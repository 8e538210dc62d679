package exact

import (
	"math"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "300") }

// prove runs a prover in small slices and returns the optimum that it claims.
func prove(t *rapid.T, g *csr.Graph, floor int64) int64 {
	p := New(g, floor)
	defer p.Close()
	for m := new(work.Meter); !p.Done(); {
		if set := p.Run(m, 5000, floor); set != nil {
			floor = graphtest.Weigh(t, g, set)
		}
	}
	if !p.Proven() {
		t.Fatal("the search ended without a proof")
	}
	return floor
}

func proveByReducing(t *rapid.T, g *csr.Graph, floor int64) int64 {
	set, proven := Within(g, floor, new(work.Meter), math.MaxInt64)
	if !proven {
		t.Fatal("the search ended without a proof")
	}
	return graphtest.Weigh(t, g, set)
}

func TestEveryProverMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.DrawWeighted(t, 40)
		best := graphtest.Best(g)
		for _, floor := range []int64{-1, best - 1} {
			if bounding, reducing := prove(t, g, floor), proveByReducing(t, g, floor); bounding != best || reducing != best {
				t.Fatalf("from %d the provers find %d and %d, brute force %d", floor, bounding, reducing, best)
			}
		}
	})
}

func TestASearchCutShortProvesNothing(t *testing.T) {
	g := graphtest.Random(300, 3000, 1)
	if _, proven := Within(g, 0, new(work.Meter), 1e5); proven {
		t.Error("a proof in no time")
	}
}

func TestBranchingAndReducingMatchesBruteForce(t *testing.T) {
	defer func(usual int) { handover = usual }(handover)
	handover = 0 // or graphs this small would never meet a mirror
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.DrawWeighted(t, 48)
		if got, best := proveByReducing(t, g, -1), graphtest.Best(g); got != best {
			t.Fatalf("found %d, brute force %d", got, best)
		}
	})
}
