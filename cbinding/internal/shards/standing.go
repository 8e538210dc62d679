package shards

import (
	"maps"
	"math"
	"math/big"
	"slices"
	"time"

	"mincover/core"
)

// standing is what has been checked and proven so far. Only here does that become a
// bound, or the claim that an answer is optimal.
//
// No independent set weighs more than open - coverUnits*unit.
type standing struct {
	set        []bool // checked against every edge; replaced, never changed
	setWeight  *big.Float
	all        *big.Float // the weight of all vertices
	open       *big.Float // of those not known to be barred
	unit       float64
	coverUnits float64 // no cover of the vertices that are not barred has fewer

	stats map[string]float64
	trace []core.Point
}

// begin starts from the empty set, which needs no check.
func (s *Search) begin() {
	s.set, s.setWeight = make([]bool, s.n), exact(0)
	s.all, s.open = s.total(func(int) bool { return true }), s.openWeight()
	s.unit = unitFor(s.open, s.integers)
	s.stats = map[string]float64{"edges_gathered": 0, "rounds": 0, "passes": 0, "shards": float64(s.shards)}
	s.trace = []core.Point{s.point()}
}

// record makes a change to the standing.
func (s *Search) record(change func()) {
	s.mu.Lock()
	defer s.mu.Unlock()
	change()
	if p, last := s.point(), s.trace[len(s.trace)-1]; p.Best != last.Best || p.Bound != last.Bound {
		s.trace = append(s.trace, p)
	}
}

func (s *Search) count(name string, amount float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stats[name] += amount
}

// ceiling returns the weight that no independent set exceeds.
func (s *Search) ceiling() *big.Float {
	return minus(s.open, exact(0).Mul(exact(s.coverUnits), exact(s.unit)))
}

func (s *Search) point() core.Point {
	p := core.Point{Elapsed: time.Since(s.start), Best: nearest(s.setWeight), Bound: rounded(s.ceiling(), +1)}
	if s.opt.Problem == core.Cover {
		p.Best, p.Bound = nearest(minus(s.all, s.setWeight)), rounded(minus(s.all, s.ceiling()), -1)
	}
	return p
}

func (s *Search) proven() bool {
	gap := minus(s.ceiling(), s.setWeight)
	return gap.Sign() == 0 || !s.integers && nearest(gap) <= tolerance*math.Abs(s.point().Best)
}

func (s *Search) onTarget() bool {
	if s.opt.Target == nil {
		return false
	} else if s.opt.Problem == core.Cover {
		return s.point().Best <= *s.opt.Target
	}
	return s.point().Best >= *s.opt.Target
}

// Progress returns the weight and the bound so far, at no cost.
func (s *Search) Progress() *core.Point {
	s.mu.Lock()
	defer s.mu.Unlock()
	return new(s.trace[len(s.trace)-1])
}

// Best returns the result that stopping now would give.
func (s *Search) Best() (*core.Result, error) { return s.result(core.Stopped), nil }

func (s *Search) result(status core.Status) *core.Result {
	s.mu.Lock()
	defer s.mu.Unlock()
	p := s.point()
	if s.proven() {
		p.Bound, status = p.Best, core.Optimal
	}
	r := &core.Result{Problem: s.opt.Problem, Weight: p.Best, Bound: p.Bound, Optimal: status == core.Optimal,
		Status: status, Elapsed: p.Elapsed, Stats: maps.Clone(s.stats), Trace: append(slices.Clone(s.trace), p)}
	size := 0
	for _, in := range s.set {
		if in == (s.opt.Problem == core.IndependentSet) {
			size++
		}
	}
	r.Vertices = make([]int32, 0, size)
	for v, in := range s.set {
		if in == (s.opt.Problem == core.IndependentSet) {
			r.Vertices = append(r.Vertices, int32(v))
		}
	}
	return r
}
