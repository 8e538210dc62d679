package auto

import (
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/exact"
)

// branching runs one of the exact solvers that search a tree. The tree is exponential
// in the gap that it must close, so they get real effort only on small or nearly proven parts.
type branching struct {
	g      *csr.Graph
	kind   exact.Kind
	prover *exact.Prover
	floor  int64 // the weight that the prover was started with
}

func newBranching(kind exact.Kind) func(*part, uint64) source {
	return func(p *part, _ uint64) source { return &branching{g: p.g, kind: kind} }
}

func (b *branching) claim(p standing) claim {
	if b.prover != nil && b.prover.Done() {
		return claim{}
	}
	c := claim{share: branchingShare(b.g, b.kind, float64(p.upper-p.weight)/meanWeight(b.g))}
	if p.prove {
		c.share = shareWhenProving(c.share)
	}
	if !p.stalled {
		c.share *= earlyProverFactor
	}
	if b.prover == nil {
		c.least = ticksBeforeBranching(b.g, b.kind)
	}
	return c
}

func (b *branching) run(p standing, ticks int64, m *work.Meter) finding {
	// Branch and reduce cannot take up a better floor in mid-search.
	if b.prover == nil || b.kind == exact.ByReducing && p.weight > b.floor {
		b.close()
		b.prover, b.floor = exact.New(b.g, b.kind, p.weight), p.weight
	}
	set := b.prover.Run(m, ticks, p.weight)
	return finding{set: set, upper: boundAfterSearch(b.g, p, set, b.prover.Proven())}
}

func (b *branching) close() {
	if b.prover != nil {
		b.prover.Close()
	}
}
