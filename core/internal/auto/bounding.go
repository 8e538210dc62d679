package auto

import (
	"math"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
	"mincover/internal/system/memory"
)

// bounding tightens the bound by the LP and by covers with cliques and odd cycles. It always gets some
// effort, so that every answer has a gap, and more as the run goes on, since the set settles long before the bound does.
type bounding struct {
	bounder *bound.Bounder
	g       *csr.Graph
	spent   int64
	own     int64 // its bound
	latest  relaxation
	// Its own bound is noted each time that its ticks have doubled.
	notedAt, noted int64
	isSpent        bool
}

// relaxation is what bounding has found, for the sources that build on it. It never changes.
type relaxation struct {
	// Without weights: a cover by whole cliques, as the clique of each vertex, and their number.
	cover   []int32
	cliques int64
	// The best prices of a fractional cover by cliques, or nil, and their bound.
	prices      *bound.Prices
	pricesBound int64
	// The LP's value of each vertex. It is nil until the LP has had enough passes for that to mean something.
	values []float32
	spent  int64 // the ticks behind the values
}

const (
	// Its share grows with the root of the part's ticks. It is as much as the finders' after so many, and so many passes.
	ticksToEvenBound, passesToEvenBound = 3e10, 4000
	// It has twice that once the set has stalled, if the gap is below this part of the set's weight.
	nearProof      = 0.04
	passesToSettle = 150
	// Odd cycles gain more than cliques once a doubling of its ticks has taken less than one part in so many off the gap.
	// Below the second part, it backs off.
	cliquesSpentOneIn, boundSpentOneIn = 8, 100
)

func newBounding(p *part, seed uint64) source {
	b := &bounding{bounder: bound.New(p.g, seed), g: p.g}
	b.bounder.UseTeam(p.schedule.Team)
	return b
}

func (b *bounding) claim(p standing) claim {
	if b.spent == 0 {
		return claim{share: fairShare, least: passes(b.g, passesBeforeSetUp), exempt: true}
	}
	if b.g.W == nil && largeAndCrowded(b.g.View()) && p.upper < b.own { // the communities lead, and a few passes will not catch up
		return claim{share: leastShare, least: passes(b.g, passesOfGeneration), exempt: true}
	}
	share := math.Sqrt(float64(p.spent) / float64(ticksToEvenBound+passes(b.g, passesToEvenBound)))
	if p.stalled && float64(p.upper-p.weight) < nearProof*float64(p.weight) {
		share *= 2
	} else if b.isSpent {
		share *= leastBackOff
	}
	return claim{share: min(share, evenShare), exempt: true}
}

func (b *bounding) run(p standing, ticks int64, m *work.Meter) finding {
	var upper int64
	switch {
	case b.spent == 0 && b.g.W == nil:
		upper = b.bounder.First(m, p.weight)
	case b.spent == 0 && !largeAndCrowded(b.g.View()): // on a large graph it would delay the linear program, which beats it
		upper = b.bounder.FirstCover(m)
	default:
		upper = b.bounder.Improve(m, ticks, p.weight)
	}
	b.spent += m.Ticks + 1
	b.own = upper
	own := upper
	if b.g.W != nil { // only the linear program can gain, and its progress counts even while it trails the first cover
		own = b.bounder.OfLinearProgram()
	}
	settled := b.spent > passes(b.g, passesToSettle)
	if b.spent >= 2*b.notedAt {
		fell, gap := b.noted-own, own-p.weight
		b.isSpent = settled && fell <= gap/boundSpentOneIn
		if settled && fell < gap/cliquesSpentOneIn {
			b.bounder.AllowCycles()
		}
		b.notedAt, b.noted = b.spent, own
	}
	return finding{upper: &upper, relaxation: b.relaxation(settled)}
}

func (b *bounding) relaxation(settled bool) *relaxation {
	r := &b.latest
	if b.g.W == nil && (r.cover == nil || b.bounder.Cliques() < r.cliques) {
		r.cover, r.cliques = b.bounder.Cover(), b.bounder.Cliques()
	}
	r.prices, r.pricesBound = b.bounder.Prices()
	if settled && b.spent > r.spent+passes(b.g, passesBetweenFixings) {
		r.values, r.spent = memory.Clone(b.bounder.Shares()), b.spent
	}
	return new(*r)
}
