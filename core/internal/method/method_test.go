package method

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "100") }

func choose(t *testing.T, name string, given map[string]any) Run {
	t.Helper()
	settings, err := Choose(name, given)
	if err != nil {
		t.Fatal(err)
	}
	return Run{Settings: settings, Seed: 1, Team: work.NewTeam(1), Converge: true}
}

// solve runs a method on a copy of g until a set reaches goal, and checks the set and the bound.
func solve(t *testing.T, r Run, g graphtest.Known, start bitset.Set, goal int64, m *work.Meter) track.Snapshot {
	t.Helper()
	tracker := track.New(time.Now(), g.N(), g.Total(), goal)
	if err := r.Solve(g.Clone(), start, tracker, m); err != nil {
		t.Fatal(err)
	}
	s := tracker.Snapshot()
	if weight, claimed := graphtest.Weigh(t, g.Graph, s.Set), tracker.Now().Lower; weight < claimed || s.Upper < g.Best {
		t.Fatalf("%s claims %d for a set of %d, under the bound %d, and the best is %d", r.Name, claimed, weight, s.Upper, g.Best)
	}
	return s
}

func TestEveryDefaultAndEveryEndOfARangeIsAllowedAndNothingBeyond(t *testing.T) {
	for _, m := range Table {
		for _, p := range m.Parameters {
			allowed := map[any]bool{p.Default: true, "many": false, math.NaN(): false}
			for _, choice := range p.Choices {
				allowed[choice] = true
			}
			if p.Choices == nil {
				allowed[p.Min], allowed[p.Max], allowed[p.Min+0.5] = true, true, !p.Whole
				allowed[p.Min-1], allowed[p.Max+1] = false, false
			}
			for value, want := range allowed {
				s, err := Choose(m.Name, map[string]any{p.Name: value})
				if want && (err != nil || s.values[p.Name] != fmt.Sprint(value)) || !want && !strings.Contains(fmt.Sprint(err), p.Name+" must be "+p.Range()) {
					t.Errorf("%s with %s = %v: the error is %v", m.Name, p.Name, value, err)
				}
			}
		}
	}
}

func TestAnUnknownNameIsRefusedWithTheKnownOnes(t *testing.T) {
	if _, err := Choose("best", nil); !strings.Contains(fmt.Sprint(err), `"best"; the methods are auto, exact, numvc`) {
		t.Error(err)
	}
	if _, err := Choose("lincom", map[string]any{"gamma": 1}); !strings.Contains(fmt.Sprint(err), `"gamma" for the method lincom; its options are start, runs, kswap`) {
		t.Error(err)
	}
}

func TestAClimbFollowsWhenItIsAskedForOrWasMadeInAKernel(t *testing.T) {
	plain, asked, climb := choose(t, "fastvc", nil), choose(t, "auto", map[string]any{"kswap": 5}), choose(t, "kswap", map[string]any{"k_max": 7})
	inKernel := climb
	inKernel.Reduce = true
	if got := []int{plain.Afterwards(), asked.Afterwards(), climb.Afterwards(), inKernel.Afterwards()}; !slices.Equal(got, []int{0, 5, 0, 7}) {
		t.Errorf("the climbs have swaps of up to %v", got)
	}
}

func TestEachMethodBoundsAKnownOptimumWheneverItStops(t *testing.T) {
	graphtest.Each(t, 500, func(t *testing.T, g graphtest.Known) {
		for _, m := range Table {
			r := choose(t, m.Name, nil)
			for _, r.Reduce = range []bool{false, true} {
				solve(t, r, g, nil, g.Best, work.StopAfter(3000))
				solve(t, r, g, g.JustBelow(), g.Best+1, g.Moment(3000))
			}
		}
	}, graphtest.Unweighted)
}

func TestAPapersMethodBeginsAtTheGivenSetUnlessItIsNotTheUsers(t *testing.T) {
	g := graphtest.Named("circles").Build(2000, graphtest.Unweighted, 1)
	for _, m := range Table {
		r := choose(t, m.Name, nil)
		if r.Scheduled() {
			continue
		}
		g.CheckBest(t, solve(t, r, g, g.Set.Clone(), 1, new(work.Meter)).Set)
		r.OwnStart = true
		if own := solve(t, r, g, g.Set.Clone(), 1, new(work.Meter)).Set; slices.Equal(own, g.Set) {
			t.Errorf("%s has not built its own start", m.Name)
		}
	}
}

func TestEachLocalSearchComesNearAKnownOptimumAlikeOnAnyNumberOfThreads(t *testing.T) {
	g := graphtest.Named("band").Build(200, graphtest.Unweighted, 1)
	goal := g.Best - g.Best/50
	for _, name := range []string{"numvc", "fastvc", "lincom", "tivc", "eavc"} {
		r := choose(t, name, map[string]any{"runs": 3, "start": "edge_greedy"})
		alone := solve(t, r, g, nil, goal, new(work.Meter))
		if size := g.WeightOf(alone.Set); size < goal || alone.Stats["steps"] == 0 {
			t.Errorf("%s finds %d of %d in %v steps", name, size, g.Best, alone.Stats["steps"])
		}
		r.Team = work.NewTeam(3)
		if shared := solve(t, r, g, nil, goal, new(work.Meter)); !slices.Equal(shared.Set, alone.Set) || shared.Stats["steps"] != alone.Stats["steps"] {
			t.Errorf("%s takes %v steps on one thread and %v on three, or finds another set", name, alone.Stats["steps"], shared.Stats["steps"])
		}
	}
}

func TestAClimbSaysHowLargeASwapItHasRuledOut(t *testing.T) {
	// The middle of a path of three gives way to its ends by a swap of three, and by none smaller.
	g := graphtest.FromEdges(3, [][2]int32{{0, 1}, {1, 2}})
	for most, size := range map[int]int64{1: 1, 3: 2} {
		tracker := track.New(time.Now(), 3, 3, 3)
		k := choose(t, "kswap", nil).Climb(g, bitset.Of(3, []int32{1}), most, tracker, new(work.Meter))
		if k != most || tracker.Now().Lower != size {
			t.Errorf("swaps of up to %d give a set of %d, with none left up to %d", most, tracker.Now().Lower, k)
		}
	}
}
