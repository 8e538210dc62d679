package treedp

import (
	"math"
	"testing"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
)

func TestTablesFindTheKnownOptimumOfANarrowGraph(t *testing.T) {
	check := func(t *testing.T, g graphtest.Known) {
		g.CheckBest(t, Within(g.Graph, MaxWidth, new(work.Meter), 1e10, plenty))
	}
	for _, f := range graphtest.Families {
		for i := 0; f.Narrow && i < len(graphtest.AllWeights); i++ {
			f.Run(t, graphtest.Scaled(1000*(1+i)), graphtest.AllWeights[i], check)
		}
	}
	graphtest.EachWithHubs(t, check)
}

func TestPricedTablesBoundAKnownOptimumWheneverTheyStop(t *testing.T) {
	proofs := 0
	for _, order := range []int{200, 2500} {
		graphtest.Each(t, order, func(t *testing.T, g graphtest.Known) {
			m := new(work.Meter)
			prices, fractional := bound.NoPrices(g.Graph), bound.NewFractional(g.Graph, 1)
			for range g.Rand.Below(6) {
				prices = fractional.Pass(m)
			}
			d := Decompose(g.Graph, 4<<g.Rand.Below(3), g.Rand.Uint64(), m)
			d.Run(m, math.MaxInt64)
			for _, m := range []*work.Meter{new(work.Meter), g.Moment(100 * order)} {
				s := NewSolver(d, prices, m)
				if set := s.Run(m, 2000*int64(order), g.Best-1, plenty); set != nil {
					proofs++
					g.CheckBest(t, set)
				}
				g.CheckBound(t, s.Upper())
			}
		})
	}
	if proofs < graphtest.Scaled(20) {
		t.Errorf("only %d proofs", proofs)
	}
}
