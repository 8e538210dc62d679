package core

import (
	"context"
	"math/big"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"mincover/core/graph"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/rng"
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

// besideLoneVertices returns a graph whose optimum takes more than a first look, with weights of 0.5, and some more
// vertices that have no edge.
func besideLoneVertices(lone []float64) (g *graph.Graph, weights []float64, places []int32) {
	const n = 300
	var ends []int32
	for r := rng.New(1); len(ends) < 20*n; {
		if u, v := int32(r.Below(n)), int32(r.Below(n)); u != v {
			ends = append(ends, u, v)
		}
	}
	g, _ = graph.FromEdges(context.Background(), n+len(lone), ends)
	for i, w := range lone {
		if w > 0 {
			places = append(places, int32(n+i))
		}
	}
	return g, append(slices.Repeat([]float64{0.5}, n), lone...), places
}

func exactWeight(weights []float64, vertices []int32) float64 {
	total := new(big.Float).SetPrec(2200)
	for _, v := range vertices {
		total.Add(total, big.NewFloat(weights[v]))
	}
	nearest, _ := total.Float64()
	return nearest
}

func TestHugeWeightsThatCancelLeaveTheSmallOnesWhole(t *testing.T) {
	for _, lone := range [][]float64{{1e60, 1e40, -1e20, -1e60, -1e40, 1e20}, {1e40, 1e20, -1000, -1e40, -1e20}} {
		g, weights, positive := besideLoneVertices(lone)
		r, err := Solve(context.Background(), g, Options{Weights: weights, Include: positive, Threads: 1, Target: new(200.0)})
		if err != nil {
			t.Fatal(err)
		}
		if want := exactWeight(weights, r.Vertices); r.Weight != want || r.Optimal || r.Bound >= want || r.Status != Target {
			t.Errorf("%v beside %v; its vertices weigh %v", r, lone, want)
		}
		c, err := Certify(context.Background(), g, r.Vertices, filepath.Join(t.TempDir(), "c"), CertifyOptions{Weights: weights, TimeLimit: time.Millisecond})
		if err != nil || c.Weight != r.Weight || c.Optimal || c.Bound > c.Weight {
			t.Errorf("%+v, %v for %v", c, err, r)
		}
	}
}

func TestATargetBeyondTheFloatsIsMetExactly(t *testing.T) {
	g, weights, _ := besideLoneVertices([]float64{1 << 62})
	for v := range g.N() - 1 {
		weights[v] = 1
	}
	opt := Options{Problem: Cover, Weights: weights, Include: []int32{int32(g.N() - 1)}, Target: new(float64(1 << 62))}
	in, err := newInstance(g, opt)
	if err != nil || in.goal(opt.Target) != in.total {
		t.Errorf("%v; only a set of all %d free vertices would leave so light a cover", err, in.total)
	}
}

func TestSmallScoresCountBesideHugeOnes(t *testing.T) {
	// The two best sets of a ring of six are the even and the odd vertices.
	g := public(graphtest.FromEdges(6, [][2]int32{{0, 1}, {1, 2}, {2, 3}, {3, 4}, {4, 5}, {5, 0}}))
	for _, small := range []float64{1, 0.5} {
		for first := range int32(2) {
			scores := []float64{1e60, 1e60, 1e30, 1e30, 0, 0}
			scores[4+first] = small
			r, err := Solve(context.Background(), g, Options{Problem: IndependentSet, Prefer: scores})
			if err != nil || !slices.Equal(r.Vertices, []int32{first, first + 2, first + 4}) {
				t.Errorf("%v, %v for the scores %v", r.Vertices, err, scores)
			}
		}
	}
}
