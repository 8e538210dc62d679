package auto

import (
	"context"
	"testing"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
)

// scripted spends its ticks, and finds what the test says.
type scripted struct {
	share float64
	find  func(p standing) finding
	spent int64
}

func (s *scripted) claim(standing) claim { return claim{share: s.share} }

func (s *scripted) run(p standing, ticks int64, m *work.Meter) finding {
	m.Ticks += ticks
	s.spent += ticks
	return s.find(p)
}

// compete runs sources on a graph without edges, for so many rounds of the longest kind. Those with the share 1 are finders.
func compete(rounds int, sources ...*scripted) {
	g, m := graphtest.FromEdges(1000, nil), new(work.Meter)
	s := newSchedule(g, Config{Team: work.NewTeam(1), Frugal: true}, track.Discard(), m)
	p := &part{schedule: s, g: g, unit: 1, best: bitset.Full(100).Picked(bitset.Full(1000).Members(), 1000), weight: 100, upper: 1000}
	for _, source := range sources {
		p.accounts = append(p.accounts, &account{source: source, technique: &technique{finds: source.share == 1}})
	}
	for range rounds {
		p.round(longestRound, 0, m)
	}
}

// ownSet returns a finder whose set has so many vertices more than the best.
func ownSet(lead int64) *scripted {
	return &scripted{share: 1, find: func(p standing) finding {
		return finding{own: bitset.Of(1000, bitset.Full(int(p.weight+lead)).Members())}
	}}
}

func TestAFinderThatGainsGetsTheTimeAndNoneStarves(t *testing.T) {
	gaining, level, trailing := ownSet(1), ownSet(0), ownSet(-20)
	compete(200, gaining, level, trailing)
	if gaining.spent < 4*level.spent || level.spent < trailing.spent || 100*trailing.spent < gaining.spent {
		t.Errorf("their ticks are %d, %d and %d", gaining.spent, level.spent, trailing.spent)
	}
}

func TestOnceNoFinderGainsTheOneWithTheBetterSetLeads(t *testing.T) {
	level, trailing := ownSet(0), ownSet(-3)
	compete(200, level, trailing)
	if level.spent < 4*trailing.spent {
		t.Errorf("their ticks are %d and %d", level.spent, trailing.spent)
	}
}

func TestAProverBacksOffUnlessItLowersTheBound(t *testing.T) {
	paying := &scripted{share: leadingShare, find: func(p standing) finding { return finding{upper: new(p.upper - 1)} }}
	idle := &scripted{share: leadingShare, find: func(standing) finding { return finding{} }}
	compete(600, paying, idle)
	if paying.spent < 2*idle.spent || paying.spent > 5*idle.spent {
		t.Errorf("their ticks are %d and %d", paying.spent, idle.spent)
	}
}

func TestAnExperimentLeavesOutTheNamedTechniquesAndCountsTheOthers(t *testing.T) {
	if _, _, err := NewExperiment(context.Background(), []string{"magic"}); err == nil {
		t.Error("an unknown name is taken")
	}
	ctx, e, _ := NewExperiment(context.Background(), []string{"numvc", "opening"})
	m, release := work.Watch(ctx)
	defer release()
	outcome(t, graphtest.Random(2000, 20_000, 1), nil, Config{Effort: 3e7}, m)
	if e.Tallies["numvc"].Runs+e.Tallies["opening"].Runs > 0 || e.Tallies["evolution"].Sets == 0 || e.Tallies["cliques"].Bounds == 0 {
		t.Errorf("the tallies are %v", e.Tallies)
	}
}

func TestTheTableHasEachTechniqueOnceWithANameOfItsOwn(t *testing.T) {
	listed, names := techniques(0), map[string]bool{}
	for _, row := range table {
		listed ^= row.id
		names[row.name] = true
	}
	if listed != allTechniques || len(names) != len(table) {
		t.Errorf("it lists %b under %d names", listed, len(names))
	}
}
