package dynamic

import (
	"math"

	"mincover/internal/sum"
)

// The bound is kept as a gap: no independent set outweighs the members by more. After an update it is the least of
//
//   - the old bound, moved by the most that each change can allow (update.go);
//   - the old gap, if all that has changed lies in components that are then solved exactly (repair.go);
//   - what the prices of cliques prove (prices.go).
//
// The first two keep what a full solve has proven, for a while. The last does not wear away with time.

// ceiling returns a weight that no independent set exceeds.
func (s *State) ceiling() sum.Exact {
	ceiling := s.weightOfMembers
	ceiling.Add(s.gap)
	return ceiling
}

// lowerGap takes note of a proof that no independent set is heavier than ceiling.
func (s *State) lowerGap(ceiling sum.Exact) {
	s.gap = min(s.gap, ceiling.Minus(s.weightOfMembers).Up())
	if s.fractions == 0 {
		s.gap = math.Floor(s.gap)
	}
	if s.gap < 0 {
		panic("the answer beats its bound")
	}
}

// Standing is how good the answer is.
type Standing struct {
	Size int
	// Weight is rounded to the nearest float, and Rest is what that loses. Bound is rounded away from the answer.
	Weight, Rest, Bound float64
	// Gap is the distance between the true weight and the true bound.
	Gap float64
	// Whole says that all weights are whole numbers.
	Whole bool
}

// Standing returns the answer's.
func (s *State) Standing() Standing {
	now := Standing{Size: s.size, Bound: s.ceiling().Up(), Gap: s.gap, Whole: s.fractions == 0}
	weight := s.weightOfMembers
	if s.isCover {
		now.Size, now.Bound = s.order-s.size, s.weightOfAll.Minus(s.ceiling()).Down()
		weight = s.weightOfAll.Minus(weight)
	}
	now.Weight, now.Rest = weight.Split()
	return now
}
