package auto

import (
	"math"
	"testing"
	"time"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
	"mincover/internal/system/memory/memorytest"
)

func TestEachSourceMayBeRefusedMemoryAnywhereAndTheBoundStaysTrue(t *testing.T) {
	if testing.Short() {
		t.Skip("it takes a run for each place that allocates")
	}
	const readers = attainingProver | tableProver | fixingSearch | repairSearch // they work with the bound's cover or prices
	for _, weights := range []graphtest.Weights{graphtest.Unweighted, graphtest.Close} {
		k := graphtest.Named("pieces").Build(200, weights, 1)
		start := k.JustBelow()
		for technique := openingSteps; technique < allTechniques; technique <<= 1 {
			config := Config{Seed: 1, Team: work.NewTeam(1), Effort: 1_500_000, only: technique}
			if technique&readers != 0 {
				config.only |= cliqueBounds
			}
			memorytest.AtEachPlace(t, func() (func(), error) {
				tracker := track.New(time.Now(), k.N(), k.Total(), math.MaxInt64)
				err := memory.Try(func() {
					m := new(work.Meter)
					Solve(k.Clone(), Open(k.View(), start, config, tracker, m), config, tracker, m)
				})
				return func() {
					now := tracker.Snapshot()
					k.CheckBound(t, now.Upper)
					if weight := graphtest.Weigh(t, k.Graph, now.Set); weight < tracker.Now().Lower {
						t.Fatalf("the set weighs %d, and is said to weigh %d", weight, tracker.Now().Lower)
					}
				}, err
			})
		}
	}
}

func TestAnEssentialSourceThatIsRefusedOutlastsTheOthers(t *testing.T) {
	k := graphtest.Named("pieces").Build(400, graphtest.Unweighted, 1)
	s := newSchedule(k.Clone(), Config{Team: work.NewTeam(1), Frugal: true}, track.Discard(), new(work.Meter))
	p := &part{schedule: s, g: s.kernel.Graph, upper: k.Total()}
	p.openAccounts()
	open := func() (all techniques) {
		for _, a := range p.accounts {
			all |= a.id
		}
		return all
	}
	for _, step := range []struct{ refused, left techniques }{
		{structionProver, open() &^ structionProver},
		{evolutionSearch, evolutionSearch | cliqueBounds},
		{evolutionSearch, evolutionSearch},
		{evolutionSearch, 0},
	} {
		for _, a := range p.accounts {
			a.refused = a.id == step.refused
		}
		if p.dropRefused(new(work.Meter)); open() != step.left {
			t.Fatalf("after %b was refused, %b are left, want %b", step.refused, open(), step.left)
		}
	}
	if !p.finished() {
		t.Error("a part without sources would keep the run going")
	}
	if k.CheckBound(t, p.upper); p.upper == k.Total() {
		t.Error("the bound has gone without leaving one cover")
	}
}
