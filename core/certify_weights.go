package core

import (
	"fmt"
	"math"

	"mincover/core/internal/base/csr"
	"mincover/internal/sum"
	"mincover/internal/system/memory"
)

// wholeWeights are the weights of a certificate's problem. Unlike those of a solve they are not
// divided by a common factor, and every vertex has one, so that a reader finds the caller's numbers in the file.
type wholeWeights struct {
	wholes []int64
	// A weight is its whole one, times unit, divided by tens, plus what is rounded off if that is not nil.
	unit, tens float64
	roundedOff []float64
	comment    string
}

// With more decimals, weights are taken to be no decimal numbers.
const mostDecimals = 9

func wholeWeightsOf(in *instance) wholeWeights {
	const legend = "Minimum vertex cover. xi is 1 if the cover holds the i-th vertex."
	w := wholeWeights{wholes: memory.Make[int64](in.g.N()), unit: 1, tens: 1, comment: legend}
	var total sum.Exact
	for v := range int32(in.g.N()) {
		total.Add(math.Abs(in.weight(v)))
	}
	for decimals := 0; decimals <= mostDecimals && total.Up()*w.tens < csr.MaxTotal; decimals++ {
		if w.takeDecimals(in) {
			if decimals > 0 {
				w.comment += fmt.Sprintf(" The weights are multiplied by 10^%d.", decimals)
			}
			return w
		}
		w.tens *= 10
	}
	// A bit is left for negative weights, which grow as they are rounded down.
	_, exponent := math.Frexp(total.Up())
	exponent = max(exponent-(csr.TotalBits-1), sum.LeastExponent)
	w.unit = math.Ldexp(1, exponent)
	w.tens = 1
	w.roundedOff = memory.Make[float64](in.g.N())
	w.comment += fmt.Sprintf(" The weights are multiplied by 2^%d and rounded down.", -exponent)
	for v, weight := range in.weights {
		whole := math.Floor(weight / w.unit)
		if float64(whole*w.unit) > weight { // the quotient of a tiny negative weight has underflowed
			whole--
		}
		w.wholes[v], w.roundedOff[v] = int64(whole), sum.Up(weight, -float64(whole*w.unit))
	}
	return w
}

// takeDecimals reports whether every weight is a whole number divided by w.tens, as nearly as a float can be.
func (w *wholeWeights) takeDecimals(in *instance) bool {
	for v := range int32(in.g.N()) {
		whole := math.Round(in.weight(v) * w.tens)
		if whole/w.tens != in.weight(v) {
			return false
		}
		w.wholes[v] = int64(whole)
	}
	return true
}

// real returns a whole weight in the caller's units. Decimals that no float holds are rounded up.
func (w *wholeWeights) real(whole int64) (s sum.Exact) {
	s.AddTimes(w.unit, whole)
	if w.tens == 1 {
		return s
	}
	quotient := s.Up() / w.tens
	if math.FMA(quotient, w.tens, -s.Up()) < 0 {
		quotient = math.Nextafter(quotient, math.Inf(1))
	}
	return sum.Of(quotient)
}
