package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/find/anneal"
	"mincover/internal/system/memory"
)

// What each member of the pool does in a generation. Sets without weights walk. With
// weights there are few even swaps to walk on, so those sets are polished instead.

func (p *pool) plan(seed uint64) []anneal.Plan {
	if p.g.W == nil {
		return p.walks(seed)
	}
	return p.polishes(seed)
}

// followers is the number of members, at the head of the pool, that start from the best.
func (p *pool) followers() int {
	if p.g.W == nil {
		return 1
	}
	return 2
}

// age is the factor by which runs have lengthened: what short ones can find is soon found.
func (p *pool) age() float64 {
	if p.g.W == nil {
		return 1 + float64(p.generations)/doublingOfWalks
	}
	return 1 + float64(p.generations)/doublingOfPolishes
}

func nearlyBipartite(g *csr.Graph, best bitset.Set) bool {
	return float64(best.Count()) > flipShare*float64(g.N())
}

// greedyLeads reports whether a greedy start has just equalled the best unaided, as on a regular mesh. The next may beat it.
func (p *pool) greedyLeads() bool {
	for i, member := range p.members {
		if p.plans[i].Greedy && member.Count() == p.best.Count() {
			return true
		}
	}
	return false
}

// walks plans a generation without weights. The pool starts small, so that there is a good set early.
func (p *pool) walks(seed uint64) []anneal.Plan {
	size, usualLength := 2+2*(p.generations/generationsAPair), p.age()
	plans := memory.Make[anneal.Plan](min(size, poolSize))
	flips, greedyLeads, young := nearlyBipartite(p.g, p.best), p.greedyLeads(), p.generations < youngGenerations
	for i := range plans {
		plan, rand := &plans[i], rng.New(rng.Derive(seed, i))
		walk, length := p.chooseWalk(i, &rand), usualLength
		if young && !flips {
			length *= youngWalkFactor(p.g)
		}
		living := i < len(p.members)
		switch turn := (p.generations + i*lifetime/len(plans)) % lifetime; {
		case p.generations == 0 && i == 1:
			plan.Greedy = true
		case p.generations == 0:
			plan.Anneal = freshCooling(1)
		case i < p.followers():
			plan.Start = p.best
		case greedyLeads && i%3 != 2: // two members in three
			plan.Greedy = true
			walk = coldWalk
			length = leadingGreedyWalkFactor * usualLength
		case living && turn > 0:
			plan.Start = p.members[i]
		case rand.Float() < shunningChance:
			*plan = shunning(p.best)
		case rand.Float() < coolingChance:
			plan.Anneal = freshCooling(length)
		case flips:
			plan.Grow = true
		default:
			plan.Greedy = true
			walk = coldWalk
			length = greedyWalkFactor * usualLength
		}
		if flips {
			plan.Flips, length = flipsAfterWalk, walkFactorBeforeFlips*length
		}
		plan.Seed, plan.Walk = rand.Uint64(), fitted(walk, p.g, length, &rand)
		if young {
			plan.Walk.Trim += youngTrim
		}
	}
	return plans
}

func (p *pool) chooseWalk(member int, rand *rng.Rand) anneal.Walk {
	switch {
	case suitsSlowWalks(p.g) && (p.generations < youngGenerations || rand.Float() < slowWalkChance):
		return slowWalk
	case p.generations > 1 && rand.Float() < longWalkChance:
		return longWalk
	}
	return [...]anneal.Walk{hotWalk, mildWalk}[(member+p.generations)%2]
}

// fitted gives a walk its length on g, and a random trim.
func fitted(w anneal.Walk, g *csr.Graph, length float64, rand *rng.Rand) anneal.Walk {
	w.Ticks, w.Trim = int64(walkTicks*length*float64(g.N())), uint8(leastTrim+rand.Below(mostTrim-leastTrim+1))
	return w
}

// polishes plans a generation with weights. Two members of a full pool start anew each time.
func (p *pool) polishes(seed uint64) []anneal.Plan {
	plans, age := memory.Make[anneal.Plan](min(1+2*p.generations, poolSize)), p.age()
	for i := range plans {
		plan, living := &plans[i], i < len(p.members)
		switch turn := (i + 2*p.generations) % (poolSize - p.followers()); {
		case i < p.followers() && p.generations > 0:
			plan.Start = p.best
		case living && (turn >= 2 || len(p.members) < poolSize):
			plan.Start = p.members[i]
		case living && turn == 0:
			*plan = shunning(p.best)
		case (i/2+p.generations)%3 == 2: // one new set in three
			plan.Grow = true
		default:
			plan.Anneal = freshCooling(age * min(age, oldestCooling))
		}
		plan.Seed = rng.Derive(seed, i)
		plan.Polishes = int(shortPolishes * age)
		plan.Polish = shortPolish
		if i%2 == 1 { // meshes want longer waves, social graphs more combining
			plan.Polishes, plan.Polish = longPolishes, lengthened(longPolish, age)
		}
		if p.generations > 0 && nearlyBipartite(p.g, p.best) { // flips are slow, and the first set should come early
			plan.Flips = flipsAfterPolish
		}
	}
	return plans
}

// differencePlans plans the one generation that a component of the difference core gets.
func differencePlans(g *csr.Graph, start bitset.Set, length float64, seed uint64) []anneal.Plan {
	rand := rng.New(seed)
	if g.W == nil {
		second := mildWalk
		if rand.Float() < longWalkChanceInRegion {
			second = longWalk
		}
		return []anneal.Plan{
			{Seed: rand.Uint64(), Start: start, Walk: fitted(hotWalk, g, length, &rand)},
			{Seed: rand.Uint64(), Start: start, Walk: fitted(second, g, length, &rand)},
		}
	}
	plans := []anneal.Plan{{Start: start}, {Start: start}, {Anneal: freshCooling(length)}, {Anneal: freshCooling(length)}}
	for i := range plans {
		plans[i].Seed = rng.Derive(seed, i)
		plans[i].Polishes = int(polishesInRegion * length)
		plans[i].Polish = shortPolish
	}
	return plans
}

func freshCooling(length float64) anneal.Cooling {
	return lengthened(firstCooling, length)
}

func lengthened(c anneal.Cooling, factor float64) anneal.Cooling {
	c.Sweeps = int(float64(c.Sweeps) * factor)
	return c
}

// shunning starts from a set with many of its members held out.
func shunning(set bitset.Set) anneal.Plan {
	return anneal.Plan{Start: set, Shun: shunnedShare, Anneal: shunningCooling}
}
