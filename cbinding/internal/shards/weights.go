package shards

import (
	"math"

	"mincover/internal/sum"
)

func (s *Search) weight(v int) float64 {
	if s.opt.Weights == nil {
		return 1
	}
	return s.opt.Weights[v]
}

// total returns the exact weight of the vertices that pass a test.
func (s *Search) total(counts func(v int) bool) (total sum.Exact) {
	for v := range s.n {
		if counts(v) {
			total.Add(s.weight(v))
		}
	}
	return total
}

// unitFor returns the power of two in which bounds are counted, for weights with the
// given sum. Rounded down to whole units, any of them add up exactly in a float64.
func unitFor(total sum.Exact, integers bool) float64 {
	_, exponent := math.Frexp(total.Down())
	exponent -= 53
	if integers {
		exponent = max(exponent, 0)
	}
	return math.Ldexp(1, max(exponent, sum.LeastExponent))
}
