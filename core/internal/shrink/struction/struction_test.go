package struction

import (
	"math"
	"reflect"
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
		k := r.Kernel(m)
		blowUps += r.blowUps
		if got, want := k.Gained+graphtest.Best(k.Graph), graphtest.Best(g); got != want {
			t.Fatalf("the kernel gives %d, brute force %d", got, want)
		}
		checkKernel(t, g, k)
	})
	if blowUps == 0 {
		t.Error("no blow-up was kept, so none was tested")
	}
}

func TestSeamsAndHubsKeepTheOptimumWheneverItStops(t *testing.T) {
	divided := 0
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.DrawWeighted(t, 40)
		l := limits{regionOrder: rapid.IntRange(3, 20).Draw(t, "region"), seamOneIn: 1, hubDegree: rapid.IntRange(2, 12).Draw(t, "hub")}
		m := work.StopAfter(graphtest.DrawMoment(t, 2000))
		r := newWithin(l, g, m)
		first := r.pass
		r.Run(m, math.MaxInt64)
		if len(first.regions) > 1 && first.regions[0].applied > 0 && first.regions[1].applied > 0 {
			divided++
		}
		k := r.Kernel(m)
		if got, want := k.Gained+graphtest.Best(k.Graph), graphtest.Best(g); got != want {
			t.Fatalf("the kernel gives %d, brute force %d", got, want)
		}
		checkKernel(t, g, k)
	})
	if divided == 0 {
		t.Error("no two regions took steps in one pass")
	}
}

func TestThreadsChangeNeitherTheKernelNorTheTicks(t *testing.T) {
	g := graphtest.Kings(120, 1)
	shrunk := func(threads int) (*Kernel, int64) {
		m := new(work.Meter)
		r := New(g, m)
		r.UseTeam(work.NewTeam(threads))
		if len(r.pass.regions) < 2 {
			t.Fatal("the graph is not divided")
		}
		for range 10 {
			r.Run(m, m.Ticks+5e6)
		}
		return r.Kernel(m), m.Ticks
	}
	one, ticks := shrunk(1)
	three, again := shrunk(3)
	if one.Applied == 0 || !reflect.DeepEqual(one, three) || ticks != again {
		t.Errorf("%d steps in %d ticks on one thread, and %d in %d on three", one.Applied, ticks, three.Applied, again)
	}
}

func TestWeightsNearTheLimitDoNotOverflow(t *testing.T) {
	g, m := graphtest.Random(40, 130, 1), new(work.Meter)
	for v := range int64(g.N()) {
		g.W = append(g.W, csr.MaxTotal/40-v)
	}
	r := newWithin(limits{regionOrder: 15, seamOneIn: 1, hubDegree: hubDegree}, g, m)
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
