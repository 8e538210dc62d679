package auto

import (
	"cmp"
	"slices"
	"sync"

	"mincover/core/internal/anneal"
	"mincover/core/internal/bitset"
	"mincover/core/internal/csr"
	"mincover/core/internal/rng"
	"mincover/core/internal/work"
)

// evolution keeps a pool of good sets, and a best set that takes from them all.
//
// In a generation every member is improved, a few start anew (plans.go), and the
// best is combined with each. Most members never hear of the best, so they stay
// different, and it is their differences that it gains from.
type evolution struct {
	g      *csr.Graph
	team   *work.Team
	seed   uint64
	remote func([]anneal.Plan, *work.Meter) []bitset.Set

	best        bitset.Set
	pool        []bitset.Set
	plans       []anneal.Plan // that made the pool
	generations int
	credit      int64 // the ticks that settling may spend: a third of the pool's

	mu   sync.Mutex
	idle []*anneal.Annealer
}

// generation runs one generation, and reports each better set.
func (e *evolution) generation(m *work.Meter, report func(bitset.Set)) {
	seed, start := rng.Derive(e.seed, e.generations), m.Ticks
	e.plans = e.plan(seed)
	e.pool = e.runAll(e.plans, m)
	e.credit = min(e.credit, 0) + (m.Ticks-start)/3
	e.absorb(e.pool, m)
	report(e.best)
	if e.generations > 0 && e.credit >= 0 && !m.Stopped() {
		before := m.Ticks
		e.absorb([]bitset.Set{e.settle(rng.Derive(seed, -1), m)}, m)
		e.credit -= m.Ticks - before
		report(e.best)
	}
	e.generations++
}

// runAll carries out plans side by side. If the run stops, the best stands in for those not done.
func (e *evolution) runAll(plans []anneal.Plan, m *work.Meter) []bitset.Set {
	if e.remote != nil {
		if sets := e.remote(plans, m); sets != nil {
			return sets
		}
		return []bitset.Set{e.best}
	}
	sets := make([]bitset.Set, len(plans))
	// The longest runs go first, so that no thread is left with one at the end.
	order := bitset.Full(len(plans)).Members()
	length := func(i int32) int64 { return plans[i].Walk.Ticks + int64(plans[i].Anneal.Sweeps*e.g.Size()) }
	slices.SortStableFunc(order, func(i, j int32) int { return cmp.Compare(length(j), length(i)) })
	e.team.Metered(len(plans), m, func(turn int, m *work.Meter) {
		i := order[turn]
		if sets[i] = e.best; !m.Stopped() {
			a := e.borrow()
			sets[i] = a.Run(plans[i], m)
			e.giveBack(a)
		}
	})
	return sets
}

func (e *evolution) borrow() *anneal.Annealer {
	e.mu.Lock()
	defer e.mu.Unlock()
	if len(e.idle) == 0 {
		return anneal.New(e.g)
	}
	a := e.idle[len(e.idle)-1]
	e.idle = e.idle[:len(e.idle)-1]
	return a
}

func (e *evolution) giveBack(a *anneal.Annealer) {
	e.mu.Lock()
	defer e.mu.Unlock()
	e.idle = append(e.idle, a)
}

// absorb combines the best set with the given ones: in pairs, as in a tournament, so that threads can share the work.
func (e *evolution) absorb(sets []bitset.Set, m *work.Meter) {
	sets = append([]bitset.Set{e.best}, sets...)
	for len(sets) > 1 {
		pairs := len(sets) / 2
		rest := len(sets) - pairs
		e.team.Metered(pairs, m, func(i int, m *work.Meter) {
			if older, newer := sets[i], sets[rest+i]; !m.Stopped() {
				a := e.borrow()
				sets[i] = a.Combine(older, newer, m)
				e.giveBack(a)
			} else if e.g.WeightOf(newer) > e.g.WeightOf(older) {
				sets[i] = newer
			}
		})
		sets = sets[:rest]
	}
	e.best = sets[0]
}
