package auto

import (
	"math"

	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Sharing out the effort. There are two rules, and neither can make an answer wrong.
//
// A finder, which looks for sets, is judged by what it has lately gained for a tick, alone or after combining. The finders
// have the share 1 together, and divide it in proportion to that and to their claims, with a floor. Late in a run gains are rare, so a
// finder is also credited with a hope: a small gain if its own set is as good as the best, and ever less the farther that trails.
//
// A prover pays all at once or not at all, so its past says little. It has the fixed share that it claims. That is lowered
// while the part is young, since an early set is worth more, and it backs off while the prover does not lower the bound.

const (
	// Gains and ticks fade with this power of the part's age.
	fading = 3
	// The hope of a finder that is level with the best, in units, and its factor for each unit that it trails.
	hope, hopeWhenBehind = 0.5, 1.0 / 4
	// A unit is one vertex, or one part in so many of the mean weight.
	unitsInMeanWeight = 10
	// The floor.
	leastShare = 1.0 / 32

	// A part is young until it has had so many ticks for each vertex.
	youthTicks = 15_000
	// A prover is trusted for so many ticks, and for as long again as it took to lower the bound last.
	// Then its share falls, down to this factor. The same holds it back while the set still improves, since it would
	// only have to beat a floor that is too low.
	ticksOnTrust, leastBackOff = 1e9, 1.0 / 4
)

// The shares that sources claim, by their prospects.
const slightShare, fairShare, evenShare, leadingShare, overwhelmingShare = 1.0 / 64, 1.0 / 8, 1, 4, 16

// account holds a source's record, and the ticks that it may spend. A source that overruns, as one
// does whose steps are long, waits until it has earned the difference.
type account struct {
	source
	*technique
	credit  int64
	refused bool // it has run short of memory, and must not be used again

	// For a finder: whether it has given a set, the weight of the best that was its own, and its faded gains and ticks.
	tried       bool
	own         int64
	gain, ticks float64
	judgedAt    int64 // the value of spent up to which those ticks go
	// Its ticks: in all, and when it last lowered the bound.
	spent, paidAt int64
}

// try calls f, which uses the source.
func (a *account) try(f func()) { a.refused = memory.Try(f) != nil }

// close frees a source that has paused in mid-work.
func (a *account) close() {
	if paused, ok := a.source.(interface{ close() }); ok {
		paused.close()
	}
}

// book records a run that has taken the part from before to a set and a bound.
func (a *account) book(before standing, weight, upper, ticks int64, midway bool) {
	a.credit = min(a.credit-ticks, 0)
	a.gain += float64(weight - before.weight)
	a.spent += ticks
	if !midway {
		a.ticks += float64(a.spent - a.judgedAt)
		a.judgedAt = a.spent
	}
	if upper < before.upper {
		a.paidAt = a.spent
	}
}

// fade lowers the weight of the past, after the part has aged from one count of ticks to another.
func (a *account) fade(from, to int64) {
	factor := math.Pow(float64(from+1)/float64(to+1), fading)
	a.gain *= factor
	a.ticks *= factor
}

// rate returns what a finder is expected to gain for a tick, in units.
func (a *account) rate(p standing, unit float64) float64 {
	behind := 0.0
	if a.own > 0 {
		behind = float64(p.weight-a.own) / unit
	}
	return (a.gain/unit + float64(hope*math.Pow(hopeWhenBehind, behind))) / (a.ticks + 1)
}

// proverShare applies the rule for provers to a claim.
func (p *part) proverShare(a *account, c claim, now standing) float64 {
	switch {
	case now.prove:
		return max(c.share, fairShare) * leadingShare
	case c.exempt:
		return c.share
	}
	age := float64(now.spent) / (youthTicks * float64(p.g.N()))
	share := c.share * min(max(age*age, leastShare), 1)
	if !now.stalled {
		share *= leastBackOff
	}
	patience := float64(2*a.paidAt) + ticksOnTrust
	return share * min(max(patience/float64(a.spent+1), leastBackOff), 1)
}

// shares returns the share of each source, from their claims.
func (p *part) shares(claims []claim, now standing) []float64 {
	shares, bestRate := memory.Make[float64](len(claims)), 0.0
	for i, a := range p.accounts {
		if a.finds && a.tried && claims[i].share > 0 {
			bestRate = max(bestRate, a.rate(now, p.unit))
		}
	}
	for i, a := range p.accounts {
		switch {
		case claims[i].share == 0:
		case !a.finds:
			shares[i] = p.proverShare(a, claims[i], now)
		case a.tried && bestRate > 0:
			shares[i] = max(claims[i].share*a.rate(now, p.unit)/bestRate, leastShare)
		default:
			shares[i] = claims[i].share
		}
	}
	ofFinders := 0.0
	for i, a := range p.accounts {
		if a.finds {
			ofFinders += shares[i]
		}
	}
	for i, a := range p.accounts {
		if a.finds && ofFinders > 0 {
			shares[i] /= ofFinders
		}
	}
	return shares
}

// shareOut credits each source with its share of the budget, and returns those that may run.
func (p *part) shareOut(budget int64, now standing, m *work.Meter) (due []*account) {
	claims := memory.Make[claim](len(p.accounts))
	for i, a := range p.accounts {
		claims[i] = a.claim(now)
	}
	shares, sum := p.shares(claims, now), 0.0
	for _, share := range shares {
		sum += share
	}
	if sum == 0 {
		m.Ticks += budget // nothing is left to try, and the run must still come to its end
		return nil
	}
	leaderIsInDebt := false
	for i, a := range p.accounts {
		if shares[i] == 0 {
			a.credit = min(a.credit, 0)
			continue
		}
		a.credit += int64(float64(budget)*shares[i]/sum) + 1
		if a.credit > claims[i].least {
			due = memory.Append(due, a)
		}
		leaderIsInDebt = leaderIsInDebt || a.credit <= 0 && 2*shares[i] > sum
	}
	if leaderIsInDebt { // the others wait for it, to run at the same time
		return nil
	}
	return due
}
