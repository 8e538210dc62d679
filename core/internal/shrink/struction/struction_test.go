package struction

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

func TestMain(m *testing.M) { graphtest.Main(m, "1500") }

func checkKernel(t *rapid.T, g *csr.Graph, k *Kernel) {
	for _, set := range []bitset.Set{bitset.New(k.Graph.N()), graphtest.DrawSet(t, k.Graph)} {
		if got, want := graphtest.Weigh(t, g, k.Lift(set)), k.Gained+k.Graph.WeightOf(set); got != want {
			t.Fatalf("the lifted set weighs %d, not %d", got, want)
		}
	}
	if names := slices.Compact(slices.Sorted(slices.Values(k.Names))); len(names) != k.Graph.N() {
		t.Fatalf("the names %v repeat", k.Names)
	}
	for v := range int32(k.Graph.N()) {
		for _, u := range k.Graph.Row(v) {
			if !slices.Contains(k.Graph.Row(u), v) {
				t.Fatalf("the edge (%d, %d) has no way back", v, u)
			}
		}
	}
}

func TestTheOptimumIsKeptWheneverItStops(t *testing.T) {
	blowUps := 0
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.DrawWeighted(t, 44)
		m := work.StopAfter(graphtest.DrawMoment(t, 2000))
		r := New(g, m)
		r.Run(m, math.MaxInt64)
		blowUps += r.blowUps
		k := r.Kernel(m)
		if got, want := k.Gained+graphtest.Best(k.Graph), graphtest.Best(g); got != want {
			t.Fatalf("the kernel gives %d, brute force %d", got, want)
		}
		checkKernel(t, g, k)
	})
	if blowUps == 0 {
		t.Error("no blow-up was kept, so none was tested")
	}
}

func TestHubsStayAndKeepTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, m := graphtest.DrawWeighted(t, 30), new(work.Meter)
		r := New(g, m)
		for _, v := range rapid.SliceOfN(rapid.IntRange(0, g.N()-1), 1, 4).Draw(t, "hubs") {
			r.vertices[v].hub = true
		}
		r.Run(m, math.MaxInt64)
		k := r.Kernel(m)
		if got, want := k.Gained+graphtest.Best(k.Graph), graphtest.Best(g); got != want {
			t.Fatalf("the kernel gives %d, brute force %d", got, want)
		}
		checkKernel(t, g, k)
	})
}

func TestWeightsNearTheLimitDoNotOverflow(t *testing.T) {
	g, m := graphtest.Random(40, 130, 1), new(work.Meter)
	for v := range int64(g.N()) {
		g.W = append(g.W, csr.MaxTotal/40-v)
	}
	r := New(g, m)
	r.Run(m, math.MaxInt64)
	k := r.Kernel(m)
	if total := k.Graph.Total(); total < 0 || total > csr.MaxTotal || k.Gained+graphtest.Best(k.Graph) != graphtest.Best(g) {
		t.Errorf("the kernel weighs %d and has gained %d", total, k.Gained)
	}
}

func TestAWeightedMeshIsEmptied(t *testing.T) {
	g, m := graphtest.Kings(30, 1), new(work.Meter)
	r := New(g, m)
	r.Run(m, math.MaxInt64)
	if k := r.Kernel(m); k.Graph.N() > 0 || graphtest.Weigh(t, g, k.Lift(nil)) != k.Gained {
		t.Errorf("%d of %d vertices are left", k.Graph.N(), g.N())
	}
}
