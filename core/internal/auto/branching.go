package auto

import (
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/exact"
)

// branching runs branch and bound. Its tree is exponential in the gap that it must close, so it
// gets real effort only on small or nearly proven parts.
type branching struct {
	g      *csr.Graph
	unit   float64 // the mean weight
	prover *exact.Prover
}

// The limits are where it stops finishing within a minute.
const (
	// It proves most graphs of the first order, and of the second those that are very dense or have a narrow gap.
	easyOrder, hardOrder = 300, 1500
	narrowGap            = 30 // mean weights
	// Components up to this order are tried for so many ticks before anything else.
	tinyOrder, tinyEffort = 128, 2_000_000
)

// solveIfTiny spares a tiny part the making of its sources.
func solveIfTiny(p *part, m *work.Meter) {
	if p.uses(tinySolver, p.g.N() <= tinyOrder) {
		set, ended := exact.Within(p.g, p.weight, m, tinyEffort)
		p.schedule.experiment.note(tinySolver, m.Ticks, set != nil, ended)
		p.schedule.publish(p, set, boundAfterSearch(p.g, p.standing(), set, ended))
	}
}

func fitsBits(p *part) bool { return p.g.N() <= exact.MaxBits }

func newBranching(p *part, _ uint64) source { return &branching{g: p.g, unit: meanWeight(p.g)} }

func (b *branching) claim(p standing) claim {
	n, c := b.g.N(), claim{share: slightShare}
	switch {
	case b.prover != nil && b.prover.Done():
		return claim{}
	case n <= easyOrder || n <= hardOrder && b.g.Arcs() > n*n/4:
		c.share = leadingShare
	case n <= hardOrder && float64(p.upper-p.weight) <= narrowGap*b.unit:
		c.share = fairShare
	}
	if b.prover == nil { // about the work before its first node
		c.least = int64(n * n)
	}
	return c
}

func (b *branching) run(p standing, ticks int64, m *work.Meter) finding {
	if b.prover == nil {
		b.prover = exact.New(b.g, p.weight)
	}
	set := b.prover.Run(m, ticks, p.weight)
	return finding{set: set, upper: new(boundAfterSearch(b.g, p, set, b.prover.Proven()))}
}

func (b *branching) close() {
	if b.prover != nil {
		b.prover.Close()
	}
}
