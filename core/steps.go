package core

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"mincover/core/graph"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/combine"
	"mincover/core/internal/find/construct"
	"mincover/core/internal/prove/bound"
	"mincover/internal/system/memory"
)

// step runs f on the cover problem of g. Unlike a solve it has no answer to give if ctx ends.
func step(ctx context.Context, g *graph.Graph, weights []float64, f func(*instance, *csr.Graph, *work.Meter) error) error {
	m, release := work.Watch(ctx)
	defer release()
	err := work.Guard(func() error {
		in, err := newInstance(g, Options{Problem: Cover, Weights: weights})
		if err != nil {
			return err
		}
		sub, err := in.subgraph(m)
		if sub == nil {
			return err
		}
		return f(in, sub, m)
	})
	if ctx.Err() != nil {
		return ctx.Err()
	}
	return err
}

// coverX checks a cover and returns its complement.
func (in *instance) coverX(cover []int32, what string) (bitset.Set, error) {
	set, err := setOf(in.g, what, cover)
	if err != nil {
		return nil, err
	}
	x := in.asX(set)
	return x, in.checkSet(x, what)
}

// stepResult is the Result of a single step, with a quick bound unless it is known to be optimal.
func (in *instance) stepResult(g *csr.Graph, x bitset.Set, optimal bool, start time.Time, m *work.Meter) (*Result, error) {
	upper := g.WeightOf(in.restrict(x))
	if !optimal {
		upper = bound.New(g, 0).First(m, upper)
	}
	return in.verify(x, track.Snapshot{Upper: upper, Stats: map[string]float64{}}, start, Converged)
}

// Construct returns a first cover, without search. how is "edge_greedy" (FastVC's),
// "max_gain", "min_gain", "rules" (LinCom's InitVC) or "trivial" (every vertex).
func Construct(ctx context.Context, g *graph.Graph, how string, seed uint64) (r *Result, err error) {
	if !slices.Contains(construct.Names, how) {
		return nil, fmt.Errorf("unknown construction %q; the constructions are %s", how, strings.Join(construct.Names, ", "))
	}
	start := time.Now()
	err = step(ctx, g, nil, func(in *instance, sub *csr.Graph, m *work.Meter) (err error) {
		first := construct.ByName(how, sub, seed, m)
		r, err = in.stepResult(sub, in.expand(first.Set), first.Optimal, start, m)
		return err
	})
	return r, err
}

// Combine returns a cover no heavier than any of those given. For two, none that
// holds all they share is lighter; more are taken in one after another. weights may be nil.
func Combine(ctx context.Context, g *graph.Graph, weights []float64, covers ...[]int32) (r *Result, err error) {
	if len(covers) == 0 {
		return nil, errors.New("there is no cover to combine")
	}
	start := time.Now()
	err = step(ctx, g, weights, func(in *instance, sub *csr.Graph, m *work.Meter) (err error) {
		best, combiner := bitset.New(sub.N()), combine.New(sub)
		given := memory.Make[bitset.Set](len(covers))
		for i, cover := range covers {
			given[i], err = in.coverX(cover, fmt.Sprintf("cover %d", i+1))
			if err != nil {
				return err
			}
			best = combiner.Best(in.restrict(given[i]), best, m)
		}
		x := in.expand(best)
		in.complete(x)
		for _, other := range given {
			if in.weightOf(x).Compare(in.weightOf(other)) < 0 {
				x = other // rounding can hide that it is better
			}
		}
		r, err = in.stepResult(sub, x, false, start, m)
		return err
	})
	return r, err
}
