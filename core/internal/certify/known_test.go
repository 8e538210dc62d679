package certify

import (
	"io"
	"testing"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

// These tests need no checker, since the optimum is known.

func TestEachArgumentStaysAboveAKnownOptimum(t *testing.T) {
	searched := 0
	for _, order := range []int{200, 1000} {
		graphtest.Each(t, order, func(t *testing.T, g graphtest.Known) {
			m := new(work.Meter)
			flow, _ := byFlow(g.Graph, m)
			g.CheckBound(t, flow.limit)
			r := newRelaxation(g.Graph, m)
			r.improve(g.Best-1, nodePatience, m, m.Ticks+2e6)
			g.CheckBound(t, r.best.limit)
			if g.W == nil {
				cores, _ := (&search{m: m, limit: m.Ticks + 2e7}).learn(r, g.Set, g.Best-1)
				g.CheckBound(t, cores.limit)
			}
			// With a member of the best set as the branch, the side that takes it must reach the optimum.
			if found, ended := (&search{m: m, limit: m.Ticks + 5e6}).branch(g.Graph, g.Set.First(), g.Best-1); ended {
				searched++
				g.CheckBound(t, found.limit)
			}
		})
	}
	if searched < graphtest.Scaled(30) {
		t.Errorf("only %d searches ended", searched)
	}
}

func TestACertificateStaysAboveAKnownOptimumWheneverItStops(t *testing.T) {
	proofs := 0
	graphtest.Each(t, 400, func(t *testing.T, g graphtest.Known) {
		in := Input{Problem: problemOf(g.Graph), Set: g.JustBelow()}
		if in.Set == nil {
			in.Set = g.Set
		}
		for _, m := range []*work.Meter{work.StopAfter(20_000), g.Moment(20_000)} {
			lower, _, err := Run(io.Discard, in, m, new(work.Meter))
			if err != nil {
				t.Fatal(err)
			}
			if g.CheckBound(t, g.Total()-lower); g.Total()-lower == g.Best {
				proofs++
			}
		}
	})
	if proofs < graphtest.Scaled(20) {
		t.Errorf("only %d proofs", proofs)
	}
}
