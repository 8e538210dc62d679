package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/plateau"
	"mincover/core/internal/find/search"
	"mincover/core/internal/find/tabu"
)

// searching runs a local search that keeps to its own trajectory. On small hard graphs
// these beat the evolution, and which is best shows only by trying.
type searching struct {
	start    func() searcher
	searcher searcher // nil until its first slice
	reported int64    // the weight of the last set that it gave
}

func suitsPlateau(p *part) bool { return small(p) && dense(p.g) }

// suitsTabu leaves sparser graphs to the pool.
func suitsTabu(p *part) bool { return small(p) && veryDense(p.g) }

type searcher interface {
	Run(m *work.Meter, limit, goal int64)
	Weight() int64
	Best() bitset.Set
}

// counting makes a searcher of one that knows no weights.
type counting struct {
	countingSearch
}

type countingSearch interface {
	Run(m *work.Meter, limit int64, goal int)
	Size() int
	Best() bitset.Set
}

func (c counting) Run(m *work.Meter, limit, goal int64) { c.countingSearch.Run(m, limit, int(goal)) }

func (c counting) Weight() int64 { return int64(c.Size()) }

func newNuMVC(p *part, seed uint64) source {
	const gamma, rho = 0.5, 0.3 // its paper's values
	return &searching{start: func() searcher { return counting{search.NuMVC(p.g, bitset.New(p.g.N()), seed, gamma, rho)} }}
}

func newPlateau(p *part, seed uint64) source {
	return &searching{start: func() searcher { return counting{plateau.New(p.g, seed)} }}
}

func newTabu(p *part, seed uint64) source {
	return &searching{start: func() searcher { return tabu.New(p.g, seed) }}
}

func (s *searching) claim(standing) claim { return claim{share: evenShare} }

func (s *searching) run(p standing, ticks int64, m *work.Meter) finding {
	if s.searcher == nil {
		s.searcher = s.start()
	}
	s.searcher.Run(m, ticks, p.upper)
	if s.searcher.Weight() == s.reported {
		return finding{}
	}
	s.reported = s.searcher.Weight()
	return finding{own: s.searcher.Best()}
}
