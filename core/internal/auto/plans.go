package auto

import (
	"mincover/core/internal/base/rng"
	"mincover/core/internal/find/anneal"
	"mincover/internal/system/memory"
)

// What each member of the pool does in a generation.
//
// The first member goes on from the best set. Each of the others goes on from its own, but one in each generation starts anew.
// Sets without weights then walk. With weights there are few even swaps to walk on, so those sets are polished instead.

const (
	// The pool gains a member in each generation, up to this size.
	poolSize = 12
	// Runs are twice as long as at first after so many generations: what short ones can find is soon found.
	doublingOfRuns = 8
	// The sweeps of a young walk. No one heat is best on every graph, or in every region of one, so each draws its beta between two.
	walkSweeps, hottestWalk, coldestWalk = 1000, 7, 9
)

var (
	// Social graphs want much combining, and meshes long waves of heat, so half of the members take each of these.
	shortPolishes = anneal.Plan{Polishes: 10, Polish: anneal.Cooling{Sweeps: 5, From: 4, To: 6}}
	longPolishes  = anneal.Plan{Polishes: 2, Polish: anneal.Cooling{Sweeps: 20, From: 3, To: 7}}
	// The cooling that makes a new set.
	freshCooling = anneal.Cooling{Sweeps: 20, From: 2, To: 8}
)

func (p *pool) plan(seed uint64) []anneal.Plan {
	plans, rand := memory.Make[anneal.Plan](min(2+p.generations, poolSize)), rng.New(seed)
	for i := range plans {
		var plan anneal.Plan
		isNew := i >= len(p.members) || len(p.members) == poolSize && i == p.generations%poolSize
		if p.g.W == nil {
			plan = p.walk(i > 0 && isNew, &rand)
		} else {
			plan = p.polish(i, i > 0 && isNew)
		}
		if i == 0 {
			plan.Start = p.best
		} else if !isNew {
			plan.Start = p.members[i]
		}
		plan.Seed = rand.Uint64()
		plans[i] = plan
	}
	return plans
}

// walk plans a run without weights. Every other new set is built up from the low degrees, and then spared the heat.
func (p *pool) walk(isNew bool, rand *rng.Rand) anneal.Plan {
	age := 1 + float64(p.generations)/doublingOfRuns
	plan := anneal.Plan{Trim: uint8(thinTightness + rand.Below(3))}
	plan.Walk.From = hottestWalk + float64(rand.Float()*(coldestWalk-hottestWalk))
	if isNew && p.generations%2 == 0 {
		return anneal.Plan{Greedy: true, Walk: anneal.Walk{Sweeps: int(float64(coldWalk.Sweeps) * age), From: coldWalk.From, To: freezingWalk.To}, Trim: plan.Trim}
	} else if isNew {
		plan.Anneal = lengthened(freshCooling, age)
	}
	plan.Walk.Sweeps = int(walkSweeps * age)
	return plan
}

// polish plans a run with weights.
func (p *pool) polish(member int, isNew bool) anneal.Plan {
	age, plan := 1+float64(p.generations)/doublingOfRuns, shortPolishes
	plan.Polishes = int(float64(plan.Polishes) * age)
	if member%2 == 1 {
		plan = longPolishes
		plan.Polish = lengthened(plan.Polish, age)
	}
	if isNew {
		plan.Anneal = lengthened(freshCooling, age)
	}
	return plan
}

func lengthened(c anneal.Cooling, factor float64) anneal.Cooling {
	c.Sweeps = int(float64(c.Sweeps) * factor)
	return c
}
