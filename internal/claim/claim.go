// Package claim decides what may be said of an answer's weight: that it is optimal, or that it meets a target.
//
// For integer weights each claim is exact. Other weights were rounded before they came here, as 0.1 is, so they are given
// a little slack. A solve, a Dynamic, a certificate and a search on shards all go by these rules.
package claim

import (
	"math"

	"mincover/internal/sum"
)

const (
	// MaxWeight is the greatest size of a weight or a score. It keeps every sum of them finite.
	MaxWeight = 1e290
	// tolerance is the relative gap within which an answer for real weights is optimal.
	tolerance = 1e-9
	// targetSlack is the relative error by which a sum of real weights may miss a target, and still meet it.
	targetSlack = 1e-15
)

// Optimal reports whether an answer of the given weight is optimal, if no other is better by more than gap.
func Optimal(gap, weight float64, integers bool) bool {
	return gap == 0 || !integers && gap <= tolerance*math.Abs(weight)
}

// MeetsTarget reports whether a cover is as light as target, or another answer as heavy. The target may be infinite.
func MeetsTarget(weight sum.Exact, target float64, isCover, integers bool) bool {
	target = min(max(target, -math.MaxFloat64), math.MaxFloat64)
	lead := weight.Minus(sum.Of(target))
	if isCover {
		lead = sum.Of(target).Minus(weight)
	}
	if !integers {
		lead.Add(math.Abs(target) * targetSlack)
	}
	return lead.Sign() >= 0
}
