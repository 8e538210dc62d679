// Package auto is the default method: a schedule over the other techniques.
//
// It opens with a good set and a first bound (opening.go). Then it reduces the graph, and works on each component of the
// kernel, a part, in rounds until the part is proven (schedule.go, part.go). In a round, sources of sets and of bounds each
// get a share of the effort (effort.go). Each technique has a file, and techniques.go lists them.
// One that runs short of memory is dropped (shortage.go).
//
// proofs.go has every step from a solver's verdict to a bound, and a fault there is a wrong answer. The numbers
// at the top of the other files only share out the effort, and a fault in those only costs time.
//
// The work of a round is fixed in ticks and merged in a fixed order, so the number of
// threads changes nothing but the time.
package auto

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/anneal"
	"mincover/core/internal/shrink/reduce"
	"mincover/internal/system/memory"
)

// Config is what a run needs beside the graph.
type Config struct {
	Seed uint64
	Team *work.Team
	// Converge ends the run when it has stopped improving.
	Converge bool
	// Effort, unless 0, ends the run after about so many ticks.
	Effort int64
	// Opened is the ticks that Open has spent on the graph.
	Opened int64
	// Prove gives the provers most of the effort, and much more patience.
	Prove bool
	// Remote, if set, carries out the annealing of large components elsewhere.
	Remote Remote
	// Frugal does without the reductions, which hold two copies of the graph, and without all but the essential sources.
	Frugal bool

	// thorough is set for what struction or fixing has left. A good set exists by then, so the reductions need no haste.
	thorough bool
	// only, if not 0, holds the techniques to use, whether they suit the graph or not.
	// Tests set it, since a good search hides an unsound prover.
	only       techniques
	without    techniques
	experiment *Experiment
}

// inner returns the Config for a schedule that a source starts on what it has left of a part.
func (c Config) inner(seed uint64) Config {
	c.Seed, c.Opened, c.thorough, c.experiment = seed, 0, true, nil
	return c
}

// Remote prepares a graph for work elsewhere. The function that it returns runs
// plans as anneal would, adds their ticks to m, and returns nil if the run must end.
type Remote func(g *csr.Graph) func(plans []anneal.Plan, m *work.Meter) []bitset.Set

// Solve improves on the independent set start, which may be nil. It uses up g.
func Solve(g *csr.Graph, start bitset.Set, c Config, t track.Tracker, m *work.Meter) {
	total, began := g.Total(), m.Ticks
	c.join(m.Context())
	s := newSchedule(g, c, t, m)
	if m.Stopped() || t.Done() {
		return
	}
	defer t.Time("search")()
	defer s.close()
	s.begin(start, m)

	pace := newPace(total-s.kernel.Gained, s.effortSize(), c.Prove, m.Ticks)
	pace.follow(c.Opened)
	for !s.done() && !m.Stopped() {
		effortIsSpent := c.Effort > 0 && m.Ticks-began > c.Effort
		if effortIsSpent || c.Converge && pace.converged(m.Ticks, s.lower, s.closing()) {
			return
		}
		s.round(math.MaxInt64, m)
	}
}

// Reduce reduces g, using it up, and returns the kernel with its view of the tracker.
func Reduce(g *csr.Graph, rules reduce.Rules, team *work.Team, t track.Tracker, m *work.Meter) (*reduce.Kernel, track.Tracker) {
	defer t.Time("reduce")()
	bytes := 4 * int64(g.Size())
	k := reduce.RunOn(team, g, rules, m)
	*g = csr.Graph{}
	memory.Collect(bytes)
	t = t.Within(k.Gained, k.Lift)
	t.Offer(0, nil)
	if k.Cut {
		return k, t
	}
	t.Count("kernel_vertices", float64(k.Graph.N()))
	t.Count("kernel_edges", float64(k.Graph.Arcs()/2))
	t.Count("kernel_components", float64(len(k.Starts)-1))
	t.Bound(boundOfKernel(k, k.Graph))
	return k, t
}
