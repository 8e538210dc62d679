package auto

import (
	"math"
	"slices"
	"sync"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/shrink/reduce"
	"mincover/internal/system/memory"
)

// schedule is the work on one graph: the input, or what struction has made of a part.
//
//	lower == the sum of the parts' weights, and upper == the sum of their bounds
type schedule struct {
	Config
	t      track.Tracker
	kernel *reduce.Kernel
	parts  []*part
	open   []*part // those that are not finished
	budget float64 // the ticks of the last round
	bytes  int64   // for the tables of all open parts

	mu           sync.Mutex // guards the parts' best sets, and these sums
	lower, upper int64
}

// newSchedule reduces g, and uses it up.
func newSchedule(g *csr.Graph, c Config, t track.Tracker, m *work.Meter) *schedule {
	s, rules := &schedule{Config: c, bytes: tableBytes}, reduce.All
	if c.Frugal {
		s.kernel = reduce.Skip(g)
		s.t = t.Within(0, s.kernel.Lift)
		return s
	}
	if !c.uses(reductions, true) {
		rules = 0
	} else if !c.Prove && !c.thorough {
		rules |= reduce.Haste
	}
	began, order := m.Ticks, g.N()
	s.kernel, s.t = Reduce(g, rules, c.Team, t, m)
	c.experiment.note(reductions, m.Ticks-began, s.kernel.Graph.N() < order, s.kernel.Halved)
	return s
}

// begin gives each component a first set and a first bound, and solves the tiny ones.
func (s *schedule) begin(start bitset.Set, m *work.Meter) {
	size := float64(s.kernel.Graph.Size())
	for c, g := range s.kernel.Split() {
		p := &part{schedule: s, g: g, first: s.kernel.Starts[c], seed: rng.Derive(s.Seed, c), upper: boundOfKernel(s.kernel, g)}
		p.spent = int64(float64(s.Opened) * float64(g.Size()) / size)
		p.improved = p.spent
		if s.Frugal {
			p.lacking = extras
		}
		s.parts, s.upper = memory.Append(s.parts, p), s.upper+p.upper
	}
	if !s.kernel.Cut {
		s.t.Bound(s.upper) // each part's bound is rounded down, so their sum can be below the kernel's
	}
	s.Team.Metered(len(s.parts), m, func(c int, m *work.Meter) { s.parts[c].begin(start, m) })
	s.open = slices.DeleteFunc(memory.Clone(s.parts), (*part).finished)
}

// Rounds are short at first, for an early answer, and then long enough to keep threads busy.
const firstRound, longestRound, roundGrowth = 1e6, 5e7, 1.25 // ticks, and their factor

// round shares at most so many ticks among the open parts, by their sizes.
func (s *schedule) round(most int64, m *work.Meter) {
	s.budget = min(max(s.budget*roundGrowth, firstRound), longestRound)
	budget := min(s.budget, max(float64(most), firstRound))
	size := float64(s.openSize())
	s.Team.Metered(len(s.open), m, func(i int, m *work.Meter) {
		share := float64(s.open[i].g.Size()) / size
		s.open[i].round(int64(math.Ceil(share*budget)), int64(share*float64(s.bytes)), m)
	})
	s.open = slices.DeleteFunc(s.open, (*part).finished)
}

func (s *schedule) done() bool { return len(s.open) == 0 || s.t.Done() }

// closing reports whether some part is making quick progress towards a proof.
func (s *schedule) closing() bool { return slices.ContainsFunc(s.open, (*part).closing) }

func (s *schedule) openSize() (size int) {
	for _, p := range s.open {
		size += p.g.Size()
	}
	return size
}

// effortSize is openSize for judging how much effort the parts deserve.
func (s *schedule) effortSize() (size int) {
	for _, p := range s.open {
		if largeAndCrowded(p.g.View()) {
			size += p.g.Size() / thinnedEffortOneIn
		} else {
			size += p.g.Size()
		}
	}
	return size
}

func (s *schedule) close() {
	for _, p := range s.parts {
		p.close()
	}
}

// publish records a set (if not nil) and a bound for a part, unless they are worse.
func (s *schedule) publish(p *part, set bitset.Set, upper int64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if set != nil {
		if weight := p.g.WeightOf(set); weight >= p.weight {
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
func (s *schedule) assemble() bitset.Set {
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
