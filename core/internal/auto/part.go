package auto

import (
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/exact"
	"mincover/internal/system/memory"
)

// part is one component of the kernel.
type part struct {
	schedule *schedule
	g        *csr.Graph
	first    int32 // its first vertex in the kernel
	seed     uint64

	best          bitset.Set
	weight, upper int64 // of best; of any set

	accounts  []*account
	lacking   techniques // those for which there is no memory
	bounds    *bounding
	evolution *evolution // nil if it is not among the sources
	thinning  *thinning  // likewise
	// The ticks spent on the part: in all, and when its set last improved.
	spent, improved int64
}

// account holds the ticks that a source may spend. A source that overruns, as one
// does whose steps are long, waits until it has earned the difference.
type account struct {
	source
	technique techniques
	credit    int64
	refused   bool // it has run short of memory, and must not be used again
}

// try calls f, which uses the source.
func (a *account) try(f func()) { a.refused = memory.Try(f) != nil }

// close frees a source that has paused in mid-work.
func (a *account) close() {
	if paused, ok := a.source.(interface{ close() }); ok {
		paused.close()
	}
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
	if p.uses(tinySolver, p.g.N() <= tinyOrder) {
		set, ended := exact.Within(p.g, p.weight, m, tinyEffort)
		p.schedule.experiment.note(tinySolver, m.Ticks, set != nil, ended)
		p.schedule.publish(p, set, boundAfterSearch(p.g, p.standing(), set, ended))
	}
	if !p.proven() {
		p.openAccounts()
	}
}

// firstSet completes start greedily, low degrees first: in breadth-first order the hubs would come early.
func (p *part) firstSet(start bitset.Set, m *work.Meter) bitset.Set {
	set := bitset.New(p.g.N())
	if start != nil {
		set = p.schedule.kernel.Project(start, p.g, p.first)
	}
	const lowDegree = 3
	for _, most := range []int{lowDegree, p.g.Arcs() / p.g.N(), p.g.N()} {
		for v := int32(0); int(v) < p.g.N() && !m.Stopped(); v++ {
			if p.g.Degree(v) <= most && !set.Has(v) && !p.g.Touches(v, set) {
				set.Add(v)
			}
		}
	}
	return set
}

func (p *part) standing() standing {
	return standing{best: p.best, weight: p.weight, upper: p.upper, spent: p.spent, stalled: p.spent > 2*p.improved, prove: p.schedule.Prove}
}

// round shares out a budget of ticks, runs the sources that are in credit, and merges what they found.
func (p *part) round(budget, bytes int64, m *work.Meter) {
	now := p.standing()
	now.bytes = bytes
	due := p.shareOut(budget, now, m)
	findings := memory.Make[finding](len(due))
	p.schedule.Team.Metered(len(due), m, func(i int, m *work.Meter) {
		findings[i].upper = now.upper
		due[i].try(func() { findings[i] = due[i].run(now, due[i].credit, m) })
		p.schedule.experiment.note(due[i].technique, m.Ticks, findings[i].set != nil && p.g.WeightOf(findings[i].set) > now.weight, findings[i].upper < now.upper)
		due[i].credit = min(due[i].credit-m.Ticks, 0)
		p.schedule.publish(p, nil, findings[i].upper) // the least of the bounds is the same in any order
	})
	for _, f := range findings {
		p.schedule.publish(p, f.set, f.upper)
		if f.forPool != nil && p.evolution != nil {
			memory.Push(&p.evolution.newcomers, f.forPool)
		}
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

// shareOut credits each source with its share of the budget, and returns those that may run.
func (p *part) shareOut(budget int64, now standing, m *work.Meter) (due []*account) {
	claims, sum := memory.Make[claim](len(p.accounts)), 0.0
	for i, a := range p.accounts {
		a.try(func() { claims[i] = a.claim(now) })
		if a.refused {
			return nil
		}
		if !claims[i].urgent && a.source != p.thinning {
			claims[i].share *= openingFactor(p.g, now)
		}
		sum += claims[i].share
	}
	if sum == 0 {
		m.Ticks += budget // nothing is left to try, and the run must still come to its end
		return nil
	}
	for i, a := range p.accounts {
		if claims[i].share == 0 {
			a.credit = min(a.credit, 0)
			continue
		}
		a.credit += int64(float64(budget)*claims[i].share/sum) + 1
		if a.credit > claims[i].least {
			due = memory.Append(due, a)
		}
	}
	// While a search with long steps has the main share the others wait for it, to run at the same time.
	for i, a := range p.accounts {
		hasLongSteps := a.source == p.evolution || a.source == p.thinning
		if hasLongSteps && a.credit <= 0 && 2*claims[i].share > sum {
			return nil
		}
	}
	slices.Reverse(due) // the evolution starts last, since it can use whatever threads are free
	return due
}

func (p *part) shrinking() bool {
	return slices.ContainsFunc(p.accounts, func(a *account) bool {
		r, ok := a.source.(*structions)
		return ok && r.shrinking()
	})
}

// close frees the sources.
func (p *part) close() {
	for _, a := range p.accounts {
		a.close()
	}
	p.accounts = nil
	p.bounds = nil
	p.evolution = nil
	p.thinning = nil
}
