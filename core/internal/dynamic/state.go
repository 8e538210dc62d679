// Package dynamic keeps a heavy independent set, and a bound on the heaviest, while the graph changes.
//
// An update (update.go) first edits the graph and mends the set: of two members that have become
// neighbours one leaves, and a vertex that outweighs its neighbours in the set joins (moves.go). That alone
// would lose a little each time, since most gains lie at the end of a long series of even swaps.
//
// So a second independent set, the scout, wanders near the changes (scout.go, area.go), and goes on from update to
// update. The answer stays where it is, and takes from the scout only the fewest swaps that give its gains
// (difference.go). Small components are solved exactly instead (exact.go). Solving a copy of the vertices
// around each change would be simpler, but the series of swaps soon leave any such copy.
//
// The effort follows the number of changes, and an update passes over the whole graph only if it changes the scale
// of the weights or of the bound. The bound is kept in the same way, near the changes (bound.go, prices.go).
package dynamic

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
	"mincover/internal/sum"
	"mincover/internal/system/memory"
)

// State is a graph with an independent set. Vertices keep their numbers, so some numbers may be vacant.
// Weights are any finite floats. No vertex with a loop or a negative weight is ever a member.
type State struct {
	// isCover says that the caller's answer is the vertices outside the set.
	isCover bool
	seed    uint64
	updates int64
	balance int // the moves that changes have earned, less those made

	neighbours lists // without loops
	weights    []float64
	present    bitset.Set
	looped     bitset.Set
	scale

	set   // the answer's
	scout scout

	order, size     int // the numbers of vertices and of members
	edges           int64
	fractions       int // the number of weights that are not whole
	weightOfAll     sum.Exact
	weightOfMembers sum.Exact
	gap             float64 // no independent set outweighs the members by more than this
	prices          prices

	// The vertices that the present update has moved at some time, and which of them the answer held before it.
	moved             []int32
	hasMoved, wasHeld bitset.Set
	unsettled         []int32 // vertices that may outweigh their neighbours in the set

	// Scratch space. The sets are empty between uses.
	marked, visited bitset.Set
	rank            []int32
	cutter          cutter
}

// Rows is a graph to copy. A vertex with a loop is its own neighbour.
type Rows interface {
	N() int
	AppendNeighbors(list []int32, v int32) []int32
}

// New returns the state of a copy of g with an independent set, whose members must have no loop and no
// negative weight. Nil weights are all 1. It returns nil if m stops.
func New(g Rows, weights []float64, set bitset.Set, isCover bool, seed uint64, m *work.Meter) *State {
	s := &State{isCover: isCover, seed: seed, balance: mostSaved}
	var row []int32
	degrees := memory.Make[int32](g.N())
	for v := range int32(g.N()) {
		row = g.AppendNeighbors(row[:0], v)
		degrees[v] = int32(len(row))
	}
	s.allocate(degrees)
	for v := range int32(g.N()) {
		if m.Stopped() {
			return nil
		}
		weight := 1.0
		if weights != nil {
			weight = weights[v]
		}
		row = g.AppendNeighbors(row[:0], v)
		s.load(v, weight, row)
	}
	s.exponent = s.typicalExponent()
	s.begin(set, set)
	return s
}

// allocate makes room for as many numbers as there are degrees, all vacant.
func (s *State) allocate(degrees []int32) {
	n := len(degrees)
	s.neighbours = newLists(degrees)
	s.prices.cliquesOf = newLists(memory.Make[int32](n))
	s.weights = memory.Scattered[float64](0, withRoom(n))
	s.cost = memory.Scattered[points](n, withRoom(n))
	s.scout.cost = memory.Scattered[points](n, withRoom(n))
	s.points = memory.Scattered[points](n, withRoom(n))
	s.prices.paid = memory.Scattered[float64](n, withRoom(n))
	s.rank = memory.Scattered[int32](n, withRoom(n))
	s.reserve(n)
	s.extend(n)
}

// reserve makes room for n numbers, and extend adds vacant ones until there are n. Only reserve can be refused memory.
func (s *State) reserve(n int) {
	s.resize(n, false)
	s.moved = memory.Grow(s.moved, n)
}

func (s *State) extend(n int) {
	first := s.Numbers()
	s.resize(n, true)
	for v := first; v < n; v++ {
		s.cost[v], s.scout.cost[v] = immovable, immovable
	}
}

// resize gives each array by vertex the capacity for n numbers, and if asked to the length.
func (s *State) resize(n int, lengthen bool) {
	resize(&s.neighbours.rows, n, lengthen)
	resize(&s.prices.cliquesOf.rows, n, lengthen)
	resize(&s.weights, n, lengthen)
	resize(&s.cost, n, lengthen)
	resize(&s.scout.cost, n, lengthen)
	resize(&s.points, n, lengthen)
	resize(&s.prices.paid, n, lengthen)
	resize(&s.rank, n, lengthen)
	sets := []*bitset.Set{
		&s.present, &s.looped, &s.members, &s.hasMoved, &s.wasHeld, &s.marked, &s.visited,
		&s.scout.members, &s.scout.lap.flipped, &s.scout.lap.listed, &s.scout.strayed.listed,
	}
	for _, set := range sets {
		resize(set, bitset.Words(n), lengthen)
	}
}

func resize[S ~[]T, T any](list *S, n int, lengthen bool) {
	*list = memory.Grow(*list, n-len(*list))
	if lengthen {
		*list = (*list)[:max(n, len(*list))]
	}
}

// load fills a vacant number while the state is being built. It may change row, which holds v if v has a loop.
func (s *State) load(v int32, weight float64, row []int32) {
	others := row[:0]
	for _, u := range row {
		if u == v {
			s.looped.Add(v)
			continue
		}
		others = memory.Append(others, u)
		if u < v {
			s.edges++
		}
	}
	s.neighbours.set(v, others)
	s.present.Add(v)
	s.order++
	s.weights[v] = weight
	s.count(v, 1)
}

// begin ends the building of a state, with its two sets and the bound of its prices.
func (s *State) begin(set, scout bitset.Set) {
	copy(s.scout.members, scout)
	for v := range set.All() {
		s.members.Add(v)
		s.size++
		s.weightOfMembers.Add(s.weight(v))
	}
	s.rescale()
	s.gap = math.Inf(1)
	s.lowerGap(s.prices.total)
}

// count enters the weight of v in the totals with sign 1, and takes it out with sign -1.
func (s *State) count(v int32, sign int) {
	weight := s.weight(v)
	s.weightOfAll.Add(float64(sign) * weight)
	s.prices.total.Add(float64(sign) * s.unpaid(v))
	if weight > 0 {
		s.positives += int64(sign)
		s.exponents += int64(sign * exponentOf(weight))
	}
	if weight != math.Trunc(weight) {
		s.fractions += sign
	}
}

func (s *State) row(v int32) []int32    { return s.neighbours.rows[v] }
func (s *State) degree(v int32) int     { return len(s.neighbours.rows[v]) }
func (s *State) weight(v int32) float64 { return s.weights[v] }

// worth returns what v can add to an independent set.
func (s *State) worth(v int32) float64 {
	if s.looped.Has(v) {
		return 0
	}
	return max(s.weight(v), 0)
}

// adjacent takes two different vertices.
func (s *State) adjacent(u, v int32) bool {
	if s.degree(v) < s.degree(u) {
		return s.neighbours.has(v, u)
	}
	return s.neighbours.has(u, v)
}

// Numbers returns one more than the highest number that a vertex has had.
func (s *State) Numbers() int { return len(s.weights) }

// Exists reports whether any number is that of a vertex.
func (s *State) Exists(v int32) bool { return v >= 0 && int(v) < s.Numbers() && s.present.Has(v) }

// Holds reports whether any number is that of a vertex of the answer.
func (s *State) Holds(v int32) bool { return s.Exists(v) && s.members.Has(v) != s.isCover }

// Order returns the number of vertices.
func (s *State) Order() int { return s.order }

// Edges returns the number of edges between different vertices.
func (s *State) Edges() int64 { return s.edges }

// Updates returns the number of updates that have been applied.
func (s *State) Updates() int64 { return s.updates }

// Seed returns the seed of the searches.
func (s *State) Seed() uint64 { return s.seed }

// IsCover reports whether the answer is the vertices outside the set.
func (s *State) IsCover() bool { return s.isCover }
