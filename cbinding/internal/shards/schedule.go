package shards

import (
	"context"
	"math"
	"time"

	"mincover/core"
	"mincover/internal/system/memory"
)

// The order of the steps, and the time for each.
//
// Unlike the ordinary solver's, this schedule goes by the clock: what a pass costs
// depends on the cluster, and so does the time that a subgraph deserves.

func (s *Search) schedule(ctx context.Context) (core.Status, error) {
	err := s.takeDegrees(ctx)
	for pace := (pace{effort: 1}); err == nil; {
		converged := s.opt.TimeLimit == 0 && pace.idle >= patience
		late := s.timeLeft() <= 0
		firstOrLast := pace.rounds == 0 || converged || late
		switch {
		case s.onTarget():
			return core.Target, nil
		case s.addable > 0 && firstOrLast:
			err = s.fill(ctx) // in between, the next round takes these vertices in
		case s.proven():
			return core.Optimal, nil
		case late:
			return core.TimeLimit, nil
		case s.community == nil:
			err = s.findCommunities(ctx)
		case pace.boundIsDue(converged, s.timeLeft() < s.opt.TimeLimit/2):
			err = s.bound(ctx, s.boundsApart(pace.bounds))
			pace.bounds++
		case converged:
			return core.Converged, nil
		default:
			before, share := s.setWeight.Nearest(), s.share
			err = s.improve(ctx, pace.effort)
			pace.endRound(before, s.setWeight.Nearest(), share)
		}
	}
	return "", err
}

// boundsApart reports whether the bound of that number drops the edges between communities. The two kinds take
// turns. With weights, communities are slow to solve exactly, and the linear program on whole subgraphs goes first.
func (s *Search) boundsApart(number int) bool {
	if s.opt.Weights != nil {
		return number%2 == 1
	}
	return number%2 == 0
}

// pace is what the schedule knows of the steps so far.
type pace struct {
	rounds, bounds int
	effort         float64 // the next round's time, as a multiple of the usual
	idle           float64 // how many times the set has been freed since the last gain
}

// endRound takes the set's weight before and after a round that freed a share of it.
func (p *pace) endRound(before, after, share float64) {
	p.rounds++
	p.idle += share
	if after-before > idleGain*share*before {
		p.idle = 0
	}
	if after-before <= slowGain*share*before {
		p.effort = min(p.effort*math.Pow(effortStep, share), mostEffort)
	}
}

// boundIsDue also sees to it that a run which converges has tried both kinds of bound.
func (p *pace) boundIsDue(converged, halfTime bool) bool {
	return p.rounds >= roundsBeforeBound<<(3*p.bounds) || converged && p.bounds < 2 || halfTime && p.bounds == 0
}

// timeLeft returns the time for solving, less that for checking the outcome and filling it up.
func (s *Search) timeLeft() time.Duration {
	if s.opt.TimeLimit == 0 || s.opt.TimeLimit == core.Forever {
		return core.Forever
	}
	reserve := time.Duration(0)
	if len(s.passTimes) > 0 {
		// The median, since a pass that waited for a lost worker says nothing of the next.
		s.passTimes = s.passTimes[max(len(s.passTimes)-5, 0):]
		reserve = reservedPasses * memory.Sorted(s.passTimes)[(len(s.passTimes)-1)/2]
	}
	return s.opt.TimeLimit - time.Since(s.start) - min(reserve, s.opt.TimeLimit/3)
}

// timeFor returns the solver's time for a subgraph: to reduce it, and to search with some effort.
func (s *Search) timeFor(sub *subgraph, effort float64) time.Duration {
	byItem := timeByItem
	if s.opt.Weights != nil {
		byItem = timeByWeightedItem
	}
	search := max(byItem*time.Duration(sub.items()), leastTime)
	return time.Duration(s.setupByItem*float64(sub.items()) + effort*float64(search))
}
