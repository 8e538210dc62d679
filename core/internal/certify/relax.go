package certify

import (
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
)

// relaxation is the best bound of a graph that needs no search.
type relaxation struct {
	g       *csr.Graph
	bounder *bound.Bounder
	best    argument
}

// newRelaxation starts with a cover by whole cliques, which takes one pass.
func newRelaxation(g *csr.Graph, m *work.Meter) *relaxation {
	r := &relaxation{g: g, bounder: bound.New(g, 0)}
	r.bounder.FirstCover(m)
	r.best = byCover(g, r.bounder.Cover())
	return r
}

func (r *relaxation) consider(a argument) {
	if a.limit < r.best.limit {
		r.best = a
	}
}

// improve lowers the bound until it meets goal, or m reaches the tick limit, or a turn closes less than one part in patience of the gap.
func (r *relaxation) improve(goal, patience int64, m *work.Meter, limit int64) {
	if r.best.limit > max(goal, int64(flowFloor*float64(r.g.Total()))) {
		if a, ended := byFlow(r.g, m); ended {
			r.consider(a)
		}
	}
	withCycles, last := false, r.g.Total()
	for turn, spent := firstTurn*int64(r.g.Size()), int64(0); r.best.limit > goal && m.Before(limit); turn = spent {
		start := m.Ticks
		reached := r.bounder.Improve(m, min(start+turn, limit), goal)
		spent += m.Ticks - start
		r.consider(byCover(r.g, r.bounder.Cover()))
		r.consider(byRows(r.bounder.PricedRows(m)))
		stalled := last-reached <= min((reached-goal)/patience, reached/leastPatience)
		if stalled && withCycles {
			return
		}
		if stalled {
			r.bounder.AllowCycles()
			withCycles = true
		}
		last = reached
	}
}
