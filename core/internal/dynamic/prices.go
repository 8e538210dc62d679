package dynamic

import (
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
	"mincover/internal/sum"
	"mincover/internal/system/memory"
)

// A cover by cliques with prices, kept true as the graph changes.
//
// A clique pays its price towards the weight of each of its vertices. An independent set meets a clique once
// at most, so it weighs no more than all the prices and all that is left unpaid. The package bound
// finds good prices for the whole graph. After that, a new edge harms no clique, and one that goes takes a
// vertex out of the cliques that held both its ends. That vertex then looks for others to pay for it.
// A price that no vertex of its clique needs any more is lowered, so a weight that was once huge leaves no trace.

type prices struct {
	cliques   []clique
	vacant    []int32   // the places in cliques that are free
	cliquesOf lists     // by vertex
	paid      []float64 // by vertex, rounded down
	total     sum.Exact // the bound
}

type clique struct {
	members []int32 // ascending; none if the place is free
	price   float64
}

const (
	// Prices for the whole graph take at most so many passes, and start none after so many ticks.
	pricingPasses, pricingEffort = 100, 200_000_000
	// An update finds them anew if it changes more than one weight in so many, with so many ticks for each vertex.
	repricingOneIn, repricingTicks = 8, 10_000
	// All vertices look for cliques if an update widens the gap by a typical weight for one vertex in so many.
	leapOneIn = 32
	// A vertex that looks for a clique reads so many of its neighbours, and so many cliques of each.
	neighboursAsked, cliquesAsked = 16, 6
	// An unpaid weight is passed on from vertex to vertex at most so many times.
	longestHandover = 4
	// It is not worth the time unless it is more than one part in so many of the vertex's weight.
	negligibleOneIn = 32
)

// rest returns the weight of v less what its cliques pay, rounded up. It may be negative.
func (s *State) rest(v int32) float64 { return sum.Up(s.worth(v), -s.prices.paid[v]) }

func (s *State) unpaid(v int32) float64 { return max(s.rest(v), 0) }

// pay changes what v is paid.
func (s *State) pay(v int32, amount float64) {
	p := &s.prices
	p.total.Add(-s.unpaid(v))
	p.paid[v] = max(sum.Down(p.paid[v], amount), 0)
	p.total.Add(s.unpaid(v))
}

// addClique enters a clique that has no vertex yet, and returns its place.
func (s *State) addClique(price float64) int32 {
	p := &s.prices
	p.total.Add(price)
	if len(p.vacant) == 0 {
		memory.Push(&p.cliques, clique{price: price})
		return int32(len(p.cliques) - 1)
	}
	k := p.vacant[len(p.vacant)-1]
	p.vacant = p.vacant[:len(p.vacant)-1]
	p.cliques[k].price = price
	return k
}

// enrol adds v to a clique, all of whose vertices must be its neighbours.
func (s *State) enrol(v, k int32) {
	c := &s.prices.cliques[k]
	place, _ := slices.BinarySearch(c.members, v)
	c.members = slices.Insert(memory.Grow(c.members, 1), place, v) // fits
	s.prices.cliquesOf.add(v, k)
	s.pay(v, c.price)
}

// withdraw takes v out of a clique, which ends if that was its last vertex.
func (s *State) withdraw(v, k int32) {
	p := &s.prices
	c := &p.cliques[k]
	place := slices.Index(c.members, v)
	c.members = slices.Delete(c.members, place, place+1)
	p.cliquesOf.remove(v, k)
	s.pay(v, -c.price)
	if len(c.members) == 0 {
		p.total.Add(-c.price)
		memory.Push(&p.vacant, k)
	}
}

// expel is withdraw that also ends a clique of one vertex, which proves nothing.
// It appends to needy the vertices that have lost by it.
func (s *State) expel(v, k int32, needy []int32) []int32 {
	s.withdraw(v, k)
	if members := s.prices.cliques[k].members; len(members) == 1 {
		needy = memory.Append(needy, members[0])
		s.withdraw(members[0], k)
	}
	s.trim(k)
	return memory.Append(needy, v)
}

// trim lowers the price of a clique to the most that one of its vertices needs. It ends a clique that none needs.
func (s *State) trim(k int32) {
	p := &s.prices
	c, needed := &p.cliques[k], 0.0
	for i := 0; i < len(c.members) && needed < c.price; i++ {
		v := c.members[i]
		needed = max(needed, sum.Up(s.worth(v), -max(sum.Down(p.paid[v], -c.price), 0)))
	}
	if needed >= c.price {
		return
	}
	for needed == 0 && len(c.members) > 0 {
		s.withdraw(c.members[len(c.members)-1], k)
	}
	if len(c.members) == 0 {
		return
	}
	for _, v := range c.members {
		s.pay(v, -c.price)
		s.pay(v, needed)
	}
	p.total.Add(-c.price)
	p.total.Add(needed)
	c.price = needed
}

// trimCliques must be called when v has lost worth.
func (s *State) trimCliques(v int32) {
	for _, k := range slices.Backward(s.prices.cliquesOf.rows[v]) {
		s.trim(k)
	}
}

// splitCliques must be called when the edge between u and v goes. It appends to needy as expel does.
func (s *State) splitCliques(u, v int32, needy []int32) []int32 {
	of := &s.prices.cliquesOf
	if len(of.rows[v]) < len(of.rows[u]) {
		u, v = v, u
	}
	// Backwards, since a clique that goes from the list is replaced by the last.
	for _, k := range slices.Backward(of.rows[u]) {
		if !of.has(v, k) {
			continue
		}
		richer := u
		if s.rest(v) < s.rest(u) {
			richer = v
		}
		needy = s.expel(richer, k, needy)
	}
	return needy
}

// leaveCliques takes v out of all its cliques. It appends to needy as expel does.
func (s *State) leaveCliques(v int32, needy []int32) []int32 {
	for _, k := range slices.Backward(s.prices.cliquesOf.rows[v]) {
		needy = s.expel(v, k, needy)
	}
	return needy
}

// tighten tries to have the rest of v paid. The bound never rises by it, but for rounding.
func (s *State) tighten(v int32, rand *rng.Rand) {
	for step := 0; step < longestHandover && v >= 0 && s.isNeedy(v); step++ {
		s.foundClique(v, window(s.row(v), longList, rand))
		if s.isNeedy(v) {
			v = s.enterClique(v, rand)
		}
	}
}

func (s *State) isNeedy(v int32) bool { return s.rest(v)*negligibleOneIn > s.worth(v) }

// window returns a list, or if that is too long a random stretch of it.
func window(list []int32, most int, rand *rng.Rand) []int32 {
	if len(list) <= most {
		return list
	}
	return list[rand.Below(len(list)-most+1):][:most]
}

// foundClique makes a new clique of v and those of some neighbours that are not fully paid either, if there are any.
func (s *State) foundClique(v int32, neighbours []int32) {
	k := int32(-1)
	for _, u := range neighbours {
		if !s.isNeedy(u) {
			continue
		}
		if k < 0 {
			k = s.addClique(min(s.rest(v), s.rest(u)))
			s.enrol(v, k)
		}
		isStranger := func(x int32) bool { return !s.adjacent(u, x) }
		if !slices.ContainsFunc(s.prices.cliques[k].members, isStranger) {
			s.enrol(u, k)
		}
	}
}

// enterClique puts v in the best clique of some of its neighbours, in place of the vertices there that are no neighbours of
// v, unless each would raise the bound. It returns the vertex to go on with, or -1.
func (s *State) enterClique(v int32, rand *rng.Rand) int32 {
	p, neighbours := &s.prices, window(s.row(v), longList, rand)
	s.marked.AddEach(neighbours)
	sawAll := len(neighbours) == s.degree(v)
	isNeighbour := func(u int32) bool { return s.marked.Has(u) || !sawAll && u != v && s.adjacent(v, u) }
	best, bestGain, ties, need := int32(-1), 0.0, 0, s.rest(v)
	for _, u := range window(neighbours, neighboursAsked, rand) {
		for _, k := range window(p.cliquesOf.rows[u], cliquesAsked, rand) {
			c := p.cliques[k]
			gain := min(c.price, need)
			for i := 0; i < len(c.members) && gain >= bestGain; i++ {
				if x := c.members[i]; x == v {
					gain = -1
				} else if !isNeighbour(x) {
					gain -= min(max(s.worth(x)-p.paid[x]+c.price, 0), c.price)
				}
			}
			if gain > bestGain {
				bestGain, ties = gain, 0
			}
			if gain == bestGain {
				ties++
				if rand.Below(ties) == 0 {
					best = k
				}
			}
		}
	}
	next := int32(-1)
	if best >= 0 {
		next = v
		for _, x := range slices.Backward(p.cliques[best].members) {
			if isNeighbour(x) {
				continue
			}
			s.withdraw(x, best)
			if s.rest(x) > s.rest(next) || next == v && s.rest(x) > 0 {
				next = x
			}
		}
		s.enrol(v, best)
		s.trim(best)
	}
	removeEach(s.marked, neighbours)
	return next
}

func removeEach(set bitset.Set, vertices []int32) {
	for _, v := range vertices {
		set.Remove(v)
	}
}

// Reprice looks for prices for the whole graph, and takes them if they are better than those that it has.
func (s *State) Reprice(m *work.Meter) {
	s.reprice(pricingEffort, m)
	s.lowerGap(s.prices.total)
}

// reprice keeps the old prices if it is refused memory.
func (s *State) reprice(effort int64, m *work.Meter) {
	old := s.prices
	if memory.Try(func() { s.findPrices(effort, m) }) != nil {
		s.prices = old
		clear(s.marked)
	}
}

func (s *State) findPrices(effort int64, m *work.Meter) {
	var vertices []int32
	for v := range s.present.All() {
		if s.worth(v) > 0 && s.degree(v) > 0 {
			vertices = memory.Append(vertices, v)
		}
	}
	if len(vertices) == 0 || m.Stopped() {
		return
	}
	g := s.induced(vertices, m)
	unit := s.weigh(g, vertices)
	fractional, goal := bound.NewFractional(g, s.seed), g.WeightOf(s.members.Among(vertices))
	var best *bound.Prices
	for pass, limit := 0, m.Ticks+effort; pass < pricingPasses && (pass == 0 || m.Before(limit)); pass++ {
		found := fractional.Pass(m)
		if found != nil && (best == nil || found.Bound() <= best.Bound()) {
			best = found
		}
		if found == nil || best.Bound() <= goal {
			break
		}
	}
	if best != nil {
		s.takePrices(best, vertices, unit/float64(int64(1)<<best.Shift))
	}
}

// takePrices takes a cover of the graph on some vertices, whose prices are counted in unit, unless it is worse.
func (s *State) takePrices(found *bound.Prices, vertices []int32, unit float64) {
	lengths, count := memory.Make[int32](s.Numbers()), 0
	for members := range found.Cliques() {
		count++
		for _, i := range members {
			lengths[vertices[i]]++
		}
	}
	old := s.prices
	s.prices = prices{cliques: memory.Empty[clique](withRoom(count)), cliquesOf: newLists(lengths)}
	s.prices.paid = memory.Empty[float64](withRoom(s.Numbers()))[:s.Numbers()]
	for v := range s.present.All() {
		s.prices.total.Add(s.unpaid(v))
	}
	for members, price := range found.Cliques() {
		k := s.addClique(float64(float64(price) * unit))
		s.prices.cliques[k].members = memory.Empty[int32](len(members))
		for _, i := range members {
			s.enrol(vertices[i], k)
		}
	}
	if old.total.Compare(s.prices.total) < 0 {
		s.prices = old
	}
}
