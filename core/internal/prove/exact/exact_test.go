package exact

import (
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "300") }

// prove runs a prover in small slices and returns the optimum that it claims.
func prove(t *rapid.T, g *csr.Graph, kind Kind, floor int64) int64 {
	p := New(g, kind, floor)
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

func TestEveryProverMatchesBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.DrawWeighted(t, 40)
		best := graphtest.Best(g)
		for _, kind := range []Kind{ByDegree, ByCliques, ByReducing} {
			for _, floor := range []int64{-1, best - 1} {
				if got := prove(t, g, kind, floor); got != best {
					t.Fatalf("prover %d from %d finds %d, brute force %d", kind, floor, got, best)
				}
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
		if got, best := prove(t, g, ByReducing, -1), graphtest.Best(g); got != best {
			t.Fatalf("found %d, brute force %d", got, best)
		}
	})
}
