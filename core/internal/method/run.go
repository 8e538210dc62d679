package method

import (
	"fmt"

	"mincover/core/internal/auto"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/construct"
	"mincover/core/internal/find/search"
	"mincover/core/internal/prove/bound"
	"mincover/core/internal/shrink/reduce"
)

// Run is one use of a method.
type Run struct {
	*Settings
	Seed   uint64
	Team   *work.Team
	Remote auto.Remote
	// Reduce runs a paper's method on the kernel.
	Reduce bool
	// Converge ends the run when it has stopped improving.
	Converge bool
	// OwnStart says that the start is not the user's, so a paper's method builds its own.
	OwnStart bool
	// Frugal is that of auto.Config.
	Frugal bool

	opened int64 // the ticks of the last call of Open
}

// Scheduled reports whether the method is auto or exact, which reduce and bound by themselves.
func (s *Settings) Scheduled() bool { return s.Name == "auto" || s.Name == "exact" }

// Afterwards returns the largest swap of the climb that follows the method, or 0.
// A cover that is k-optimal in the kernel need not be in the graph, so it is climbed again.
func (r Run) Afterwards() int {
	if r.Name == "kswap" && r.Reduce {
		return r.count("k_max")
	}
	return r.count("kswap")
}

func (r Run) config() auto.Config {
	return auto.Config{Seed: r.Seed, Team: r.Team, Converge: r.Converge, Prove: r.Name == "exact", Remote: r.Remote, Frugal: r.Frugal, Opened: r.opened}
}

// Open returns the set that Solve should start from. A paper's method keeps the given one, which may be nil.
func (r *Run) Open(g *csr.View, start bitset.Set, t track.Tracker, m *work.Meter) bitset.Set {
	if !r.Scheduled() {
		return start
	}
	began := m.Ticks
	start = auto.Open(g, start, r.config(), t, m)
	r.opened = m.Ticks - began
	return start
}

// Solve improves on the independent set start, which may be nil. It may use up g.
func (r Run) Solve(g *csr.Graph, start bitset.Set, t track.Tracker, m *work.Meter) error {
	if r.Scheduled() {
		auto.Solve(g, start, r.config(), t, m)
		return nil
	}
	if g.Arcs() > search.MaxArcs {
		return fmt.Errorf("the method %s takes at most %d edges", r.Name, search.MaxArcs/2)
	}
	if r.Reduce {
		k, within := auto.Reduce(g, reduce.All, r.Team, t, m)
		g, t = k.Graph, within
		if start != nil {
			start = k.Project(start, g, 0)
		}
	}
	if m.Stopped() {
		return nil
	}
	known, knownWeight := start, t.Now().Lower
	if r.OwnStart {
		start = nil
	}
	first := r.construct(g, start, r.Seed, t, m)
	// The papers have no bound; a cheap one lets them end on easy graphs, and report a gap.
	if !t.Done() && !m.Stopped() {
		stop := t.Time("bound")
		t.Bound(bound.New(g, r.Seed).First(m, t.Now().Lower))
		stop()
	}
	defer t.Time("search")()
	if r.Name != "kswap" {
		r.searchAll(g, start, first, t, m)
		return nil
	}
	k := r.Climb(g, first.Set, r.count("k_max"), t, m)
	if r.OwnStart && t.Now().Lower == knownWeight { // the answer is still the known set, and k must speak of that
		k = r.Climb(g, known, r.count("k_max"), t, m)
	}
	if !r.Reduce {
		t.Count("k_optimal", float64(k))
	}
	return nil
}

// construct returns the first cover of one run.
func (r Run) construct(g *csr.Graph, given bitset.Set, seed uint64, t track.Tracker, m *work.Meter) (first construct.Start) {
	defer t.Time("construct")()
	switch how := r.values["start"]; {
	case given != nil:
		first.Set = given
	case how == "greedy":
		first = construct.ByName("max_gain", g, seed, m)
	default:
		first = construct.ByName(how, g, seed, m)
	}
	t.Offer(int64(first.Set.Count()), first.Set)
	if first.Optimal {
		t.Bound(int64(first.Set.Count()))
	}
	return first
}
