package shards

import (
	"context"
	"math"
	"time"

	"mincover/core"
	"mincover/internal/system/memory"
)

// The bound.
//
// A cover of the graph covers each of its subgraphs. So if some subgraphs share no
// vertex, the sum of the ordinary solver's bounds for them is a bound for the graph.
// What that loses is the edges between them, so they are made of whole communities.
// Those change how tight the bound is, and never whether it is true.

// bound takes each vertex into one subgraph, and adds up their bounds. With apart, it
// drops the edges between communities too: small pieces can often be solved exactly.
func (s *Search) bound(ctx context.Context, apart bool) error {
	began, limit := time.Now(), time.Duration(boundShare*float64(s.timeLeft()))
	defer func() { s.count("bound_seconds", time.Since(began).Seconds()) }()
	priorities, seed, left := memory.Make[priority](s.n), s.random.Uint32(), 0
	for v := range priorities {
		priorities[v] = unwanted
		if !s.barred[v] {
			priorities[v] = required + 1 + priority(mix(seed, s.groupOf(v))%uint32(unwanted-1))
			left++
		}
	}
	for sum := 0.0; left > 0 && s.timeLeft() > 0; {
		sub, err := s.gather(ctx, priorities)
		if err != nil {
			return err
		}
		if apart {
			s.separate(sub)
		}
		share := float64(limit-time.Since(began)) * float64(len(sub.vertices)) / float64(left)
		// With too little time the solver gives no bound at all, so the share may be overrun.
		least, most := min(s.timeFor(sub, leastBoundEffort), s.timeLeft()), s.timeFor(sub, 1)
		r, err := s.solve(ctx, sub, s.units, core.Options{TimeLimit: max(min(most, time.Duration(share)), least, 1)})
		if err != nil {
			return err
		}
		sum += r.Bound
		s.record(func() { s.coverUnits = max(s.coverUnits, sum) })
		for _, v := range sub.vertices {
			priorities[v] = unwanted
		}
		left -= len(sub.vertices)
	}
	return nil
}

// units returns the weight of v in whole units, rounded down so that bounds stay true.
func (s *Search) units(v int) float64 { return math.Floor(s.weight(v) / s.unit) }

// separate drops the edges between communities, but for those of oversized ones, whose members were taken one by one.
func (s *Search) separate(sub *subgraph) {
	kept := sub.ends[:0]
	for i := 0; i < len(sub.ends); i += 2 {
		a, b := s.community[sub.vertices[sub.ends[i]]], s.community[sub.vertices[sub.ends[i+1]]]
		if a == b || s.oversized[a] || s.oversized[b] {
			kept = memory.Extend(kept, sub.ends[i], sub.ends[i+1])
		}
	}
	sub.ends = kept
}
