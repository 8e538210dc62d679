package reduce

import (
	"math"
	"slices"
	"testing"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
	"mincover/core/internal/prove/treedp"
)

// checkKnown checks the kernel of a graph whose optimum is known. The kernel's own best set is at hand
// in two cases: a unique one must have come through the rules unharmed, and tables solve a narrow graph.
func checkKnown(t *testing.T, g graphtest.Known, k *Kernel) {
	t.Helper()
	var best bitset.Set
	switch {
	case k.Cut:
	case g.Unique:
		best = bitset.New(k.Graph.N())
		for v := range int32(k.Graph.N()) {
			if g.Set.Has(k.Origin(v)) {
				best.Add(v)
			}
		}
	case g.Narrow:
		if best = treedp.Within(k.Graph, treedp.MaxWidth, new(work.Meter), 1e10, 1<<28); best == nil {
			t.Fatal("the kernel is too wide for tables")
		}
	default:
		g.CheckBound(t, k.Gained+bound.NewCliques(k.Graph, 0).Pass(new(work.Meter)))
	}
	g.CheckKernel(t, k.Graph, k.Gained, k.Lift, best)
	if k.Halved {
		g.CheckBound(t, k.Gained+k.Graph.Total()/2)
	}
}

func TestEachRuleAloneKeepsAKnownOptimum(t *testing.T) {
	var applied [NumRules]int
	check := func(t *testing.T, g graphtest.Known) {
		for rule, name := range Names {
			t.Run(name, func(t *testing.T) {
				k := Run(g.Clone(), 1<<rule, new(work.Meter))
				if applied[rule] += k.Counts[rule].Applied; k.Graph.N() < g.N() || k.Halved {
					checkKnown(t, g, k)
				}
			})
		}
	}
	graphtest.Each(t, 600, check)
	graphtest.EachWithHubs(t, check)
	if rule := slices.Index(applied[:], 0); rule >= 0 && !testing.Short() {
		t.Errorf("the rule %s never applied", Names[rule])
	}
}

func TestRulesTogetherKeepAKnownOptimumWheneverTheyStop(t *testing.T) {
	for _, order := range []int{200, 2000} {
		graphtest.Each(t, order, func(t *testing.T, g graphtest.Known) {
			for _, large := range []bool{false, true} {
				checkKnown(t, g, runInStages(work.NewTeam(1), g.Clone(), All, large, new(work.Meter)))
				checkKnown(t, g, runInStages(work.NewTeam(1), g.Clone(), Rules(g.Rand.Uint64())&All, large, g.Moment(100*order)))
			}
		})
	}
}

// At this order sweeps and copies come in several pieces, and haste and the LP rule choose what to leave out.
func TestThreadsAndShortcutsKeepAKnownOptimum(t *testing.T) {
	graphtest.Each(t, 18_000, func(t *testing.T, g graphtest.Known) {
		team := work.NewTeam(3)
		checkKnown(t, g, runInStages(team, g.Clone(), All, true, new(work.Meter)))
		if g.W == nil {
			checkKnown(t, g, RunOn(team, g.Clone(), All|Haste, new(work.Meter)))
		} else {
			checkKnown(t, g, RunOn(team, g.Clone(), 1<<LP, new(work.Meter)))
		}
	}, graphtest.Unweighted, graphtest.Lopsided, graphtest.Huge)
}

// Only a kernel of largeOrder vertices is probed. The costly rules find nothing in a torus, and much among intervals.
func TestAProbedGraphKeepsAKnownOptimum(t *testing.T) {
	if testing.Short() {
		t.Skip("the graphs are large")
	}
	for name, weights := range map[string]graphtest.Weights{"subdivided": graphtest.Unweighted, "intervals": graphtest.Huge} {
		graphtest.Named(name).Run(t, sampleFrom+sampleFrom/16, weights, func(t *testing.T, g graphtest.Known) {
			k := RunOn(work.NewTeam(2), g.Clone(), All, new(work.Meter))
			checkKnown(t, g, k)
			if k.previous == nil || (k.Graph.N() >= largeOrder) != (name == "subdivided") {
				t.Errorf("%d vertices are left, or no stage came before the last", k.Graph.N())
			}
		})
	}
}

// Only a massive graph uses up the budgets for hubs or the stamps of the marks, so here they start nearly spent.
func TestSpentBudgetsKeepAKnownOptimum(t *testing.T) {
	graphtest.EachWithHubs(t, func(t *testing.T, g graphtest.Known) {
		r := newReducer(g.Clone(), All, work.NewTeam(1), new(work.Meter))
		little := func() budget { return budget(g.Rand.Below(10 * g.N())) }
		r.hubs, r.stamp = hubWork{folds: little(), copies: little(), scans: little()}, math.MaxUint32-uint32(g.Rand.Below(100))
		r.applyCheap()
		checkKnown(t, g, r.finish())
	})
}
