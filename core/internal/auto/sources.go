package auto

import (
	"math"

	"mincover/core/internal/bitset"
	"mincover/core/internal/bound"
	"mincover/core/internal/csr"
	"mincover/core/internal/exact"
	"mincover/core/internal/rng"
	"mincover/core/internal/search"
	"mincover/core/internal/transversal"
	"mincover/core/internal/work"
)

const (
	// NuMVC reads every vertex in each step, and gains nothing on larger kernels.
	numvcOrder = 6000
	// Branch and reduce is hopeless on larger kernels, unless a proof is all that is asked.
	reducingOrder = 5000
	// Clause learning takes some hundred bytes a vertex.
	attainingOrder = 200_000
)

// sourcesFor returns the techniques that suit a part.
func sourcesFor(p *part) []source {
	g, n := p.g, p.g.N()
	evolution := &evolution{g: g, team: p.solver.Team, seed: rng.Derive(p.seed, 0)}
	if p.solver.Remote != nil {
		evolution.remote = p.solver.Remote(g)
	}
	bounding := &bounding{bounder: bound.New(g, p.seed), g: g}
	sources := []source{&evolving{evolution: evolution, narrowing: narrowing{held: bitset.New(n)}, part: p}, bounding}
	if g.W == nil && n <= attainingOrder {
		sources = append(sources, &attaining{bounding: bounding, seed: p.seed})
	}
	dense := g.Arcs() > n*n/25
	if g.W == nil && n <= numvcOrder {
		for i := range 2 {
			sources = append(sources, &searching{least: 1.0 / 256, start: func(set bitset.Set) searcher {
				return search.NuMVC(g, set, rng.Derive(p.seed, 1+i), 0.5, 0.3)
			}})
		}
		if dense {
			sources = append(sources, &searching{least: 1.0 / 4, start: func(bitset.Set) searcher {
				return search.NewPlateau(g, rng.Derive(p.seed, 3))
			}})
		}
	}
	if n <= exact.MaxBits {
		sources = append(sources, &proving{g: g, kind: exact.ByDegree}, &proving{g: g, kind: exact.ByCliques})
	}
	if !dense && n > tinyOrder && (n <= reducingOrder || p.solver.Prove) {
		sources = append(sources, &proving{g: g, kind: exact.ByReducing})
	}
	return sources
}

// behind is the share of a search whose own best trails the part's by some vertices.
func behind(vertices, least float64) float64 { return max(math.Pow(4, -vertices), least) }

func meanWeight(g *csr.Graph) float64 { return float64(g.Total()) / float64(g.N()) }

// evolving runs the evolution, one generation at a time.
type evolving struct {
	*evolution
	narrowing narrowing
	part      *part
	weight    int64 // the best that it has found unaided
}

func (e *evolving) share(p standing) float64 {
	if e.g.W != nil || e.g.N() > numvcOrder || e.generations < 4 {
		return 1
	}
	return behind(float64(p.weight-e.weight), 1.0/8)
}

func (e *evolving) run(p standing, _ int64, m *work.Meter) (bitset.Set, int64) {
	if e.best == nil || p.weight > e.g.WeightOf(e.best) {
		e.best = p.best
	}
	before := e.g.WeightOf(e.best)
	report := func(set bitset.Set) { e.part.solver.publish(e.part, set, p.upper) }
	e.generation(m, report)
	if set := e.narrowing.follow(e.evolution, m.Ticks, m); set != nil {
		e.absorb([]bitset.Set{set}, m)
		report(e.best)
	}
	e.part.solver.t.Count("generations", 1)
	if after := e.g.WeightOf(e.best); after > before {
		e.weight = after
	}
	for _, set := range e.pool[min(e.followers(), len(e.pool)):] {
		e.weight = max(e.weight, e.g.WeightOf(set))
	}
	return nil, p.upper
}

type searcher interface {
	Run(m *work.Meter, limit int64, goal int)
	Size() int
	Best() bitset.Set
}

// searching runs a local search that keeps to its own trajectory.
type searching struct {
	start func(bitset.Set) searcher
	searcher
	least float64 // its share however far it trails
}

func (s *searching) share(p standing) float64 {
	if s.searcher == nil {
		return 1.0 / 8
	}
	return behind(float64(p.weight)-float64(s.Size()), s.least)
}

func (s *searching) run(p standing, ticks int64, m *work.Meter) (bitset.Set, int64) {
	if s.searcher == nil {
		s.searcher = s.start(make(bitset.Set, len(p.best)))
	}
	s.Run(m, ticks, int(p.upper))
	return s.Best(), p.upper
}

// bounding tightens the bound.
type bounding struct {
	bounder *bound.Bounder
	g       *csr.Graph
	// The ticks spent: in all, and when the bound last fell.
	spent, improved int64
	last            int64 // its own best
}

func (b *bounding) share(p standing) float64 {
	near := float64(p.upper-p.weight) < 0.03*float64(p.weight)+2*meanWeight(b.g)
	switch fresh := b.spent <= 4*b.improved+200*int64(b.g.Size()); {
	case near && fresh && p.stalled:
		return 1.0 / 2
	case near && p.stalled || fresh:
		return 1.0 / 25
	}
	return 1.0 / 100
}

func (b *bounding) run(p standing, ticks int64, m *work.Meter) (_ bitset.Set, upper int64) {
	if b.spent == 0 {
		upper = b.bounder.First(m, p.weight)
	} else {
		upper = b.bounder.Improve(m, ticks, p.weight)
	}
	if b.spent += m.Ticks + 1; b.last == 0 || upper < b.last {
		b.improved, b.last = b.spent, upper
	}
	return nil, upper
}

// attaining looks for a set that attains the bound of a clique cover.
type attaining struct {
	bounding *bounding
	cover    []int32
	cliques  int64
	solver   *transversal.Solver
	walk     *transversal.Walk // nil where it does not pay
	seed     uint64
}

// share also takes up a better cover, since only between rounds is the bounder at rest.
func (a *attaining) share(p standing) float64 {
	if a.bounding.spent == 0 {
		return 0
	}
	if a.cliques != p.upper && a.bounding.bounder.Cliques() == p.upper {
		a.cover, a.cliques, a.solver = a.bounding.bounder.Cover(), p.upper, nil
	}
	switch gap := float64(p.upper - p.weight); {
	case a.cliques != p.upper || gap > 0.02*float64(p.weight)+2:
		return 0
	case !p.stalled:
		return 1.0 / 16
	case a.bounding.g.Arcs() > 30*a.bounding.g.N(): // large cliques make long clauses, which teach little
		return 1.0 / 64
	case a.walk != nil:
		return 2
	}
	return 1
}

func (a *attaining) run(p standing, ticks int64, m *work.Meter) (bitset.Set, int64) {
	if a.solver == nil {
		a.solver = transversal.New(a.bounding.g, a.cover, p.best)
		a.walk = transversal.NewWalk(a.bounding.g, a.cover, a.seed)
	}
	if a.walk != nil {
		if set := a.walk.Run(m, ticks*7/8); set != nil {
			return set, p.upper
		}
	}
	set, refuted := a.solver.Run(m, ticks)
	if refuted {
		return nil, a.cliques - 1
	}
	return set, p.upper
}

// proving runs an exact solver.
type proving struct {
	g      *csr.Graph
	kind   exact.Kind
	prover *exact.Prover
	floor  int64 // the weight that the prover was started with
}

// setUp estimates the ticks before the first node, which the prover must earn in advance.
func (s *proving) setUp() int64 {
	n, size := int64(s.g.N()), int64(s.g.Size())
	return [...]int64{exact.ByDegree: n * n / 2, exact.ByCliques: 200 * size, exact.ByReducing: 20 * size}[s.kind]
}

func (s *proving) share(p standing) (share float64) {
	// The size of a search tree is exponential in the gap that it must close.
	n, gap := s.g.N(), float64(p.upper-p.weight)/meanWeight(s.g)
	switch {
	case s.prover != nil && s.prover.Done():
		return 0
	case s.kind == exact.ByDegree && (n <= 300 || n <= 1100 && s.g.Arcs() > n*n/4):
		share = 4
	case s.kind == exact.ByDegree && n <= 1500 && gap <= 30:
		share = 1.0 / 2
	case s.kind == exact.ByCliques && gap <= 3 && n <= 1000:
		share = 1.0 / 4
	case s.kind == exact.ByReducing && gap <= 30 && (s.g.Arcs() < 6*n || s.g.W != nil):
		share = 1.0 / 2
	default:
		share = 1.0 / 128
	}
	if p.prove {
		share = 4*share + 0.25
	}
	if !p.stalled {
		share /= 8
	}
	return share
}

func (s *proving) run(p standing, ticks int64, m *work.Meter) (bitset.Set, int64) {
	// Branch and reduce cannot take up a better floor in mid-search.
	if s.prover == nil || s.kind == exact.ByReducing && p.weight > s.floor {
		s.close()
		s.prover, s.floor = exact.New(s.g, s.kind, p.weight), p.weight
	}
	set := s.prover.Run(m, ticks, p.weight)
	switch {
	case !s.prover.Proven():
		return set, p.upper
	case set == nil:
		return nil, p.weight
	}
	return set, max(p.weight, s.g.WeightOf(set))
}

func (s *proving) close() {
	if s.prover != nil {
		s.prover.Close()
	}
}
