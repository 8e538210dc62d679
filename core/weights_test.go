package core

import (
	"context"
	"slices"
	"testing"

	"mincover/core/internal/base/graphtest"
)

func TestWeightsNearTheSmallestFloatAreToldApart(t *testing.T) {
	g := public(graphtest.FromEdges(4, [][2]int32{{0, 1}, {2, 3}}))
	for _, least := range []float64{1e-307, 1e-300, 5e-324} {
		r, err := Solve(context.Background(), g, Options{Weights: []float64{least, 2 * least, 5, 1}})
		if err != nil || !slices.Equal(r.Vertices, []int32{0, 3}) {
			t.Errorf("from %v: %v, %v", least, r, err)
		}
	}
}

// The heavy clique makes the unit of the search larger than the light vertices, so it never sees them.
func TestWeightsTooLightToCountStayInTheBoundAndForbidAProof(t *testing.T) {
	const heavy, light = 1 << 70, 1 << 8
	edges, weights := [][2]int32{{0, 1}, {1, 2}, {2, 0}}, []float64{heavy, heavy, heavy}
	for v := int32(3); v < 3+3*4096; v += 3 {
		edges, weights = append(edges, [2]int32{v, v + 1}, [2]int32{v, v + 2}), append(weights, light, light, light)
	}
	r, err := Solve(context.Background(), public(graphtest.FromEdges(len(weights), edges)), Options{Problem: IndependentSet, Weights: weights})
	const best = heavy + 2*4096*light
	if err != nil || r.Bound < best || r.Optimal && r.Weight < best {
		t.Errorf("%v, %v; the best set weighs %v", r, err, float64(best))
	}
}
