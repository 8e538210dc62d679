package dynamic

import (
	"math"

	"mincover/core/internal/base/bitset"
)

// points is a weight as the search counts it.
type points = int64

// set is an independent set, with what it would lose by each vertex that joined it: the weight of that
// vertex's neighbours in the set, less its own.
type set struct {
	members bitset.Set
	cost    []points
}

// scale turns weights into points.
//
// Costs are counted in whole points, so that a move and its undoing leave no trace. A typical weight has
// about 2^typicalBits, and all others are rounded and capped to fit. That is safe, since costs only choose
// what to try: each move of the answer is decided by the true weights.
type scale struct {
	points   []points // the weight of each vertex; 0 if it is worth nothing
	exponent int      // of a typical weight, when the points were last worked out

	positives, exponents int64 // the number of positive weights, and the sum of their binary exponents
}

const (
	typicalBits = 16
	mostPoints  = 1 << 38
	// immovable is added to the cost of a member, and of a vertex that is worth nothing.
	immovable = 1 << 60
	// The points are worked out anew when the typical weight has changed by more than so many bits.
	scaleDrift = 3
)

func exponentOf(weight float64) int {
	_, exponent := math.Frexp(weight)
	return exponent - 1
}

// typicalExponent returns the mean exponent, which a few huge weights do not carry off.
func (c *scale) typicalExponent() int { return int(c.exponents / max(c.positives, 1)) }

func (s *State) pointsOf(v int32) points {
	if s.worth(v) == 0 {
		return 0
	}
	return points(min(max(math.Ldexp(s.weight(v), typicalBits-s.exponent), 1), mostPoints))
}

// ownCost returns the part of a vertex's cost that does not come from its neighbours.
func (s *State) ownCost(x *set, v int32) points {
	cost := -s.points[v]
	if s.points[v] == 0 {
		cost += immovable
	}
	if x.members.Has(v) {
		cost += immovable
	}
	return cost
}

func (s *State) sets() [2]*set { return [2]*set{&s.set, &s.scout.set} }

// rescale works out all points and costs.
func (s *State) rescale() {
	for v := range int32(s.Numbers()) {
		s.points[v] = s.pointsOf(v)
	}
	for _, x := range s.sets() {
		for v := range int32(s.Numbers()) {
			x.cost[v] = s.ownCost(x, v)
		}
		for v := range x.members.All() {
			x.raise(s.row(v), s.points[v])
		}
	}
}

// keepScale passes over the whole graph, but only once a large share of the weights has changed. It reports whether it did.
func (s *State) keepScale() bool {
	if drift := s.typicalExponent() - s.exponent; max(drift, -drift) <= scaleDrift {
		return false
	}
	s.exponent = s.typicalExponent()
	s.rescale()
	s.unsettle(s.present.Members()...)
	return true
}

// repoint must be called when the weight of v has changed, or whether it has a loop.
func (s *State) repoint(v int32) {
	old := s.points[v]
	for _, x := range s.sets() {
		x.cost[v] -= s.ownCost(x, v)
	}
	s.points[v] = s.pointsOf(v)
	for _, x := range s.sets() {
		x.cost[v] += s.ownCost(x, v)
		if x.members.Has(v) {
			x.raise(s.row(v), s.points[v]-old)
		}
	}
}

// countEdge changes the costs for an edge that comes, with sign 1, or goes, with sign -1.
func (s *State) countEdge(u, v int32, sign points) {
	for _, x := range s.sets() {
		x.cost[u] += sign * s.points[v] * points(x.members.Bit(v))
		x.cost[v] += sign * s.points[u] * points(x.members.Bit(u))
	}
}

// flip moves v into a set or out of it, and evicts nothing.
func (s *State) flip(x *set, v int32) {
	if x.members.Has(v) {
		x.members.Remove(v)
		x.cost[v] -= immovable
		x.raise(s.row(v), -s.points[v])
	} else {
		x.members.Add(v)
		x.cost[v] += immovable
		x.raise(s.row(v), s.points[v])
	}
}

func (x *set) raise(vertices []int32, by points) {
	cost := x.cost
	for _, v := range vertices {
		cost[v] += by
	}
}
