package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/plateau"
	"mincover/core/internal/find/search"
)

// searching runs a local search that keeps to its own trajectory. On small hard graphs
// these beat the evolution, and which is best shows only by trying: whichever leads gets the time.
type searching struct {
	start      func() searcher
	searcher   searcher // nil until its first slice
	leastShare float64  // however far it trails
}

type searcher interface {
	Run(m *work.Meter, limit int64, goal int)
	Size() int
	Best() bitset.Set
}

func newNuMVC(g *csr.Graph, seed uint64) *searching {
	return &searching{leastShare: leastNuMVCShare, start: func() searcher {
		return search.NuMVC(g, bitset.New(g.N()), seed, numvcGamma, numvcRho)
	}}
}

func newPlateau(g *csr.Graph, seed uint64) *searching {
	return &searching{leastShare: leastPlateauShare, start: func() searcher { return plateau.New(g, seed) }}
}

func (s *searching) claim(p standing) claim {
	if s.searcher == nil {
		return claim{share: firstSearchShare, urgent: true}
	}
	return claim{share: shareWhenBehind(float64(p.weight)-float64(s.searcher.Size()), s.leastShare), urgent: true}
}

func (s *searching) run(p standing, ticks int64, m *work.Meter) finding {
	if s.searcher == nil {
		s.searcher = s.start()
	}
	s.searcher.Run(m, ticks, int(p.upper))
	return finding{set: s.searcher.Best(), upper: p.upper}
}
