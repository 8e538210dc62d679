// Package sum adds floats with no rounding at all.
//
// Whatever is claimed about weights or scores rests on such sums. In floating point, at any fixed precision, a
// weight of 1e60 that comes and goes takes the small ones with it, and a bound that has lost them is false.
package sum

import (
	"math"
	"math/bits"
)

// The layout of a float64.
const (
	fractionBits = 52
	exponentMask = 1<<11 - 1
	// LeastExponent is that of the smallest positive float. Every float is a whole multiple of two to this power.
	LeastExponent = -1074
)

const (
	digitBits = 32
	digitMask = 1<<digitBits - 1
	digits    = exponentMask/digitBits + 4
)

// Exact is a sum of finite floats. Its zero value is 0.
//
// It is one long fixed-point number. Its digits have room to spare, so carries wait until it is read. That room lasts
// for 2^31 terms, not counting those that have been taken out again. Equal sums may differ in their digits: use Compare.
type Exact struct{ digits [digits]int64 }

// Of returns the sum of some terms.
func Of(terms ...float64) (s Exact) {
	for _, x := range terms {
		s.Add(x)
	}
	return s
}

// Add adds x.
func (s *Exact) Add(x float64) {
	word := math.Float64bits(x)
	mantissa, position := word&(1<<fractionBits-1), word>>fractionBits&exponentMask
	if position > 0 { // a normal number, with its hidden bit
		mantissa |= 1 << fractionBits
		position--
	}
	sign := 1 - 2*int64(word>>63)
	digit, shift := position/digitBits, position%digitBits
	upper := mantissa >> (digitBits - shift)
	s.digits[digit] += sign * int64(mantissa<<shift&digitMask)
	s.digits[digit+1] += sign * int64(upper&digitMask)
	s.digits[digit+2] += sign * int64(upper>>digitBits)
}

// AddTimes adds x so many times. The product must be within the range of floats.
func (s *Exact) AddTimes(x float64, times int64) {
	low := times % (1 << digitBits) // a float holds each half exactly, though not the whole
	for _, half := range [...]float64{float64(times - low), float64(low)} {
		product := float64(x * half)
		s.Add(product)
		s.Add(math.FMA(x, half, -product))
	}
}

// Minus returns s less t.
func (s Exact) Minus(t Exact) Exact {
	for i := range s.digits {
		s.digits[i] -= t.digits[i]
	}
	return s
}

// Sign returns -1, 0 or 1.
func (s Exact) Sign() int { return s.carry() }

// Compare returns the sign of s less t.
func (s Exact) Compare(t Exact) int { return s.Minus(t).Sign() }

// carry brings each digit but the last into the range from 0 to digitMask, and returns the sign.
func (s *Exact) carry() (sign int) {
	var carried, seen int64
	for i := range digits - 1 {
		carried += s.digits[i]
		s.digits[i] = carried & digitMask
		seen |= s.digits[i]
		carried >>= digitBits
	}
	s.digits[digits-1] += carried
	if s.digits[digits-1] < 0 {
		return -1
	}
	return int(min(seen|s.digits[digits-1], 1))
}

// round returns the nearest float, of two the even one, and the sign of what that loses.
func (s Exact) round() (x float64, lost int) {
	if s.carry() < 0 {
		x, lost = Exact{}.Minus(s).round()
		return -x, -lost
	}
	top := digits - 1
	for top > 1 && s.digits[top] == 0 {
		top--
	}
	// The leading 64 bits are enough, with the last of them set if any later one is.
	leading, exponent := uint64(s.digits[top])<<digitBits|uint64(s.digits[top-1]), (top-1)*digitBits+LeastExponent
	if top > 1 {
		room, next := bits.LeadingZeros64(leading), uint64(s.digits[top-2])
		later := next << room & digitMask
		for _, digit := range s.digits[:top-2] {
			later |= uint64(digit)
		}
		leading = leading<<room | next>>(digitBits-room) | min(later, 1)
		exponent -= room
	}
	rounded := float64(leading)
	switch x = math.Ldexp(rounded, exponent); {
	case math.IsInf(x, 1) || rounded == 1<<64 || uint64(rounded) > leading:
		return x, -1
	case uint64(rounded) < leading:
		return x, 1
	}
	return x, 0
}

// Nearest returns the nearest float.
func (s Exact) Nearest() float64 {
	x, _ := s.round()
	return x
}

// Split returns the nearest float, and the float nearest to what that loses.
func (s Exact) Split() (nearest, rest float64) {
	nearest = s.Nearest()
	s.Add(-nearest)
	return nearest, s.Nearest()
}

// Up returns the least float that is no less than the sum.
func (s Exact) Up() float64 {
	x, lost := s.round()
	if lost > 0 {
		return math.Nextafter(x, math.Inf(1))
	}
	return x
}

// Down returns the greatest float that is no more than the sum.
func (s Exact) Down() float64 {
	x, lost := s.round()
	if lost < 0 {
		return math.Nextafter(x, math.Inf(-1))
	}
	return x
}

// Up returns a + b, rounded up. The error of the rounded sum is found by Knuth's method.
func Up(a, b float64) float64 {
	rounded := a + b
	part := rounded - a
	if (a-(rounded-part))+(b-part) > 0 {
		return math.Nextafter(rounded, math.Inf(1))
	}
	return rounded
}

// Down returns a + b, rounded down.
func Down(a, b float64) float64 { return 0 - Up(-a, -b) }
