package auto

import (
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
// In a generation every member is polished, a few start anew, and the best is
// combined with each. Most members never hear of the best, so they stay different,
// and it is their differences that it gains from.
type evolution struct {
	g      *csr.Graph
	team   *work.Team
	seed   uint64
	remote func([]anneal.Plan, *work.Meter) []bitset.Set

	best         bitset.Set
	pool         []bitset.Set
	generations  int
	slow, misses int   // see slow.go
	credit       int64 // the ticks that settling may spend: a third of the pool's

	mu   sync.Mutex
	idle []*anneal.Annealer
}

const (
	// The pool grows by 2 a generation to this size, so that there is a good set early.
	poolSize = 12
	// The first members are polished copies of the best.
	followers = 2
	// From this share of the vertices in the set, the graph is nearly bipartite and flips pay.
	flipShare = 0.44
)

var shortPolish = anneal.Cooling{Sweeps: 5, From: 4, To: 6}

// generation runs one generation, and reports each better set.
func (e *evolution) generation(m *work.Meter, report func(bitset.Set)) {
	seed := rng.Derive(e.seed, e.generations)
	defer func() { e.generations++ }()
	start := m.Ticks
	if e.slow > 0 {
		e.coolSlowly(seed, m)
		report(e.best)
		return
	}
	e.pool = e.runAll(e.plans(seed), m)
	e.credit = min(e.credit, 0) + (m.Ticks-start)/3
	e.absorb(e.pool, m)
	report(e.best)
	if e.generations > 0 && e.credit >= 0 && !m.Stopped() {
		before := m.Ticks
		e.absorb([]bitset.Set{e.settle(rng.Derive(seed, -1), m)}, m)
		e.credit -= m.Ticks - before
		report(e.best)
	}
	if e.generations == probeAt {
		e.slow = firstSlow
	}
}

// age is the factor by which runs have lengthened: what short ones can find is soon found.
func (e *evolution) age() float64 { return 1 + float64(e.generations)/10 }

func (e *evolution) plans(seed uint64) []anneal.Plan {
	plans, age := make([]anneal.Plan, min(2+2*e.generations, poolSize)), e.age()
	for i := range plans {
		p := &plans[i]
		p.Seed, p.Polishes, p.Polish = rng.Derive(seed, i), int(5*age), shortPolish
		if i%2 == 1 { // meshes want longer waves, social graphs more combining
			p.Polishes, p.Polish = 1, anneal.Cooling{Sweeps: int(20 * age), From: 3, To: 7}
		}
		if float64(e.best.Count()) > flipShare*float64(e.g.N()) {
			p.Flips = 4
		}
		turn := (i + 2*e.generations) % (poolSize - followers)
		switch {
		case i < followers && e.generations > 0:
			p.Start = e.best
		case i < len(e.pool) && (turn >= 2 || len(e.pool) < poolSize):
			p.Start = e.pool[i]
		case i < len(e.pool) && turn == 0:
			p.Start, p.Shun, p.Anneal = e.best, 0.4, anneal.Cooling{Sweeps: 15, From: 3, To: 8}
		case (i/2+e.generations)%3 == 2:
			p.Grow = true
		default:
			p.Anneal = anneal.Cooling{Sweeps: int(20 * age * min(age, 4)), From: 2, To: 8}
		}
	}
	return plans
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
	slices.SortStableFunc(order, func(i, j int32) int { return plans[j].Anneal.Sweeps - plans[i].Anneal.Sweeps })
	each(e.team, len(plans), m, func(turn int, m *work.Meter) {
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
		each(e.team, pairs, m, func(i int, m *work.Meter) {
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
