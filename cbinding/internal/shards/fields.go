package shards

import (
	"context"
	"math"
	"time"

	"mincover/internal/system/memory"
)

// The first subgraph, with weights.
//
// Later rounds never quite make up for a poor first choice of vertices, and weights and degrees
// alone make a poor one. So a few passes estimate each vertex's field, as max-sum does: its
// weight, less what its neighbours would lose if it joined the set. Those with the highest go first.

// priorityByField returns the priorities for the first subgraph.
func (s *Search) priorityByField(ctx context.Context) ([]priority, error) {
	began, limit := time.Now(), time.Duration(fieldShare*float64(s.timeLeft()))
	rounding := fieldRounding * s.open.Nearest() / s.heaviest / float64(s.addable)
	fields := memory.Make[float32](s.n) // in roundings
	for v := range fields {
		fields[v] = firstField
	}
	for pass := 0; pass < fieldPasses && time.Since(began) < limit; pass++ {
		question := newSumsQuestion(s.n)
		for v, field := range fields {
			pick := byte(picksNothing)
			if !s.barred[v] && field > -1 {
				pick = pickFor(rounding * roundedRamp(float64(field)))
			}
			question = memory.Append(question, pick)
		}
		err := s.askByVertex(ctx, question, func(v int, w uint32) {
			settled := (s.weight(v)/s.heaviest - float64(math.Float32frombits(w))) / rounding
			fields[v] += fieldStep * (float32(settled) - fields[v])
		})
		if err != nil {
			return nil, err
		}
	}
	priorities := memory.Make[priority](s.n)
	for v, field := range fields {
		priorities[v] = unwanted
		if !s.barred[v] {
			priorities[v] = priorityOf(math.Exp(-float64(field)))
		}
	}
	return priorities, nil
}

// roundedRamp is max(0, x) with its corner rounded from -1 to 1.
func roundedRamp(x float64) float64 {
	rise := min(max(x+1, 0), 2)
	return rise*rise/4 + max(x-1, 0)
}
