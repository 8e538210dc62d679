package core

import (
	"fmt"
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/track"
)

// scale relates the caller's weights to the whole numbers that the search uses.
//
// A free vertex weighs unit*whole + a residue. The unit is a power of two times the
// weights' common divisor, as small as lets the sum fit in 61 bits. Rounding is down,
// so every bound stays true; the residue is 0 whenever the weights fit.
type scale struct {
	weights  []float64 // the caller's, or nil
	integers bool      // all of them are whole numbers

	wholes  []int64 // by free vertex; nil if all are 1
	total   int64
	unit    float64
	residue float64 // of all free vertices, rounded up
	// The weight of the forced vertices, and of those that are neither forced nor free.
	inside, outside sum
}

const (
	// tolerance is the relative gap within which an answer for real weights is optimal.
	tolerance = 1e-9
	// maxWeight keeps every sum of weights finite.
	maxWeight = 1e290
	// maxExactInteger is where floats begin to skip integers.
	maxExactInteger = 1 << 53
	// leastExponent is that of the smallest positive float.
	leastExponent = -1074
	// giantRatio is the ratio of the largest weight to the smallest from which forceGiants runs.
	giantRatio = 1 << 30
	// targetSlack is the relative error by which a sum of real weights may miss a target, and still meet it.
	targetSlack = 1e-15
)

func (s *scale) weight(v int32) float64 {
	if s.weights == nil {
		return 1
	}
	return s.weights[v]
}

func (s *scale) whole(v int32) int64 {
	if s.wholes == nil {
		return 1
	}
	return s.wholes[v]
}

// wouldRound reports whether the caller's weights are integers, and a float cannot hold this one exactly.
func (s *scale) wouldRound(whole int64) bool {
	return s.integers && float64(whole)*s.unit > maxExactInteger && int64(float64(whole)) != whole
}

func (in *instance) takeWeights(weights []float64) error {
	if weights != nil && len(weights) != in.g.N() {
		return fmt.Errorf("%d weights for %d vertices", len(weights), in.g.N())
	}
	in.weights, in.integers = weights, true
	least, most := math.Inf(1), 0.0
	for v, w := range weights {
		if !(math.Abs(w) <= maxWeight) {
			return vertexError(in.g, fmt.Sprintf("the weight of vertex %%s is %v; it must be finite, and at most %v in size", w, maxWeight), int32(v))
		}
		in.integers = in.integers && w == math.Trunc(w)
		if w > 0 {
			least, most = min(least, w), max(most, w)
		}
	}
	if most > least*giantRatio && in.problem != Clique {
		in.barConflicts()
		in.forceGiants()
	}
	return nil
}

// forceGiants puts in X each vertex that far outweighs its neighbours, as every best
// X does. Otherwise a weight like 1e18, meant as "never", would coarsen the unit for all.
func (in *instance) forceGiants() {
	var row []int32
	for v, w := range in.weights {
		if in.barred.Has(int32(v)) || w <= 0 {
			continue
		}
		around := 0.0
		row = in.g.AppendNeighbors(row[:0], int32(v))
		for _, u := range row {
			around += max(in.weights[u], 0)
		}
		if w > 2*around {
			in.forced.Add(int32(v))
		}
	}
}

// quantise sets the scale for the given free vertices.
func (in *instance) quantise(free bitset.Set) {
	var all sum
	for v := range int32(in.g.N()) {
		switch w := in.weight(v); {
		case in.forced.Has(v):
			in.inside.add(w)
		case free.Has(v):
			all.add(w)
		default:
			in.outside.add(w)
		}
	}
	in.unit, in.total = 1, int64(free.Count())
	if in.weights == nil || in.total == 0 {
		return
	}
	// The exponents are subtracted, since the quotient of tiny weights would underflow.
	_, exponent := math.Frexp(all.up())
	in.unit, in.total = math.Ldexp(1, max(exponent-csr.TotalBits, leastExponent)), 0
	var residue sum
	divisor := int64(0)
	for v := range free.All() {
		whole := int64(in.weights[v] / in.unit)
		residue.add(in.weights[v] - float64(whole)*in.unit)
		if whole == 0 {
			free.Remove(v) // too light to count; the last pass adds it to X if it fits
			continue
		}
		in.wholes, in.total = append(in.wholes, whole), in.total+whole
		for rest := whole; rest != 0; { // Euclid's algorithm
			divisor, rest = rest, divisor%rest
		}
	}
	in.residue = residue.up()
	for i := range in.wholes {
		in.wholes[i] /= divisor
	}
	// The divisor divides a number of 53 significant bits, so the product is exact.
	in.unit, in.total = in.unit*float64(divisor), in.total/divisor
	if in.total == int64(len(in.wholes)) {
		in.wholes = nil
	}
}

// value returns the weight of the answer whose X has the given whole weight, less any residue.
func (in *instance) value(whole int64) sum {
	s := in.inside
	if in.problem == Cover {
		s, whole = in.outside, in.total-whole
	}
	low := whole & math.MaxUint32 // a float holds each half exactly, though not the whole
	s.addProduct(in.unit, float64(whole-low))
	s.addProduct(in.unit, float64(low))
	return s
}

// bound returns the bound on the answer that follows from one on the whole weight of X.
func (in *instance) bound(upper int64) float64 {
	s := in.value(upper)
	if in.problem == Cover {
		return s.down()
	}
	s.add(in.residue)
	return s.up()
}

func (in *instance) point(p track.Point) Point {
	return Point{p.Elapsed, in.value(p.Lower).high, in.bound(p.Upper)}
}

// goal returns the least whole weight of X that meets a target, or more than any can have.
func (in *instance) goal(target *float64) int64 {
	if target == nil {
		return in.total + 1
	}
	low, high := int64(0), in.total+1
	for low < high {
		middle := low + (high-low)/2
		if in.meetsTarget(in.value(middle).high, *target) {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

// meetsTarget reports whether an answer is as good as target, given its weight less any residue.
func (in *instance) meetsTarget(weight, target float64) bool {
	slack := 0.0
	if !in.integers {
		slack = math.Abs(target) * targetSlack
	}
	if in.problem == Cover {
		return weight+in.residue <= target+slack
	}
	return weight >= target-slack
}

// sum adds floats with twice their precision, which is exact for integers up to 2^100.
type sum struct{ high, low float64 }

// twoSum returns the rounded sum of a and b, and exactly what the rounding lost.
func twoSum(a, b float64) sum {
	s := a + b
	part := s - a
	return sum{s, (a - (s - part)) + (b - part)}
}

func (s *sum) add(x float64) {
	t := twoSum(s.high, x)
	*s = twoSum(t.high, t.low+s.low)
}

func (s *sum) addProduct(a, b float64) {
	product := float64(a * b)
	s.add(product)
	s.add(math.FMA(a, b, -product))
}

func (s sum) less(t sum) bool { return s.high < t.high || s.high == t.high && s.low < t.low }

// down and up round the sum to a float, toward minus and plus infinity.
func (s sum) down() float64 {
	if s.low < 0 {
		return math.Nextafter(s.high, math.Inf(-1))
	}
	return s.high
}

func (s sum) up() float64 { return 0 - sum{-s.high, -s.low}.down() }
