package auto

import (
	"mincover/core/internal/anneal"
	"mincover/core/internal/rng"
	"mincover/core/internal/work"
)

// Slow cooling, for graphs without locality.
//
// In a random graph two good sets differ in one giant tangle, so combining gains
// nothing, and one long anneal beats any number of short ones. After an early
// generation the evolution tries a long one. If that alone beats the combined best,
// it goes on with ever longer ones for as long as they win.

const (
	probeAt   = 1   // the generation after which to try
	firstSlow = 120 // sweeps
)

func (e *evolution) coolSlowly(seed uint64, m *work.Meter) {
	plans := []anneal.Plan{{Seed: seed, Anneal: anneal.Cooling{Sweeps: e.slow, From: 3, To: 8}}}
	if e.slow > firstSlow {
		// One melts the best and one keeps its large structure.
		plans = []anneal.Plan{
			{Seed: seed, Start: e.best, Anneal: anneal.Cooling{Sweeps: e.slow, From: 3, To: 8}},
			{Seed: rng.Derive(seed, 1), Start: e.best, Anneal: anneal.Cooling{Sweeps: e.slow, From: 4.5, To: 10}},
		}
	}
	before, won := e.g.WeightOf(e.best), false
	sets := e.runAll(plans, m)
	for _, set := range sets {
		won = won || e.g.WeightOf(set) > before
	}
	e.absorb(sets, m)
	if e.misses++; won {
		e.misses = 0
	}
	if e.misses > 2 || e.misses > 0 && e.slow == firstSlow {
		e.slow = 0
	}
	e.slow += e.slow / 2
}
