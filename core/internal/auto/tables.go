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
	g        *csr.Graph
	bounding *bounding
	seed     uint64

	decomposition *treedp.Decomposition
	decomposed    bool
	solver        *treedp.Solver // nil when it must start again
	prices        *bound.Prices  // the solver's, or nil
	pricesBound   int64
	bytes         int64 // that the solver started with
}

func newTables(p *part, seed uint64) source { return &tables{g: p.g, bounding: p.bounds, seed: seed} }

func (t *tables) claim(p standing) claim {
	if !t.decomposed {
		return claim{share: tableShare(p, decomposingShare), least: t.setUpTicks()}
	}
	if !mostlyNarrow(t.g, t.decomposition.Left()) {
		return claim{}
	}
	t.takeUpBetterMeans(p)
	share := regionTableShare
	if t.decomposition.Left() == 0 {
		share = wholeTableShare
	}
	switch {
	case t.solver == nil:
		return claim{share: tableShare(p, share)}
	case t.solver.Done():
		return claim{}
	case t.solver.Allowance() > largeTable:
		share *= largeTableFactor
	}
	return claim{share: tableShare(p, share), least: t.solver.Allowance()}
}

func (t *tables) setUpTicks() int64 {
	if t.decomposition != nil {
		return 0
	}
	return passesBeforeSetUp * int64(t.g.Size())
}

func (t *tables) takeUpBetterMeans(p standing) {
	prices, upper := t.bounding.bounder.Prices()
	betterPrices := prices != nil && (t.prices == nil || float64(upper-p.weight) < newPricesGap*float64(t.pricesBound-p.weight))
	moreRoom := t.solver != nil && t.solver.Done() && p.bytes > 2*t.bytes
	if t.solver == nil || betterPrices || moreRoom {
		t.solver = nil
		t.prices = prices
		t.pricesBound = upper
		t.bytes = p.bytes
	}
}

func (t *tables) run(p standing, ticks int64, m *work.Meter) finding {
	if t.decomposition == nil {
		t.decomposition = treedp.Decompose(t.g, treedp.MaxWidth, t.seed, m)
	}
	if !t.decomposed {
		t.decomposed = t.decomposition.Run(m, ticks)
		return finding{upper: p.upper}
	}
	if t.solver == nil {
		prices := t.prices
		if prices == nil {
			prices = bound.NoPrices(t.g)
		}
		t.solver = treedp.NewSolver(t.decomposition, prices, m)
	}
	set := t.solver.Run(m, ticks, p.weight, p.bytes)
	return finding{set: set, upper: t.solver.Upper()}
}
