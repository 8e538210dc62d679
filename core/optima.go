package core

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"time"

	"mincover/core/graph"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/ties"
)

// Optima lists the optimal answers, each once. Its methods are safe for concurrent use.
type Optima struct {
	mu    sync.Mutex
	g     *graph.Graph
	opt   Options
	spent time.Duration

	first     *Result // nil until the optimum is proven
	all       *contenders
	refused   error // a shortage of memory, which has left the list without its place
	nextGroup int
	group     *group
	list      *ties.List // of group, or nil
}

// NewOptima prepares a list, and does no work yet. The time limit covers all calls of Next
// together, and not the time between them. The slices in opt must stay unchanged meanwhile.
func NewOptima(g *graph.Graph, opt Options) (*Optima, error) {
	if err := opt.checkForTies("the list of optima"); err != nil {
		return nil, err
	}
	return &Optima{g: g, opt: opt}, nil
}

// Next returns another optimal answer, or nil if it has proven that there is none. It fails with
// ErrUnproven if time runs out or the optimum cannot be proven, and with the error of ctx if that
// ends. After the latter it can be called again.
func (o *Optima) Next(ctx context.Context) (r *Result, err error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	if o.refused != nil {
		return nil, o.refused
	}
	start, timed := time.Now(), ctx
	defer func() { o.spent += time.Since(start) }()
	if limit := o.opt.TimeLimit; limit > 0 && limit < Forever {
		var cancel context.CancelFunc
		timed, cancel = context.WithTimeout(ctx, limit-o.spent)
		defer cancel()
	}
	m, release := work.Watch(timed)
	defer release()
	ended := false
	err = work.Guard(func() (err error) {
		err = o.begin(m)
		if o.all == nil {
			return err
		}
		var x bitset.Set
		x, ended = o.advance(m)
		if x != nil {
			r, err = o.all.verify(x, track.Snapshot{Upper: o.all.sub.WeightOf(o.all.restrict(x)), Stats: map[string]float64{}}, start, Optimal)
		}
		return err
	})
	if errors.Is(err, ErrMemory) {
		o.refused, o.all, o.group, o.list = err, nil, nil, nil
	}
	switch {
	case err != nil || r != nil || ended:
		return r, err
	case ctx.Err() != nil:
		return nil, ctx.Err()
	}
	return nil, fmt.Errorf("%w: time ran out before the list of optima was complete", ErrUnproven)
}

// begin proves the optimum and sets o.all, unless that is done or m stops.
func (o *Optima) begin(m *work.Meter) error {
	if o.all != nil {
		return nil
	}
	if o.first == nil {
		r, err := Solve(m.Context(), o.g, o.opt)
		if err != nil || !r.Optimal && m.Context().Err() == context.Canceled {
			return err
		} else if !r.Optimal {
			return fmt.Errorf("%w: the best answer found weighs %.15g and the bound is %.15g; a longer time limit may close the gap", ErrUnproven, r.Weight, r.Bound)
		}
		o.first = r
	}
	var err error
	o.all, err = contendersOfResult(o.g, o.opt, o.first, m)
	return err
}

func contendersOfResult(g *graph.Graph, opt Options, r *Result, m *work.Meter) (*contenders, error) {
	opt.Problem = r.Problem
	in, err := newInstance(g, opt)
	if err != nil {
		return nil, err
	}
	return in.contendersOf(in.asX(bitset.Of(g.N(), r.Vertices)), m)
}

// advance returns the next X, or nil if the list has ended or m has stopped.
func (o *Optima) advance(m *work.Meter) (x bitset.Set, ended bool) {
	for !m.Stopped() {
		if o.list != nil {
			if found, ended := o.list.Next(m); found {
				return o.all.expand(o.all.chosen(o.group)), false
			} else if !ended {
				break
			}
			o.list = nil
		}
		if o.nextGroup == o.all.groups() {
			return nil, true
		}
		g, decided := o.all.group(o.nextGroup, m, math.MaxInt64)
		if !decided {
			break
		}
		o.nextGroup++
		if g != nil {
			o.group, o.list = g, ties.NewList(g.Space, m)
			return o.all.expand(o.all.chosen(g)), false
		}
	}
	return nil, o.list == nil && o.nextGroup == o.all.groups()
}
