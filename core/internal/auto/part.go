package auto

import (
	"slices"

	"mincover/core/internal/bitset"
	"mincover/core/internal/csr"
	"mincover/core/internal/exact"
	"mincover/core/internal/work"
)

// part is one component of the kernel.
type part struct {
	solver *solver
	g      *csr.Graph
	first  int32 // its first vertex in the kernel
	seed   uint64

	best          bitset.Set
	weight, upper int64 // of best; of any set

	accounts []*account // the first is the evolution's
	// The ticks spent on the part: in all, and when its set last improved.
	spent, improved int64
}

// source is a technique that works on a part in slices.
type source interface {
	// share is the effort that it deserves now, where a leading search has 1.
	share(p standing) float64
	// run works for about the given ticks. It returns a set or nil, and a true bound.
	run(p standing, ticks int64, m *work.Meter) (set bitset.Set, upper int64)
}

// standing is what sources know of their part. It stays fixed during a round.
type standing struct {
	best          bitset.Set
	weight, upper int64
	stalled       bool // the set has not improved in the later half of the work
	prove         bool
}

// account holds the ticks that a source may spend. A source that overruns, as one
// does whose steps are long, waits until it has earned the difference.
type account struct {
	source
	credit int64
}

// Components up to this order are tried by the exact solver before anything else.
const (
	tinyOrder  = 128
	tinyEffort = 2_000_000
)

func (p *part) proven() bool { return p.weight >= p.upper }

func (p *part) begin(start bitset.Set, m *work.Meter) {
	if m.Stopped() {
		return
	}
	set := bitset.New(p.g.N())
	if start != nil {
		set = p.solver.kernel.Project(start, p.g, p.first)
	}
	// Low degrees first: in breadth-first order the hubs would come early.
	for _, most := range []int{3, p.g.Arcs() / p.g.N(), p.g.N()} {
		for v := int32(0); int(v) < p.g.N() && !m.Stopped(); v++ {
			if p.g.Degree(v) <= most && !set.Has(v) && !p.g.Touches(v, set) {
				set.Add(v)
			}
		}
	}
	p.solver.publish(p, set, p.upper)
	if p.g.N() <= tinyOrder {
		set, proven := exact.Within(p.g, p.weight, m, tinyEffort)
		if p.solver.publish(p, set, p.upper); proven {
			p.solver.publish(p, nil, p.weight)
			return
		}
	}
	for _, s := range sourcesFor(p) {
		a := &account{source: s}
		if prover, ok := s.(*proving); ok {
			a.credit = -prover.setUp()
		}
		p.accounts = append(p.accounts, a)
	}
}

// round shares out a budget of ticks, runs the sources that are in credit, and merges what they found.
func (p *part) round(budget int64, m *work.Meter) {
	now := standing{p.best, p.weight, p.upper, p.spent > 2*p.improved, p.solver.Prove}
	shares, sum := make([]float64, len(p.accounts)), 0.0
	for i, a := range p.accounts {
		shares[i] = a.share(now)
		sum += shares[i]
	}
	var due []*account
	for i, a := range p.accounts {
		if a.credit += int64(float64(budget)*shares[i]/sum) + 1; a.credit > 0 && shares[i] > 0 {
			due = append(due, a)
		} else if shares[i] == 0 {
			a.credit = min(a.credit, 0)
		}
	}
	// While the evolution has the main share the others wait for it, to run beside it.
	if p.accounts[0].credit <= 0 && 2*shares[0] > sum {
		return
	}
	slices.Reverse(due) // the evolution starts last, since it can use whatever threads are free
	sets, uppers := make([]bitset.Set, len(due)), make([]int64, len(due))
	p.solver.Team.Metered(len(due), m, func(i int, m *work.Meter) {
		sets[i], uppers[i] = due[i].run(now, due[i].credit, m)
		due[i].credit = min(due[i].credit-m.Ticks, 0)
	})
	for i := range due {
		p.solver.publish(p, sets[i], uppers[i])
	}
	if p.spent += m.Ticks; p.weight > now.weight {
		p.improved = p.spent
	}
	if p.proven() {
		p.close()
	}
}

// close frees the sources.
func (p *part) close() {
	for _, a := range p.accounts {
		if prover, ok := a.source.(*proving); ok {
			prover.close()
		}
	}
	p.accounts = nil
}
