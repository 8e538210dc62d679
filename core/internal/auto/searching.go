package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/plateau"
	"mincover/core/internal/find/search"
	"mincover/core/internal/find/tabu"
)

// searching runs a local search that keeps to its own trajectory. On small hard graphs
// these beat the evolution, and which is best shows only by trying: whichever leads gets the time.
type searching struct {
	start        func() searcher
	searcher     searcher // nil until its first slice
	leadingShare float64
	leastShare   float64 // however far it trails
	unit         float64 // the weight of a vertex, in which that is counted
}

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
	g := p.g
	return &searching{leadingShare: 1, leastShare: leastNuMVCShare, unit: 1, start: func() searcher {
		return counting{search.NuMVC(g, bitset.New(g.N()), seed, numvcGamma, numvcRho)}
	}}
}

func newPlateau(p *part, seed uint64) source {
	g := p.g
	return &searching{leadingShare: 1, leastShare: leastPlateauShare, unit: 1, start: func() searcher { return counting{plateau.New(g, seed)} }}
}

func newTabu(p *part, seed uint64) source {
	g := p.g
	return &searching{leadingShare: leadingTabuShare, leastShare: leastTabuShare, unit: meanWeight(g), start: func() searcher { return tabu.New(g, seed) }}
}

func (s *searching) claim(p standing) claim {
	if s.searcher == nil {
		return claim{share: firstSearchShare, urgent: true}
	}
	return claim{share: s.leadingShare * shareWhenBehind(float64(p.weight-s.searcher.Weight())/s.unit, s.leastShare), urgent: true}
}

func (s *searching) run(p standing, ticks int64, m *work.Meter) finding {
	if s.searcher == nil {
		s.searcher = s.start()
	}
	s.searcher.Run(m, ticks, p.upper)
	return finding{set: s.searcher.Best(), upper: p.upper}
}
