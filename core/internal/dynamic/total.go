package dynamic

import (
	"math"
	"math/big"
)

// The layout of a float64.
const (
	fractionBits  = 52
	exponentMask  = 1<<11 - 1
	leastExponent = -1074 // every float64 is a whole multiple of two to this power
)

const (
	digitBits = 32
	digitMask = 1<<digitBits - 1
	digits    = exponentMask/digitBits + 3
	// exactBits is a precision at which no sum of float64s is rounded.
	exactBits = (digits + 2) * digitBits
)

// total is a sum of floats with no rounding at all. Terms come and go for as long as a graph lives, and in
// floating point a weight of 1e18 that came and went would take the small ones with it.
//
// It is one long fixed-point number. Its digits have room to spare, so carries wait until it is read.
type total [digits]int64

func (t *total) add(x float64) {
	bits := math.Float64bits(x)
	mantissa, position := bits&(1<<fractionBits-1), bits>>fractionBits&exponentMask
	if position > 0 { // a normal number, with its hidden bit
		mantissa |= 1 << fractionBits
		position--
	}
	sign := 1 - 2*int64(bits>>63)
	digit, shift := position/digitBits, position%digitBits
	upper := mantissa >> (digitBits - shift)
	t[digit] += sign * int64(mantissa<<shift&digitMask)
	t[digit+1] += sign * int64(upper&digitMask)
	t[digit+2] += sign * int64(upper>>digitBits)
}

// minus returns t less u.
func (t total) minus(u total) total {
	for i, digit := range u {
		t[i] -= digit
	}
	return t
}

// rounded returns the nearest float, and on which side of the sum it lies.
func (t total) rounded() (float64, big.Accuracy) {
	var whole, term big.Int
	for i, digit := range t {
		if digit != 0 {
			whole.Add(&whole, term.Lsh(term.SetInt64(digit), uint(i*digitBits)))
		}
	}
	exact := new(big.Float).SetPrec(exactBits).SetInt(&whole)
	return exact.SetMantExp(exact, leastExponent).Float64()
}

func (t total) nearest() float64 {
	x, _ := t.rounded()
	return x
}

// up returns the least float that is no less than the sum.
func (t total) up() float64 {
	x, side := t.rounded()
	if side == big.Below {
		return math.Nextafter(x, math.Inf(1))
	}
	return x
}

// down returns the greatest float that is no more than the sum.
func (t total) down() float64 { return 0 - total{}.minus(t).up() }

// addUp returns a + b, rounded up. The error of the rounded sum is found by Knuth's method.
func addUp(a, b float64) float64 {
	sum := a + b
	part := sum - a
	if (a-(sum-part))+(b-part) > 0 {
		return math.Nextafter(sum, math.Inf(1))
	}
	return sum
}

// addDown returns a + b, rounded down.
func addDown(a, b float64) float64 { return 0 - addUp(-a, -b) }
