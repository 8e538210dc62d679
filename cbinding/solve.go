package main

// #include "types.h"
import "C"

import (
	"cmp"
	"context"
	"time"

	"mincover/core"
	"mincover/core/graph"
)

func resultOutcome(r *core.Result, err error) (outcome, error) {
	if err != nil {
		return outcome{}, err
	}
	trace := make([]float64, 0, 3*len(r.Trace))
	for _, p := range r.Trace {
		trace = append(trace, p.Elapsed.Seconds(), p.Best, p.Bound)
	}
	return outcome{
		value: r,
		fields: map[string]any{"size": float64(r.Size()), "weight": r.Weight, "bound": r.Bound, "optimal": r.Optimal,
			"elapsed": r.Elapsed.Seconds(), "status": string(r.Status), "problem": string(r.Problem), "stats": r.Stats},
		arrays: map[string][]byte{"vertices": bytesOf(r.Vertices), "trace": bytesOf(trace)},
	}, nil
}

//export mincover_solve
func mincover_solve(h, options C.mincover_handle) C.mincover_handle {
	o, opt := new(object), takeOptions(options)
	how := core.Options{
		Problem: core.Problem(opt.text("problem")), Method: opt.text("method"), Params: opt.prefixed("option."),
		Reduce: opt.flag("reduce"), TimeLimit: opt.timeLimit(), Target: opt.number("target"),
		Seed: opt.count("seed", 64), Threads: int(opt.count("threads", 31)), Weights: array[float64](opt, "weights"),
		Initial: array[int32](opt, "initial"), Include: array[int32](opt, "include"), Exclude: array[int32](opt, "exclude"),
		Prefer: array[float64](opt, "prefer"), Previous: array[int32](opt, "previous"),
	}
	if opt.flag("executor") {
		o.tasks = newTaskQueue()
		how.Executor = o.tasks
	}
	return launchOn(o, h, opt, func(ctx context.Context, g *graph.Graph) (outcome, error) {
		job, err := core.Start(ctx, g, how)
		if err != nil {
			return outcome{}, err
		}
		o.job.Store(job)
		return resultOutcome(job.Result())
	})
}

//export mincover_best
func mincover_best(h C.mincover_handle) C.mincover_handle {
	solve := lookup(h)
	return launch(new(object), func(ctx context.Context) (outcome, error) {
		for !solve.ended() && ctx.Err() == nil {
			if job, ok := solve.job.Load().(running); ok {
				return resultOutcome(job.Best())
			}
			time.Sleep(100 * time.Microsecond)
		}
		return resultOutcome(await[*core.Result](ctx, solve))
	})
}

//export mincover_construct
func mincover_construct(h, options C.mincover_handle) C.mincover_handle {
	opt := takeOptions(options)
	how, seed := cmp.Or(opt.text("how"), "edge_greedy"), opt.count("seed", 64)
	return launchOn(new(object), h, opt, func(ctx context.Context, g *graph.Graph) (outcome, error) {
		return resultOutcome(core.Construct(ctx, g, how, seed))
	})
}

//export mincover_combine
func mincover_combine(h, options C.mincover_handle) C.mincover_handle {
	opt := takeOptions(options)
	covers, weights := arrays[int32](opt, "cover"), array[float64](opt, "weights")
	return launchOn(new(object), h, opt, func(ctx context.Context, g *graph.Graph) (outcome, error) {
		return resultOutcome(core.Combine(ctx, g, weights, covers...))
	})
}
