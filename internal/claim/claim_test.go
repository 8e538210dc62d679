package claim

import (
	"math"
	"testing"

	"mincover/internal/sum"
)

func TestOnlyRealWeightsMayMissATarget(t *testing.T) {
	for _, c := range []struct {
		terms                    []float64
		target                   float64
		integers, cover, heavier bool // whether a cover meets it, and whether a set does
	}{
		{[]float64{1, 2}, 3, true, true, true},
		{[]float64{1 << 53, 1}, 1 << 53, true, false, true},
		{[]float64{1 << 54, -1}, 1 << 54, true, true, false},
		{[]float64{0.1, 0.2}, 0.3, false, true, true},
		{[]float64{0.1, 0.2}, 0.3001, false, true, false},
		{[]float64{0.5}, math.Inf(1), false, true, false},
		{[]float64{0.5}, math.Inf(-1), false, false, true},
	} {
		weight := sum.Of(c.terms...)
		if MeetsTarget(weight, c.target, true, c.integers) != c.cover || MeetsTarget(weight, c.target, false, c.integers) != c.heavier {
			t.Errorf("wrong about %+v", c)
		}
	}
}

func TestOnlyRealWeightsAreOptimalWithAGap(t *testing.T) {
	if !Optimal(0, 0, true) || Optimal(1, 1e18, true) || !Optimal(1e-10, -1, false) || Optimal(1e-8, 1, false) {
		t.Error("a gap is misjudged")
	}
}
