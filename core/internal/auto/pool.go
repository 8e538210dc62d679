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
)

// pool holds good sets, and a best set that takes from them all.
//
// In a generation every member is improved, a few start anew (plans.go), and the
// best is combined with each. Most members never hear of the best, so they stay
// different, and it is their differences that it gains from.
type pool struct {
	g      *csr.Graph
	team   *work.Team
	seed   uint64
	remote func([]anneal.Plan, *work.Meter) []bitset.Set

	best        bitset.Set
	members     []bitset.Set
	plans       []anneal.Plan // that made the members
	generations int
	combined    int   // the generations in which combining beat every set
	credit      int64 // the ticks that the difference core may spend

	mu   sync.Mutex
	idle []*anneal.Annealer
}

// generation runs one generation, and reports each better set.
func (p *pool) generation(m *work.Meter, report func(bitset.Set)) {
	seed, start := rng.Derive(p.seed, p.generations), m.Ticks
	p.plans = p.plan(seed)
	p.members = p.runAll(p.plans, m)
	earned := (m.Ticks - start) / differenceOneIn
	if p.livesOnCombining() {
		earned = m.Ticks - start
	}
	p.credit = min(p.credit, 0) + earned
	heaviest := p.g.WeightOf(p.best)
	for _, set := range p.members {
		heaviest = max(heaviest, p.g.WeightOf(set))
	}
	p.absorb(p.members, m)
	if p.g.WeightOf(p.best) > heaviest {
		p.combined++
	}
	report(p.best)
	if p.generations > 0 && p.credit >= 0 && !m.Stopped() {
		before := m.Ticks
		p.absorb([]bitset.Set{p.solveDifferenceCore(rng.Derive(seed, -1), m)}, m)
		p.credit -= m.Ticks - before
		report(p.best)
	}
	p.generations++
}

// admit combines sets from elsewhere with the best. Each also replaces the lightest member, if that is lighter.
func (p *pool) admit(sets []bitset.Set, m *work.Meter) {
	p.absorb(sets, m)
	others := p.members[min(p.followers(), len(p.members)):]
	for _, set := range sets {
		lightest, least := -1, p.g.WeightOf(set)
		for i, member := range others {
			if weight := p.g.WeightOf(member); weight < least {
				lightest, least = i, weight
			}
		}
		if lightest >= 0 {
			others[lightest] = set
		}
	}
}

// runAll carries out plans side by side. If the run stops, the best stands in for those not done.
func (p *pool) runAll(plans []anneal.Plan, m *work.Meter) []bitset.Set {
	if p.remote != nil {
		if sets := p.remote(plans, m); sets != nil {
			return sets
		}
		return []bitset.Set{p.best}
	}
	sets := make([]bitset.Set, len(plans))
	// The longest runs go first, so that no thread is left with one at the end.
	order := bitset.Full(len(plans)).Members()
	length := func(i int32) int64 { return plans[i].Walk.Ticks + int64(plans[i].Anneal.Sweeps*p.g.Size()) }
	slices.SortStableFunc(order, func(i, j int32) int { return cmp.Compare(length(j), length(i)) })
	p.team.Metered(len(plans), m, func(turn int, m *work.Meter) {
		i := order[turn]
		sets[i] = p.best
		if !m.Stopped() {
			a := p.borrow()
			sets[i] = a.Run(plans[i], m)
			p.giveBack(a)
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
	p.idle = append(p.idle, a)
}

// absorb combines the best set with the given ones: in pairs, as in a tournament, so that threads can share the work.
func (p *pool) absorb(sets []bitset.Set, m *work.Meter) {
	sets = append([]bitset.Set{p.best}, sets...)
	for len(sets) > 1 {
		pairs := len(sets) / 2
		rest := len(sets) - pairs
		p.team.Metered(pairs, m, func(i int, m *work.Meter) {
			older, newer := sets[i], sets[rest+i]
			if !m.Stopped() {
				a := p.borrow()
				sets[i] = a.Combine(older, newer, m)
				p.giveBack(a)
			} else if p.g.WeightOf(newer) > p.g.WeightOf(older) {
				sets[i] = newer
			}
		})
		sets = sets[:rest]
	}
	p.best = sets[0]
}
