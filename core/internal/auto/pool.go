package auto

import (
	"cmp"
	"slices"
	"sync"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/anneal"
	"mincover/internal/system/memory"
)

// pool holds good sets, and a best set that takes from them all.
//
// In a generation every member is improved, one starts anew (plans.go), and the
// best is combined with each. Most members never hear of the best, so they stay
// different, and it is their differences that it gains from.
type pool struct {
	g      *csr.Graph
	team   *work.Team
	seed   uint64
	remote func([]anneal.Plan, *work.Meter) []bitset.Set

	best        bitset.Set
	members     []bitset.Set
	generations int

	mu   sync.Mutex
	idle []*anneal.Annealer
}

// generation runs one generation, and reports each better set.
func (p *pool) generation(m *work.Meter, report func(bitset.Set)) {
	p.members = p.runAll(p.plan(rng.Derive(p.seed, p.generations)), m, report)
	p.generations++
}

// runAll carries out plans side by side, combines each set with the best, and reports that unless report is nil.
// If the run stops, the best stands in for the sets not made.
func (p *pool) runAll(plans []anneal.Plan, m *work.Meter, report func(bitset.Set)) []bitset.Set {
	// The longest coolings go first, so that no thread is left with one at the end.
	order := bitset.Full(len(plans)).Members()
	length := func(i int32) int { return plans[i].Anneal.Sweeps }
	slices.SortStableFunc(order, func(i, j int32) int { return cmp.Compare(length(j), length(i)) })
	sets, start := memory.Make[bitset.Set](len(plans)), p.best
	if p.remote != nil {
		sets = p.remote(plans, m)
		if sets == nil {
			return []bitset.Set{start}
		}
	}
	// A set is combined as soon as those before it are, so that a gain shows early and the threads change nothing.
	p.team.Pipeline(len(plans), m, func(turn int, m *work.Meter) {
		switch i := order[turn]; {
		case p.remote != nil:
		case m.Stopped():
			sets[i] = start
		default:
			a := p.borrow()
			sets[i] = a.Run(plans[i], m)
			p.giveBack(a)
		}
	}, func(turn int, m *work.Meter) {
		p.absorb(sets[order[turn]], m)
		if report != nil {
			report(p.best)
		}
	})
	return sets
}

func (p *pool) borrow() *anneal.Annealer {
	p.mu.Lock()
	defer p.mu.Unlock()
	if len(p.idle) == 0 {
		return anneal.New(p.g)
	}
	a := p.idle[len(p.idle)-1]
	p.idle = p.idle[:len(p.idle)-1]
	return a
}

func (p *pool) giveBack(a *anneal.Annealer) {
	p.mu.Lock()
	defer p.mu.Unlock()
	memory.Push(&p.idle, a)
}

// absorb combines the best set with another.
func (p *pool) absorb(set bitset.Set, m *work.Meter) {
	if !m.Stopped() {
		a := p.borrow()
		p.best = a.Combine(p.best, set, m)
		p.giveBack(a)
	} else if p.g.WeightOf(set) > p.g.WeightOf(p.best) {
		p.best = set
	}
}
