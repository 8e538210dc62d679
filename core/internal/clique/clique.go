// Package clique finds heaviest cliques without building a sparse graph's complement.
//
// It runs first whenever the problem is a clique. A clique is an independent set of the
// complement, but the complement of a million vertices would not fit in any memory.
//
// Remove a vertex of least degree again and again: that is the degeneracy order. Every
// clique lies within its first vertex in that order and that vertex's later neighbours,
// which are few in a real network. Each such neighbourhood is pruned by the best clique so
// far and, if anything is left, its small complement goes to the exact solver.
// Neighbourhoods that resist are tried again with more effort; if together they are dense,
// they go to a solver for independent sets.
package clique

import (
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
	"mincover/core/internal/prove/exact"
	"mincover/internal/system/memory"
)

// Config is what a search needs beside the graph.
type Config struct {
	Team *work.Team
	// Patience is the ticks without a gain after which the search gives up.
	Patience int64
	// Always sends all that the first pruning leaves to Complement, however sparse.
	Always bool
	// Complement solves the independent set problem of a complement, which it may use up.
	Complement func(g *csr.Graph, start bitset.Set, t track.Tracker) error
}

const (
	batch = 256 // neighbourhoods searched side by side, against the same floor
	// A complement is built if it has at most this many times the arcs of its graph.
	maxBlowUp = 8
	// The ticks that a neighbourhood gets in the first pass, and their factor from pass to pass.
	firstEffort  = 200_000
	effortGrowth = 4
	// Neighbourhoods with fewer arcs than this, on average, get a first pass however dense they are together.
	smallArcs = 64
	// The first, greedy cliques may take this many ticks for each vertex and arc.
	greedyEffort = 20
)

// What the steps cost, in ticks.
const (
	lookupTicks = 10 // asking whether two vertices are adjacent
	rowTicks    = 30 // starting on a row of a complement
	orderTicks  = 10 // for each vertex and arc, finding the degeneracy order
)

// pending is a neighbourhood that may hold a better clique.
type pending struct {
	v     int32
	upper int64
}

type search struct {
	*ordered
	Config
	t    track.Tracker
	m    *work.Meter
	best []int32 // in the input's numbers
	open []pending
}

// Solve searches g, whose best clique so far is start.
func Solve(g *csr.Graph, start bitset.Set, c Config, t track.Tracker, m *work.Meter) error {
	s := &search{ordered: order(g, m), Config: c, t: t, m: m, best: start.Members()}
	if s.ordered == nil {
		return nil
	}
	for v := int32(g.N()) - 1; v >= 0; v-- {
		memory.Push(&s.open, pending{v, s.Weight(v) + s.sum(s.Row(v))})
	}
	s.greedy()
	gained := m.Ticks
	for effort := int64(firstEffort); s.prune() && m.Ticks-gained < c.Patience; effort *= effortGrowth {
		if vertices := s.denseRest(effort == firstEffort); vertices != nil {
			return s.handOver(g, vertices)
		}
		before := t.Now().Lower
		s.pass(effort)
		if t.Now().Lower > before {
			gained = m.Ticks
		}
	}
	return nil
}

func (o *ordered) sum(vertices []int32) (sum int64) {
	for _, v := range vertices {
		sum += o.Weight(v)
	}
	return sum
}

func (s *search) offer(clique []int32) {
	if weight := s.sum(clique); weight > s.t.Now().Lower {
		ids := memory.Make[int32](len(clique))
		for i, v := range clique {
			ids[i] = s.ids[v]
		}
		s.best = ids
		s.t.OfferLater(weight, func() bitset.Set { return bitset.Of(len(s.ids), ids) })
	}
}

// greedy grows a clique in each of the innermost neighbourhoods.
func (s *search) greedy() {
	limit := s.m.Ticks + greedyEffort*int64(s.Size())
	for _, p := range s.open {
		if !s.m.Before(limit) {
			return
		}
		clique := []int32{p.v}
		for _, u := range slices.Backward(s.Row(p.v)) {
			if s.adjacentToAll(u, clique[1:]) {
				clique = memory.Append(clique, u)
			}
		}
		s.offer(clique)
	}
}

// adjacentToAll reports whether u is adjacent to each of some later vertices.
func (s *search) adjacentToAll(u int32, later []int32) bool {
	for _, v := range later {
		s.m.Add(lookupTicks)
		if _, adjacent := slices.BinarySearch(s.Row(u), v); !adjacent {
			return false
		}
	}
	return true
}

// prune drops the neighbourhoods that cannot beat the best, and reports whether to go on.
func (s *search) prune() bool {
	lower := s.t.Now().Lower
	upper := lower
	for _, p := range s.open {
		upper = max(upper, p.upper)
	}
	s.open = slices.DeleteFunc(s.open, func(p pending) bool { return p.upper <= lower })
	s.t.Bound(upper)
	return !s.t.Done() && !s.m.Stopped()
}

// denseRest returns the vertices of the open neighbourhoods if their complement is worth building.
func (s *search) denseRest(first bool) []int32 {
	rest, arcs := bitset.New(s.N()), 0
	for _, p := range s.open {
		rest.Add(p.v)
		rest.AddEach(s.Row(p.v))
		arcs += 2 * s.Degree(p.v)
	}
	if !s.Always && !s.worthComplement(rest.Count(), arcs, first) {
		return nil
	}
	vertices := rest.Members()
	for i, v := range vertices {
		vertices[i] = s.ids[v]
	}
	slices.Sort(vertices)
	return vertices
}

// worthComplement reports whether the open neighbourhoods, with n vertices and the given arcs
// in all, are better searched as one complement. first says that no pass has run yet.
func (s *search) worthComplement(n, arcs int, first bool) bool {
	dense := n*n <= maxBlowUp*arcs
	if first { // a pass settles small neighbourhoods sooner than any search could
		return dense && arcs >= smallArcs*len(s.open)
	}
	return dense || n <= exact.MaxBits
}

// handOver gives the complement of the vertices' subgraph to the solver for independent sets.
func (s *search) handOver(g *csr.Graph, vertices []int32) error {
	start := bitset.New(len(vertices))
	for _, v := range s.best {
		if i, found := slices.BinarySearch(vertices, v); found {
			start.Add(int32(i))
		}
	}
	var complement *csr.Graph
	err := memory.Try(func() { complement = g.Induced(vertices).Complement(s.m) })
	if complement == nil {
		return memory.During("the complement, which this method needs for cliques,", err)
	}
	return s.Complement(complement, start, s.t.Rest(func(set bitset.Set) bitset.Set {
		return set.Picked(vertices, g.N())
	}))
}

// pass gives each open neighbourhood the given ticks.
func (s *search) pass(effort int64) {
	for open := range slices.Chunk(s.open, batch) {
		if s.t.Done() || s.m.Stopped() {
			return
		}
		floor := s.t.Now().Lower
		found := memory.Make[[]int32](len(open))
		s.Team.Metered(len(open), s.m, func(i int, m *work.Meter) {
			if open[i].upper > floor && !m.Stopped() {
				found[i] = s.examine(&open[i], floor, m, effort)
			}
		})
		for _, clique := range found {
			s.offer(clique)
		}
	}
}

// examine looks for a clique above floor that starts at p.v, and lowers p.upper.
func (o *ordered) examine(p *pending, floor int64, m *work.Meter, effort int64) (clique []int32) {
	own := o.Weight(p.v)
	members, g := o.complementAround(p.v, floor-own, m)
	if g.N() == 0 {
		p.upper = own
		return []int32{p.v}
	}
	p.upper = min(p.upper, own+bound.NewCliques(g, 0).Pass(m))
	if p.upper <= floor {
		return nil
	}
	set, proven := exact.Within(g, floor-own, m, m.Ticks+effort)
	if set != nil {
		clique = []int32{p.v}
		for v := range set.All() {
			clique = memory.Append(clique, members[v])
		}
	}
	if proven {
		p.upper = max(floor, o.sum(clique))
	}
	return clique
}

// complementAround returns the later neighbours of v that could be in a clique of
// more than need among them, and the complement of their subgraph.
func (o *ordered) complementAround(v int32, need int64, m *work.Meter) (members []int32, g *csr.Graph) {
	later := o.Row(v)
	words := bitset.Words(len(later))
	matrix := memory.Make[uint64](len(later) * words)
	reach := memory.Make[int64](len(later)) // the weight of a vertex and its neighbours here, which no clique with it exceeds
	row := func(i int32) bitset.Set { return matrix[int(i)*words:][:words] }
	for i, u := range later {
		reach[i] += o.Weight(u)
		j := i + 1
		for _, x := range o.Row(u) {
			for j < len(later) && later[j] < x {
				j++
			}
			if j < len(later) && later[j] == x {
				row(int32(i)).Add(int32(j))
				row(int32(j)).Add(int32(i))
				reach[i], reach[j] = reach[i]+o.Weight(x), reach[j]+o.Weight(u)
			}
		}
		m.Add(rowTicks + 2*(o.Degree(u)+len(later)))
	}
	alive := bitset.Full(len(later))
	for again := true; again; {
		again = false
		for i := range alive.All() {
			if reach[i] <= need {
				again = true
				alive.Remove(i)
				for j := range row(i).All() {
					reach[j] -= o.Weight(later[i])
				}
			}
		}
	}
	rank := memory.Make[int32](len(later))
	g = &csr.Graph{Off: []int64{0}}
	for i := range alive.All() {
		rank[i], members = int32(len(members)), memory.Append(members, later[i])
		row(i).Add(i)
		g.Adj = bitset.AppendDifference(g.Adj, alive, row(i))
		memory.Push(&g.Off, int64(len(g.Adj)))
		if o.W != nil {
			memory.Push(&g.W, o.W[later[i]])
		}
	}
	for i, j := range g.Adj {
		g.Adj[i] = rank[j]
	}
	return members, g
}
