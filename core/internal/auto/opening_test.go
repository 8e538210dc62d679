package auto

import (
	"math"
	"slices"
	"testing"
	"time"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
)

// opened opens g in disguise, with its rows shuffled by the given seed. It returns the set, checked, and the bound.
func opened(t rapid.TB, g *csr.Graph, shuffle uint64, threads int, m *work.Meter) (bitset.Set, int64) {
	rand := rng.New(shuffle)
	view := graphtest.Disguised(g, &rand)
	tracker := track.New(time.Now(), view.N(), g.Total(), math.MaxInt64)
	found := Open(view, nil, Config{Team: work.NewTeam(threads), only: openingSteps}, tracker, m)
	if found.Meets(view.Absent) {
		t.Fatal("the set holds an absent vertex")
	}
	set, now := found.Among(view.Present().Members()), tracker.Now()
	if weight := graphtest.Weigh(t, g, set); weight != now.Lower {
		t.Fatalf("the set weighs %d, and is said to weigh %d", weight, now.Lower)
	}
	return set, now.Upper
}

func TestTheOpeningGivesATrueBoundWheneverItStops(t *testing.T) {
	bounded := 0
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.DrawWeighted(t, 44)
		_, upper := opened(t, g, 1, 1, work.StopAfter(graphtest.DrawMoment(t, 3000)))
		if best := graphtest.Best(g); upper < best {
			t.Fatalf("the bound is %d, and a set weighs %d", upper, best)
		}
		if upper < g.Total() {
			bounded++
		}
	})
	if bounded < graphtest.Scaled(30) {
		t.Errorf("only %d bounds", bounded)
	}
}

func TestTheFirstBoundHoldsAtSize(t *testing.T) {
	graphtest.Each(t, 3000, func(t *testing.T, g graphtest.Known) {
		view := graphtest.Disguised(g.Graph, g.Rand)
		for _, m := range []*work.Meter{new(work.Meter), g.Moment(g.N())} {
			g.CheckBound(t, firstBound(view, view.Present().Members(), m))
		}
	})
}

func TestTheOpeningIsTheSameInAnyOrderOfTheRowsAndOnAnyThreads(t *testing.T) {
	graphs := map[string]*csr.Graph{"sparse": graphtest.Random(5000, 40_000, 1), "dense": graphtest.Random(1000, 150_000, 1)}
	if !testing.Short() {
		graphs["large"] = graphtest.Random(largeOrder/2, 6*largeOrder, 1) // its disguise has twice the order
	}
	for name, g := range graphs {
		for range 2 {
			set, upper := opened(t, g, 1, 1, new(work.Meter))
			if again, same := opened(t, g, 2, 3, new(work.Meter)); !slices.Equal(set, again) || upper != same {
				t.Errorf("%s: the outcomes differ", name)
			}
			if plain := greedy(g.View(), bitset.Full(g.N()).Members(), new(work.Meter)); g.WeightOf(set) <= g.WeightOf(plain) || upper == g.Total() {
				t.Errorf("%s: the set weighs %d, a greedy one %d, and the bound is %d", name, g.WeightOf(set), g.WeightOf(plain), upper)
			}
			g.W = nil
			for v := range int32(g.N()) {
				g.W = append(g.W, 10+int64(g.Degree(v)))
			}
		}
	}
}

func TestOnlyAGraphWithManyDominatedVerticesIsLeftToTheReductions(t *testing.T) {
	const n = 3000
	core, rand := graphtest.Random(n, 10*n, 1), rng.New(1)
	var withLeaves, withTwins [][2]int32
	for v := range int32(n) {
		withLeaves, withTwins = append(withLeaves, [2]int32{n + v, int32(rand.Below(n))}), append(withTwins, [2]int32{v, n + v})
		for _, u := range core.Row(v) {
			withLeaves = append(withLeaves, [2]int32{u, v})
			withTwins = append(withTwins, [2]int32{u, v}, [2]int32{u, n + v}, [2]int32{n + u, n + v})
		}
	}
	got := []bool{reducesWell(core.View()), reducesWell(graphtest.FromEdges(2*n, withLeaves).View()), reducesWell(graphtest.FromEdges(2*n, withTwins).View())}
	if !slices.Equal(got, []bool{false, true, true}) {
		t.Errorf("for a random graph, with leaves and with twins it says %v", got)
	}
}
