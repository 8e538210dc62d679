package auto

import (
	"hash/crc32"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// part is one component of the kernel, with the sources that work on it.
type part struct {
	schedule *schedule
	g        *csr.Graph
	first    int32 // its first vertex in the kernel
	seed     uint64
	unit     float64 // a gain that counts: see effort.go

	best          bitset.Set
	weight, upper int64 // of best; of any set
	relaxation    *relaxation

	accounts []*account
	lacking  techniques // those for which there is no memory
	// The ticks spent on the part: in all, and when its set last improved.
	spent, improved int64
}

func (p *part) proven() bool { return p.weight >= p.upper }

// finished reports whether the part is proven, or has no source left.
func (p *part) finished() bool { return p.proven() || len(p.accounts) == 0 }

func (p *part) uses(t techniques, suits bool) bool {
	return p.lacking&t == 0 && p.schedule.uses(t, suits)
}

func (p *part) begin(start bitset.Set, m *work.Meter) {
	if m.Stopped() {
		return
	}
	p.schedule.publish(p, p.firstSet(start, m), p.upper)
	solveIfTiny(p, m)
	if !p.proven() {
		p.openAccounts()
	}
}

// firstSet completes start greedily, low degrees first: in breadth-first order the hubs would come early.
func (p *part) firstSet(start bitset.Set, m *work.Meter) bitset.Set {
	if start != nil {
		return p.schedule.kernel.Project(start, p.g, p.first)
	}
	set := bitset.New(p.g.N())
	for _, most := range []int{p.g.Arcs() / p.g.N(), p.g.N()} {
		for v := int32(0); int(v) < p.g.N() && !m.Stopped(); v++ {
			if p.g.Degree(v) <= most && !set.Has(v) && !p.g.Touches(v, set) {
				set.Add(v)
			}
		}
	}
	return set
}

// openAccounts gives the part the sources that suit it. Each draws from a stream of random numbers of its own.
func (p *part) openAccounts() {
	p.unit = max(meanWeight(p.g)/unitsInMeanWeight, 1)
	for i, t := range table {
		if t.open != nil && (t.can == nil || t.can(p)) && p.uses(t.id, t.suits == nil || t.suits(p)) {
			seed := rng.Derive(p.seed, int(crc32.ChecksumIEEE([]byte(t.name))))
			memory.Push(&p.accounts, &account{source: t.open(p, seed), technique: &table[i]})
		}
	}
}

func (p *part) standing() standing {
	return standing{best: p.best, weight: p.weight, upper: p.upper, relaxation: p.relaxation,
		spent: p.spent, stalled: p.spent > 2*p.improved, prove: p.schedule.Prove,
		report: func(set bitset.Set) { p.schedule.publish(p, set, p.g.Total()) }}
}

// round shares out a budget of ticks, runs the sources that are in credit, and merges what they found.
func (p *part) round(budget, bytes int64, m *work.Meter) {
	now := p.standing()
	now.bytes = bytes
	due := p.shareOut(budget, now, m)
	if len(due) == 0 {
		return
	}
	findings := memory.Make[finding](len(due))
	p.schedule.Team.Metered(len(due), m, func(i int, m *work.Meter) {
		due[i].try(func() { findings[i] = p.run(due[i], now, m) })
	})
	if memory.Try(func() { p.merge(findings, m) }) != nil {
		NoteShortage(p.schedule.t)
	}
	for _, a := range p.accounts {
		a.fade(p.spent, p.spent+m.Ticks)
	}
	p.spent += m.Ticks
	if p.weight > now.weight {
		p.improved = p.spent
	}
	if p.proven() {
		p.close()
	}
	p.dropRefused(m)
}

// run gives a source its slice, and shows at once what that has found.
func (p *part) run(a *account, now standing, m *work.Meter) finding {
	f := a.run(now, a.credit, m)
	if f.own != nil {
		a.own = max(a.own, p.g.WeightOf(f.own))
	}
	if f.own != nil && f.set == nil {
		f.set = combined(p.g, now.best, f.own, m)
	}
	weight, upper := now.weight, now.upper
	if f.set != nil {
		a.tried, weight = true, max(weight, p.g.WeightOf(f.set))
	}
	if f.upper != nil {
		upper = min(upper, *f.upper)
	}
	p.schedule.publish(p, f.set, upper)
	a.book(now, weight, upper, m.Ticks, f.midway)
	p.schedule.experiment.note(a.id, m.Ticks, weight > now.weight, upper < now.upper)
	return f
}

// merge combines the sets of a round in a fixed order, so that it does not matter which thread has ended first.
// The outcome replaces a set that is just as good, which lets the searches drift over plateaus.
func (p *part) merge(findings []finding, m *work.Meter) {
	var merged bitset.Set
	for _, f := range findings {
		if f.relaxation != nil {
			p.relaxation = f.relaxation
		}
		if merged == nil {
			merged = f.set
		} else if f.set != nil {
			merged = combined(p.g, merged, f.set, m)
		}
	}
	p.schedule.publish(p, merged, p.upper)
}

// closing reports whether some source is making quick progress towards a proof.
func (p *part) closing() bool {
	now := p.standing()
	return slices.ContainsFunc(p.accounts, func(a *account) bool { return a.claim(now).closing })
}

// close frees the sources.
func (p *part) close() {
	for _, a := range p.accounts {
		a.close()
	}
	p.accounts, p.relaxation = nil, nil
}
