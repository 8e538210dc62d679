package shards

import (
	"maps"
	"time"

	"mincover/core"
	"mincover/internal/claim"
	"mincover/internal/sum"
	"mincover/internal/system/memory"
)

// standing is what has been checked and proven so far. Only here does that become a
// bound, or the claim that an answer is optimal.
//
// No independent set weighs more than open - coverUnits*unit.
type standing struct {
	set        []bool // checked against every edge; replaced, never changed
	setWeight  sum.Exact
	all        sum.Exact // the weight of all vertices
	open       sum.Exact // of those not known to be barred
	unit       float64
	coverUnits float64 // no cover of the vertices that are not barred has fewer

	stats map[string]float64
	trace []core.Point
}

// begin starts from the empty set, which needs no check.
func (s *Search) begin() {
	s.set = memory.Make[bool](s.n)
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
		memory.Push(&s.trace, p)
	}
}

func (s *Search) count(name string, amount float64) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stats[name] += amount
}

// ceiling returns the weight that no independent set exceeds.
func (s *Search) ceiling() sum.Exact {
	ceiling := s.open
	ceiling.AddTimes(-s.unit, int64(s.coverUnits))
	return ceiling
}

// answerWeight returns the weight of the set, or of the cover that it leaves.
func (s *Search) answerWeight() sum.Exact {
	if s.opt.Problem == core.Cover {
		return s.all.Minus(s.setWeight)
	}
	return s.setWeight
}

func (s *Search) point() core.Point {
	p := core.Point{Elapsed: time.Since(s.start), Best: s.answerWeight().Nearest(), Bound: s.ceiling().Up()}
	if s.opt.Problem == core.Cover {
		p.Bound = s.all.Minus(s.ceiling()).Down()
	}
	return p
}

func (s *Search) proven() bool {
	return claim.Optimal(s.ceiling().Minus(s.setWeight).Up(), s.answerWeight().Nearest(), s.integers)
}

func (s *Search) onTarget() bool {
	return s.opt.Target != nil && claim.MeetsTarget(s.answerWeight(), *s.opt.Target, s.opt.Problem == core.Cover, s.integers)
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
		Status: status, Elapsed: p.Elapsed, Stats: maps.Clone(s.stats), Trace: memory.Append(memory.Clone(s.trace), p)}
	size := 0
	for _, in := range s.set {
		if in == (s.opt.Problem == core.IndependentSet) {
			size++
		}
	}
	r.Vertices = memory.Empty[int32](size)
	for v, in := range s.set {
		if in == (s.opt.Problem == core.IndependentSet) {
			memory.Push(&r.Vertices, int32(v))
		}
	}
	return r
}
