package core

import (
	"testing"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
)

func weightsOf(g *csr.Graph) (weights []float64) {
	for _, w := range g.W {
		weights = append(weights, float64(w))
	}
	return weights
}

func checkProven(t *testing.T, g *csr.Graph, opt Options, want int64) {
	t.Helper()
	opt.Weights = weightsOf(g)
	if r, err := Solve(t.Context(), public(g), opt); err != nil || !r.Optimal || r.Weight != float64(want) || r.Bound != r.Weight {
		t.Errorf("%v, %v; the optimum is %d", r, err, want)
	}
}

func TestSolveProvesTheKnownCoverOfALargeNarrowGraph(t *testing.T) {
	order := 100_000
	if testing.Short() {
		order = 3000
	}
	for name, weights := range map[string]graphtest.Weights{"band": graphtest.Unweighted, "hubs": graphtest.Close, "intervals": graphtest.Tied} {
		graphtest.Named(name).Run(t, order, weights, func(t *testing.T, g graphtest.Known) {
			checkProven(t, g.Graph, Options{Method: "exact", Threads: 2}, g.Total()-g.Best)
		})
	}
}

func TestSolveProvesAHiddenClique(t *testing.T) {
	for _, weighted := range []bool{false, true} {
		g := graphtest.HiddenClique(graphtest.Scaled(10_000), 9, weighted, graphtest.Seed(t))
		checkProven(t, g.Graph, Options{Problem: Clique, Threads: 2}, g.Best)
	}
}
