package shards

import (
	"math"
	"math/big"
)

const (
	// tolerance is the relative gap within which an answer for real weights is optimal, as in core.
	tolerance = 1e-9
	// maxWeight is the greatest that core takes.
	maxWeight = 1e290
	// exactBits holds any sum of float64 values without rounding.
	exactBits = 2200
)

func exact(x float64) *big.Float { return new(big.Float).SetPrec(exactBits).SetFloat64(x) }

func minus(a, b *big.Float) *big.Float { return exact(0).Sub(a, b) }

func nearest(x *big.Float) float64 {
	f, _ := x.Float64()
	return f
}

// rounded returns x as a float64 that errs only towards the given infinity.
func rounded(x *big.Float, sign int) float64 {
	f, accuracy := x.Float64()
	if int(accuracy) == -sign {
		return math.Nextafter(f, math.Inf(sign))
	}
	return f
}

func (s *Search) weight(v int) float64 {
	if s.opt.Weights == nil {
		return 1
	}
	return s.opt.Weights[v]
}

// total returns the exact weight of the vertices that pass a test.
func (s *Search) total(counts func(v int) bool) *big.Float {
	// The digits are added as integers, apart for each exponent, and in halves that cannot overflow.
	const least, half = -1073, 26
	var sums [1025 - least]struct{ high, low int64 }
	for v := range s.n {
		if counts(v) {
			fraction, exponent := math.Frexp(s.weight(v))
			digits := int64(fraction * (1 << 53))
			sums[exponent-least].high += digits >> half
			sums[exponent-least].low += digits & (1<<half - 1)
		}
	}
	total := exact(0)
	for i, sum := range sums {
		if sum.high != 0 || sum.low != 0 {
			high, low := exact(0).SetInt64(sum.high), exact(0).SetInt64(sum.low)
			total.Add(total, high.SetMantExp(high, i+least-53+half))
			total.Add(total, low.SetMantExp(low, i+least-53))
		}
	}
	return total
}

// unitFor returns the power of two in which bounds are counted, for weights with the
// given sum. Rounded down to whole units, any of them add up exactly in a float64.
func unitFor(total *big.Float, integers bool) float64 {
	exponent := total.MantExp(nil) - 53
	if integers {
		exponent = max(exponent, 0)
	}
	return math.Ldexp(1, max(exponent, -1074))
}
