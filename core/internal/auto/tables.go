package auto

import (
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
	"mincover/core/internal/prove/treedp"
)

// tables solves a narrow part by dynamic programming, and bounds a wide one by its narrow regions.
// Better prices and more memory both let it get further, so it starts again when it has much more of either.
type tables struct {
	g    *csr.Graph
	seed uint64

	decomposition *treedp.Decomposition
	decomposed    bool
	solver        *treedp.Solver // nil until it has begun
	prices        *bound.Prices  // the solver's, or nil
	pricesBound   int64
	bytes         int64 // that the solver started with
}

const (
	// The memory for all tables of the input's parts.
	tableBytes = 1 << 30
	// Once a table takes this many ticks, the end is in doubt.
	largeTable = 1 << 28
	// Tables start again when new prices leave at most this part of the gap.
	newPricesGap = 0.75
)

func newTables(p *part, seed uint64) source { return &tables{g: p.g, seed: seed} }

func (t *tables) claim(p standing) claim {
	switch {
	case t.decomposition == nil:
		return claim{share: fairShare, least: passes(t.g, passesBeforeSetUp)}
	case !t.decomposed:
		return claim{share: fairShare}
	case 4*t.decomposition.Left() > t.g.N(): // too much of the part is wide
		return claim{}
	}
	c := claim{share: fairShare}
	if !t.mustStart(p) {
		if t.solver.Done() {
			return claim{}
		}
		c.least = t.solver.Allowance()
	}
	if t.decomposition.Left() == 0 && c.least <= largeTable {
		c.share = leadingShare
	}
	return c
}

// mustStart reports whether there is no solver yet, or a new one would have far better means.
func (t *tables) mustStart(p standing) bool {
	if t.solver == nil || t.solver.Done() && p.bytes > 2*t.bytes {
		return true
	}
	r := p.relaxation
	return r != nil && r.prices != nil && (t.prices == nil || float64(r.pricesBound-p.weight) < newPricesGap*float64(t.pricesBound-p.weight))
}

func (t *tables) run(p standing, ticks int64, m *work.Meter) finding {
	if t.decomposition == nil {
		t.decomposition = treedp.Decompose(t.g, treedp.MaxWidth, t.seed, m)
	}
	if !t.decomposed {
		t.decomposed = t.decomposition.Run(m, ticks)
		return finding{}
	}
	if t.mustStart(p) {
		t.solver, t.bytes = nil, p.bytes
		prices := bound.NoPrices(t.g)
		if r := p.relaxation; r != nil && r.prices != nil {
			prices, t.prices, t.pricesBound = r.prices, r.prices, r.pricesBound
		}
		t.solver = treedp.NewSolver(t.decomposition, prices, m)
	}
	set := t.solver.Run(m, ticks, p.weight, p.bytes)
	return finding{set: set, upper: new(t.solver.Upper())}
}
