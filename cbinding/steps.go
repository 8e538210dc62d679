package main

// #include "types.h"
import "C"

import (
	"cmp"
	"context"
	"strings"

	"mincover/core"
	"mincover/core/graph"
	"mincover/internal/system/memory"
)

//export mincover_reduce
func mincover_reduce(h, options C.mincover_handle) C.mincover_handle {
	opt := takeOptions(options)
	var rules []string
	if list, set := opt.lookup("rules"); set {
		rules = append([]string{}, strings.FieldsFunc(list, func(c rune) bool { return c == ',' })...)
	}
	weights := array[float64](opt, "weights")
	return launchOn(new(object), h, opt, func(ctx context.Context, g *graph.Graph) (outcome, error) {
		r, err := core.Reduce(ctx, g, weights, rules)
		if err != nil {
			return outcome{}, err
		}
		var rows [][]any
		for _, c := range r.Rules {
			rows = append(rows, []any{c.Rule, c.Applied, c.Removed})
		}
		out := graphOutcome(r.Graph)
		out.value, out.bytes = r, 8*(g.N()+int(g.M()))
		out.fields["offset"], out.fields["offset_rest"] = r.Offset, r.OffsetRest
		out.fields["rules"], out.arrays["origins"] = rows, bytesOf(r.Origins)
		return out, nil
	})
}

//export mincover_lift
func mincover_lift(h C.mincover_handle, cover *C.const_int32, size C.int64_t) C.mincover_handle {
	kernel, opt := input(h), new(options)
	list := coverAt(opt, cover, size)
	return launch(new(object), func(ctx context.Context) (outcome, error) {
		r, err := await[*core.Reduction](ctx, kernel)
		err = cmp.Or(err, opt.check())
		if err != nil {
			return outcome{}, err
		}
		lifted, err := r.Lift(list)
		return outcome{arrays: map[string][]byte{"vertices": bytesOf(lifted)}}, err
	})
}

//export mincover_swaps
func mincover_swaps(h C.mincover_handle, cover *C.const_int32, size C.int64_t, options C.mincover_handle) C.mincover_handle {
	opt := takeOptions(options)
	list, mode, k := coverAt(opt, cover, size), opt.choice("mode", "find", "list", "climb"), int(opt.count("k", 31))
	skip, limit, timeLimit := opt.count("skip", 63), cmp.Or(opt.count("limit", 31), 1<<20), opt.timeLimit()
	return launchOn(new(object), h, opt, func(ctx context.Context, g *graph.Graph) (outcome, error) {
		n, err := core.NewNeighborhood(ctx, g, list)
		if err != nil {
			return outcome{}, err
		}
		if timeLimit > 0 && timeLimit < core.Forever {
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(ctx, timeLimit)
			defer cancel()
		}
		var flat []int32
		record := func(s core.Swap) {
			flat = memory.Extend(memory.Extend(memory.Append(flat, int32(len(s.Remove))), s.Remove...), s.Add...)
		}
		switch seen := uint64(0); mode {
		case "find":
			var s *core.Swap
			s, err = n.Find(ctx, k)
			if s != nil {
				record(*s)
			}
		case "list":
			err = n.Swaps(ctx, k, func(s core.Swap) bool {
				seen++
				if seen > skip {
					record(s)
				}
				return seen < skip+limit
			})
		case "climb":
			err = n.Climb(ctx, k)
			for _, s := range n.History() {
				record(s)
			}
		}
		if err != nil && err != ctx.Err() {
			return outcome{}, err
		}
		return outcome{fields: map[string]any{"complete": err == nil},
			arrays: map[string][]byte{"swaps": bytesOf(flat), "losses": bytesOf(n.Losses())}}, nil
	})
}
