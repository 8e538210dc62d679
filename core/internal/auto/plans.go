package auto

import (
	"mincover/core/internal/anneal"
	"mincover/core/internal/bitset"
	"mincover/core/internal/csr"
	"mincover/core/internal/rng"
)

// What each member of the pool does in a generation. Sets without weights walk. With
// weights there are few even swaps to walk on, so those sets are polished instead.

const (
	poolSize = 12
	// A member of a walking pool starts anew after this many generations, each in its turn.
	lifetime = 8
	// The ticks of a young walk, for each vertex.
	walkTicks = 300
	// From this share of the vertices in the set, the graph is nearly bipartite and flips pay.
	flipShare = 0.44
)

// No one walk is best on every graph, or in every region of one, so members change between them.
var (
	hotWalk  = anneal.Walk{Sweeps: 60, Rest: 16, Pulse: 3}
	mildWalk = anneal.Walk{Sweeps: 100, Rest: 16, Pulse: 4.5}
	longWalk = anneal.Walk{Sweeps: 400, Rest: 60, Pulse: 5.5}
	// coldWalk mends the seams of a greedy set without melting its crystals.
	coldWalk = anneal.Walk{Sweeps: 400, Rest: 60, Pulse: 9}

	shortPolish = anneal.Cooling{Sweeps: 5, From: 4, To: 6}
)

func (e *evolution) plan(seed uint64) []anneal.Plan {
	if e.g.W == nil {
		return e.walks(seed)
	}
	return e.polishes(seed)
}

// followers is the number of members, at the head of the pool, that start from the best.
func (e *evolution) followers() int {
	if e.g.W == nil {
		return 1
	}
	return 2
}

// age is the factor by which runs have lengthened: what short ones can find is soon found.
func (e *evolution) age() float64 {
	if e.g.W == nil {
		return 1 + float64(e.generations)/40
	}
	return 1 + float64(e.generations)/10
}

func (e *evolution) nearlyBipartite() bool {
	return float64(e.best.Count()) > flipShare*float64(e.g.N())
}

// walks plans a generation without weights. The pool starts small, so that there is a good set early.
func (e *evolution) walks(seed uint64) []anneal.Plan {
	plans, flips := make([]anneal.Plan, min(2+2*(e.generations/3), poolSize)), e.nearlyBipartite()
	for i := range plans {
		p, rand := &plans[i], rng.New(rng.Derive(seed, i))
		walk, length := [...]anneal.Walk{hotWalk, mildWalk}[(i+e.generations)%2], e.age()
		if e.generations > 1 && rand.Float() < 0.25 {
			walk = longWalk
		}
		living := i < len(e.pool)
		switch turn := (e.generations + i*lifetime/len(plans)) % lifetime; {
		case e.generations == 0 && i == 0:
			p.Greedy = true
		case e.generations == 0:
			p.Anneal = freshCooling(length)
		case i < e.followers():
			p.Start = e.best
		case living && e.plans[i].Greedy && e.pool[i].Count() == e.best.Count():
			// A start that equals the best unaided may beat it the next time.
			p.Greedy, walk, length = true, coldWalk, 3*length
		case living && turn > 0:
			p.Start = e.pool[i]
		case rand.Float() < 0.3:
			*p = shunning(e.best)
		case rand.Float() < 0.5:
			p.Anneal = freshCooling(length)
		case flips:
			p.Grow = true
		default:
			p.Greedy, walk, length = true, coldWalk, 3*length
		}
		if flips {
			p.Flips, length = 8, 0.3*length
		}
		p.Seed, p.Walk = rand.Uint64(), fitted(walk, e.g, length, &rand)
	}
	return plans
}

// fitted gives a walk its length on g, and a trim of 4 to 6.
func fitted(w anneal.Walk, g *csr.Graph, length float64, rand *rng.Rand) anneal.Walk {
	w.Ticks, w.Trim = int64(walkTicks*length*float64(g.N())), uint8(4+rand.Below(3))
	return w
}

// polishes plans a generation with weights. Two members of a full pool start anew each time.
func (e *evolution) polishes(seed uint64) []anneal.Plan {
	plans, age := make([]anneal.Plan, min(2+2*e.generations, poolSize)), e.age()
	for i := range plans {
		p, living := &plans[i], i < len(e.pool)
		switch turn := (i + 2*e.generations) % (poolSize - e.followers()); {
		case i < e.followers() && e.generations > 0:
			p.Start = e.best
		case living && (turn >= 2 || len(e.pool) < poolSize):
			p.Start = e.pool[i]
		case living && turn == 0:
			*p = shunning(e.best)
		case (i/2+e.generations)%3 == 2:
			p.Grow = true
		default:
			p.Anneal = freshCooling(age * min(age, 4))
		}
		p.Seed, p.Polishes, p.Polish = rng.Derive(seed, i), int(5*age), shortPolish
		if i%2 == 1 { // meshes want longer waves, social graphs more combining
			p.Polishes, p.Polish = 1, anneal.Cooling{Sweeps: int(20 * age), From: 3, To: 7}
		}
		if e.nearlyBipartite() {
			p.Flips = 4
		}
	}
	return plans
}

// disputePlans plans the one generation that a component of the pool's disagreement gets.
func disputePlans(g *csr.Graph, start bitset.Set, length float64, seed uint64) []anneal.Plan {
	rand := rng.New(seed)
	if g.W == nil {
		second := mildWalk
		if rand.Float() < 0.4 {
			second = longWalk
		}
		return []anneal.Plan{
			{Seed: rand.Uint64(), Start: start, Walk: fitted(hotWalk, g, length, &rand)},
			{Seed: rand.Uint64(), Start: start, Walk: fitted(second, g, length, &rand)},
		}
	}
	plans := []anneal.Plan{{Start: start}, {Start: start}, {Anneal: freshCooling(length)}, {Anneal: freshCooling(length)}}
	for i := range plans {
		plans[i].Seed, plans[i].Polishes, plans[i].Polish = rng.Derive(seed, i), int(8*length), shortPolish
	}
	return plans
}

func freshCooling(length float64) anneal.Cooling {
	return anneal.Cooling{Sweeps: int(20 * length), From: 2, To: 8}
}

// shunning starts from a set with many of its members held out.
func shunning(set bitset.Set) anneal.Plan {
	return anneal.Plan{Start: set, Shun: 0.4, Anneal: anneal.Cooling{Sweeps: 15, From: 3, To: 8}}
}
