package auto

import (
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
)

// bounding tightens the bound by the LP and by covers with cliques and odd cycles. It always gets a little
// effort, so that every answer has a gap; more while that gap shrinks; and much when a proof is near.
type bounding struct {
	bounder *bound.Bounder
	g       *csr.Graph
	best    int64 // its own
	// The ticks spent: in all, and when its bound last fell.
	spent, improved int64
	// Its bound is noted each time that its ticks have doubled, with how far it fell in between.
	notedAt, noted, fell int64
}

func newBounding(p *part, _ uint64) source { return p.bounds }

func (b *bounding) claim(p standing) claim {
	wanted := p.stalled && nearProof(b.g, p)
	falling := b.spent <= boundPatience*b.improved+boundPassesOnTrust*int64(b.g.Size())
	switch {
	case b.spent == 0:
		return claim{share: usualBoundShare, least: int64(b.g.Size()), urgent: true}
	case b.g.W == nil && largeAndCrowded(b.g) && p.upper < b.best: // the communities lead, and one pass will not catch up
		return claim{share: usualBoundShare, least: passesBehindCommunities * int64(b.g.Size())}
	case float64(b.spent) < boundQuota(b.g, b.fell, p)*float64(p.spent):
		return claim{share: catchingUpBoundShare}
	case wanted && falling:
		return claim{share: closingBoundShare}
	case firstPassesDue(b.g, b.spent, p):
		return claim{share: earlyBoundShare}
	case wanted || falling:
		return claim{share: usualBoundShare}
	}
	return claim{share: leastBoundShare}
}

// settled reports whether the linear program has had enough passes for its shares to mean something.
func (b *bounding) settled() bool { return b.spent > passesToSettle*int64(b.g.Size()) }

func (b *bounding) run(p standing, ticks int64, m *work.Meter) finding {
	var upper int64
	switch {
	case b.spent == 0 && b.g.W == nil:
		upper = b.bounder.First(m, p.weight)
	case b.spent == 0 && !largeAndCrowded(b.g): // on a large graph it would delay the linear program, which beats it
		upper = b.bounder.FirstCover(m)
	default:
		upper = b.bounder.Improve(m, ticks, p.weight)
	}
	b.spent += m.Ticks + 1
	own := upper
	if b.g.W != nil { // only the linear program can gain, and its progress counts even while it trails the first cover
		own = b.bounder.OfLinearProgram()
	}
	if b.best == 0 || own < b.best {
		b.improved, b.best = b.spent, own
	}
	if b.spent >= 2*b.notedAt {
		b.fell = b.noted - b.best
		b.notedAt, b.noted = b.spent, b.best
		if b.settled() && cliquesAreSpent(b.fell, b.best-p.weight) {
			b.bounder.AllowCycles()
		}
	}
	return finding{upper: upper}
}
