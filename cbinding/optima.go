package main

// #include "types.h"
import "C"

import (
	"context"

	"mincover/core"
	"mincover/core/graph"
	"mincover/internal/system/memory"
)

// question reads the options that the functions on all optimal answers take.
func question(opt *options) core.Options {
	return core.Options{Problem: core.Problem(opt.text("problem")), TimeLimit: opt.timeLimit(),
		Seed: opt.count("seed", 64), Threads: int(opt.count("threads", 31)), Weights: array[float64](opt, "weights")}
}

//export mincover_optima
func mincover_optima(h, options C.mincover_handle) C.mincover_handle {
	opt := takeOptions(options)
	how := question(opt)
	return launchOn(new(object), h, opt, func(_ context.Context, g *graph.Graph) (outcome, error) {
		list, err := core.NewOptima(g, how)
		return outcome{value: list, bytes: 8 * (g.N() + int(g.M()))}, err
	})
}

//export mincover_next
func mincover_next(h C.mincover_handle) C.mincover_handle {
	source := input(h)
	return launch(new(object), func(ctx context.Context) (outcome, error) {
		list, err := await[*core.Optima](ctx, source)
		if err != nil {
			return outcome{}, err
		}
		r, err := list.Next(ctx)
		if r == nil {
			return outcome{fields: map[string]any{"end": true}}, err
		}
		out, err := resultOutcome(r, nil)
		out.fields["end"] = false
		return out, err
	})
}

//export mincover_roles
func mincover_roles(h, options C.mincover_handle) C.mincover_handle {
	opt := takeOptions(options)
	how := question(opt)
	return launchOn(new(object), h, opt, func(ctx context.Context, g *graph.Graph) (outcome, error) {
		table, err := core.Roles(ctx, g, how)
		if err != nil {
			return outcome{}, err
		}
		codes := memory.Make[byte](len(table.Roles))
		for v, role := range table.Roles {
			codes[v] = byte(role)
		}
		return outcome{arrays: map[string][]byte{"roles": codes, "shares": bytesOf(table.Shares)}}, nil
	})
}
