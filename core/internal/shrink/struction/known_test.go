package struction

import (
	"slices"
	"testing"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
	"mincover/core/internal/prove/treedp"
)

// follow returns what the steps make of a set of the input. Where it lacks the centre, it takes the largest choice that it holds.
func follow(k *Kernel, set bitset.Set) bitset.Set {
	all := bitset.Of(k.grown, set.Members())
	for _, step := range slices.Backward(slices.Collect(backwards(k.log))) {
		pairs, centre := step[:len(step)-1], step[len(step)-1]
		held, largest, most := map[int32]int{}, int32(-1), 0
		for pair := range slices.Chunk(pairs, 2) {
			held[pair[0]] += 1 - 2*maxDegree*(1-all.Bit(pair[1])) // negative once a member is missing
		}
		for choice, members := range held {
			if members > most {
				largest, most = choice, members
			}
		}
		if largest >= 0 && !all.Has(centre) {
			all.Add(largest)
		}
	}
	return all.Among(k.ids)
}

// shrinkKnown works for so many passes, and checks the kernel. Its best set is at hand in two cases:
// a unique one must have come through every step, and tables solve a narrow graph.
func shrinkKnown(t *testing.T, g graphtest.Known, r *Reducer, passes int, m *work.Meter) {
	t.Helper()
	r.Run(m, int64(passes*g.Size()))
	k := r.Kernel(m)
	var best bitset.Set
	switch {
	case g.Unique:
		best = follow(k, g.Set)
	case g.Narrow:
		if best = treedp.Within(k.Graph, treedp.MaxWidth, new(work.Meter), 1e10, 1<<28); best == nil {
			t.Fatal("the kernel is too wide for tables")
		}
	default:
		g.CheckBound(t, k.Gained+bound.NewCliques(k.Graph, 0).Pass(new(work.Meter)))
	}
	g.CheckKernel(t, k.Graph, k.Gained, k.Lift, best)
}

func TestAKnownOptimumIsKeptWheneverItStops(t *testing.T) {
	blowUps := 0
	for _, order := range []int{200, 700, 2000} {
		graphtest.Each(t, order, func(t *testing.T, g graphtest.Known) {
			r := New(g.Graph, new(work.Meter))
			shrinkKnown(t, g, r, 1_000_000/order, new(work.Meter)) // high degrees wait for all others, so small graphs get longer
			blowUps += r.blowUps
			l := limits{regionOrder: 20 + g.Rand.Below(order/2), seamOneIn: 1, hubDegree: 4 << g.Rand.Below(7)}
			shrinkKnown(t, g, newWithin(l, g.Graph, new(work.Meter)), 600, g.Moment(100*order))
		})
	}
	if blowUps == 0 {
		t.Error("no blow-up was kept, so none was tested")
	}
}

func TestFrozenHubsKeepAKnownOptimum(t *testing.T) {
	graphtest.EachWithHubs(t, func(t *testing.T, g graphtest.Known) {
		shrinkKnown(t, g, New(g.Graph, new(work.Meter)), 300, new(work.Meter))
	})
}

func TestRegionsOnSeveralThreadsKeepAKnownOptimum(t *testing.T) {
	graphtest.Each(t, 4*regionOrder, func(t *testing.T, g graphtest.Known) {
		r := New(g.Graph, new(work.Meter))
		r.UseTeam(work.NewTeam(3))
		if g.Narrow && len(r.pass.regions) < 2 {
			t.Error("the graph is not divided")
		}
		shrinkKnown(t, g, r, 300, new(work.Meter))
	}, graphtest.Close, graphtest.Unweighted, graphtest.Huge)
}
