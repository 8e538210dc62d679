// Package auto is the default method: a schedule over the other techniques.
//
// It reduces the graph, and then works on each component of the kernel in rounds
// until the component is proven. In a round, searches improve the set (evolve.go,
// plans.go, settle.go, narrow.go) while bounds and provers close the gap (sources.go),
// each by its share of the effort (part.go). The work of a round is fixed in ticks and
// merged in a fixed order, so the number of threads changes nothing but the time.
package auto

import (
	"math"
	"slices"
	"sync"

	"mincover/core/internal/anneal"
	"mincover/core/internal/bitset"
	"mincover/core/internal/csr"
	"mincover/core/internal/reduce"
	"mincover/core/internal/rng"
	"mincover/core/internal/track"
	"mincover/core/internal/work"
	"mincover/internal/memory"
)

// Config is what a run needs beside the graph.
type Config struct {
	Seed uint64
	Team *work.Team
	// Converge ends the run when it has stopped improving.
	Converge bool
	// Prove gives the provers most of the effort, and much more patience.
	Prove bool
	// Remote, if set, carries out the annealing of large components elsewhere.
	Remote Remote
}

// Remote prepares a graph for work elsewhere. The function that it returns runs
// plans as anneal would, adds their ticks to m, and returns nil if the run must end.
type Remote func(g *csr.Graph) func(plans []anneal.Plan, m *work.Meter) []bitset.Set

const (
	firstRound   = 1e6 // ticks
	longestRound = 5e7
	roundGrowth  = 1.25
)

// solver is one run.
type solver struct {
	Config
	t      track.Tracker
	kernel *reduce.Kernel
	parts  []*part

	mu           sync.Mutex // guards the parts' best sets, and these sums over them
	lower, upper int64
}

// Solve improves on the independent set start, which may be nil. It uses up g.
func Solve(g *csr.Graph, start bitset.Set, c Config, t track.Tracker, m *work.Meter) {
	total := g.Total()
	s := &solver{Config: c}
	s.kernel, s.t = Reduce(g, t, m)
	if m.Stopped() || t.Done() {
		return
	}
	defer t.Time("search")()
	s.begin(start, m)
	defer s.end()

	open := slices.Clone(s.parts)
	pace := newPace(total-s.kernel.Gained, sizeOf(open), c.Prove, m.Ticks)
	for budget := firstRound; ; budget = min(budget*roundGrowth, longestRound) {
		open = slices.DeleteFunc(open, (*part).proven)
		if len(open) == 0 || t.Done() || m.Stopped() || pace.settled(m.Ticks, s.lower) && c.Converge {
			return
		}
		perUnit := budget / float64(sizeOf(open))
		c.Team.Metered(len(open), m, func(i int, m *work.Meter) {
			open[i].round(int64(math.Ceil(perUnit*float64(open[i].g.Size()))), m)
		})
	}
}

// Reduce reduces g, using it up, and returns the kernel with its view of the tracker.
func Reduce(g *csr.Graph, t track.Tracker, m *work.Meter) (*reduce.Kernel, track.Tracker) {
	defer t.Time("reduce")()
	bytes := 4 * int64(g.Size())
	k := reduce.Run(g, reduce.All, m)
	*g = csr.Graph{}
	memory.Collect(bytes)
	t = t.Within(k.Gained, k.Lift)
	if t.Offer(0, nil); k.Cut {
		return k, t
	}
	t.Count("kernel_vertices", float64(k.Graph.N()))
	t.Count("kernel_edges", float64(k.Graph.Arcs()/2))
	t.Count("kernel_components", float64(len(k.Starts)-1))
	t.Bound(firstBound(k, k.Graph))
	return k, t
}

// firstBound returns what the reductions have proven of the kernel, or of a component of it.
func firstBound(k *reduce.Kernel, g *csr.Graph) int64 {
	if k.Halved {
		return g.Total() / 2
	}
	return g.Total()
}

// begin gives each component a first set and a first bound, which settles the small ones.
func (s *solver) begin(start bitset.Set, m *work.Meter) {
	for c, g := range s.kernel.Split() {
		s.parts = append(s.parts, &part{solver: s, g: g, first: s.kernel.Starts[c], seed: rng.Derive(s.Seed, c), upper: firstBound(s.kernel, g)})
		s.upper += s.parts[c].upper
	}
	s.Team.Metered(len(s.parts), m, func(c int, m *work.Meter) { s.parts[c].begin(start, m) })
}

func (s *solver) end() {
	for _, p := range s.parts {
		p.close()
	}
}

// publish records a set (if not nil) and a bound for a part, where they are better.
func (s *solver) publish(p *part, set bitset.Set, upper int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if set != nil {
		if weight := p.g.WeightOf(set); weight > p.weight {
			s.lower += weight - p.weight
			p.best, p.weight = set, weight
			s.t.OfferLater(s.lower, s.assemble)
		}
	}
	if upper < p.upper {
		s.upper += upper - p.upper
		p.upper = upper
		s.t.Bound(s.upper)
	}
}

// assemble returns the parts' best sets as one set of the kernel.
func (s *solver) assemble() bitset.Set {
	s.mu.Lock()
	defer s.mu.Unlock()
	whole := bitset.New(int(s.kernel.Starts[len(s.parts)]))
	for _, p := range s.parts {
		for v := range p.best.All() {
			whole.Add(p.first + v)
		}
	}
	return whole
}

func sizeOf(parts []*part) (size int) {
	for _, p := range parts {
		size += p.g.Size()
	}
	return size
}
