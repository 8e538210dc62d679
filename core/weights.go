package core

import (
	"fmt"
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/track"
	"mincover/internal/claim"
	"mincover/internal/sum"
	"mincover/internal/system/memory"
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
	inside, outside sum.Exact
}

const (
	// maxExactInteger is where floats begin to skip integers.
	maxExactInteger = 1 << 53
	// giantRatio is the ratio of the largest weight to the smallest from which forceGiants runs.
	giantRatio = 1 << 30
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
		if !(math.Abs(w) <= claim.MaxWeight) {
			return vertexError(in.g, fmt.Sprintf("the weight of vertex %%s is %v; it must be finite, and at most %v in size", w, claim.MaxWeight), int32(v))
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
	in.unit, in.total = 1, int64(free.Count())
	if in.weights == nil {
		forced := in.forced.Count()
		in.inside, in.outside = sum.Of(float64(forced)), sum.Of(float64(int64(in.g.N()-forced)-in.total))
		return
	}
	var all sum.Exact
	for v := range int32(in.g.N()) {
		switch w := in.weights[v]; {
		case in.forced.Has(v):
			in.inside.Add(w)
		case free.Has(v):
			all.Add(w)
		default:
			in.outside.Add(w)
		}
	}
	if in.total == 0 {
		return
	}
	// The exponents are subtracted, since the quotient of tiny weights would underflow.
	_, exponent := math.Frexp(all.Up())
	in.unit, in.total = math.Ldexp(1, max(exponent-csr.TotalBits, sum.LeastExponent)), 0
	var residue sum.Exact
	divisor := int64(0)
	for v := range free.All() {
		whole := int64(in.weights[v] / in.unit)
		residue.Add(in.weights[v] - float64(whole)*in.unit)
		if whole == 0 {
			free.Remove(v) // too light to count; the last pass adds it to X if it fits
			continue
		}
		in.wholes, in.total = memory.Append(in.wholes, whole), in.total+whole
		for rest := whole; rest != 0; { // Euclid's algorithm
			divisor, rest = rest, divisor%rest
		}
	}
	in.residue = residue.Up()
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
func (in *instance) value(whole int64) sum.Exact {
	s := in.inside
	if in.problem == Cover {
		s, whole = in.outside, in.total-whole
	}
	s.AddTimes(in.unit, whole)
	return s
}

// bound returns the bound on the answer that follows from one on the whole weight of X.
func (in *instance) bound(upper int64) float64 {
	s := in.value(upper)
	if in.problem == Cover {
		return s.Down()
	}
	s.Add(in.residue)
	return s.Up()
}

// gap returns the most by which another X outweighs one that is some whole units short of the bound.
func (in *instance) gap(short int64) float64 {
	s := sum.Of(in.residue)
	s.AddTimes(in.unit, short)
	return s.Up()
}

func (in *instance) point(p track.Point) Point {
	return Point{p.Elapsed, in.value(p.Lower).Nearest(), in.bound(p.Upper)}
}

// goal returns the least whole weight of X that meets a target, or more than any can have.
func (in *instance) goal(target *float64) int64 {
	if target == nil {
		return in.total + 1
	}
	low, high := int64(0), in.total+1
	for low < high {
		middle := low + (high-low)/2
		if in.meetsTarget(in.value(middle), *target) {
			high = middle
		} else {
			low = middle + 1
		}
	}
	return low
}

// meetsTarget reports whether an answer is as good as target, given its weight less any residue.
func (in *instance) meetsTarget(weight sum.Exact, target float64) bool {
	if in.problem == Cover {
		weight.Add(in.residue)
	}
	return claim.MeetsTarget(weight, target, in.problem == Cover, in.integers)
}
