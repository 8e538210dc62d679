package main

// #include "types.h"
import "C"

import (
	"cmp"
	"context"
	"maps"
	"sync"
	"unsafe"

	"mincover/core"
	"mincover/core/graph"
)

// turns orders the work on one Dynamic: each call's work waits for that of the call before.
type turns struct {
	mu      sync.Mutex
	last    <-chan struct{}
	pending map[*object]bool
}

// stopAll asks all the work that has been called for to end soon.
func (t *turns) stopAll() {
	t.mu.Lock()
	defer t.mu.Unlock()
	for o := range t.pending {
		o.stop()
	}
}

func newDynamicObject() *object { return &object{turns: &turns{pending: map[*object]bool{}}} }

// launchInTurn runs work on a Dynamic, after the caller has read its options.
func launchInTurn(h C.mincover_handle, opt *options, work func(context.Context, *core.Dynamic) (outcome, error)) C.mincover_handle {
	source, o := input(h), new(object)
	t := source.turns
	if t == nil {
		return register(finished(outcome{}, errNoHandle))
	}
	t.mu.Lock()
	defer t.mu.Unlock()
	before := cmp.Or(t.last, (<-chan struct{})(source.done))
	handle := launch(o, func(ctx context.Context) (outcome, error) {
		defer func() {
			t.mu.Lock()
			defer t.mu.Unlock()
			delete(t.pending, o)
		}()
		<-before
		d, err := await[*core.Dynamic](ctx, source)
		if err := cmp.Or(err, opt.check()); err != nil {
			return outcome{}, err
		}
		return work(ctx, d)
	})
	t.last, t.pending[o] = o.done, true
	return handle
}

func standingFields(s core.Standing) map[string]any {
	return map[string]any{
		"problem": string(s.Problem), "size": float64(s.Size), "weight": s.Weight, "weight_rest": s.WeightRest,
		"bound": s.Bound, "optimal": s.Optimal, "n": float64(s.N), "m": float64(s.M), "updates": float64(s.Updates),
	}
}

func dynamicOutcome(d *core.Dynamic, err error) (outcome, error) {
	if err != nil {
		return outcome{}, err
	}
	s, err := d.Standing()
	return outcome{value: d, fields: map[string]any{}, bytes: 8 * (s.N + int(s.M))}, err
}

func changeOutcome(c *core.Change, err error) (outcome, error) {
	if err != nil {
		return outcome{}, err
	}
	arrays := map[string][]byte{"entered": bytesOf(c.Entered), "left": bytesOf(c.Left)}
	return outcome{fields: standingFields(c.Standing), arrays: arrays}, nil
}

//export mincover_dynamic
func mincover_dynamic(h, options C.mincover_handle) C.mincover_handle {
	opt := takeOptions(options)
	how := question(opt)
	how.Initial = array[int32](opt, "initial")
	return launchOn(newDynamicObject(), h, opt, func(ctx context.Context, g *graph.Graph) (outcome, error) {
		return dynamicOutcome(core.NewDynamic(ctx, g, how))
	})
}

//export mincover_dynamic_load
func mincover_dynamic_load(cData *C.const_void, bytes C.int64_t) C.mincover_handle {
	data, fault := copyAt[byte]("the data", unsafe.Pointer(cData), bytes)
	return launch(newDynamicObject(), func(context.Context) (outcome, error) {
		if fault != nil {
			return outcome{}, fault
		}
		d := new(core.Dynamic)
		return dynamicOutcome(d, d.UnmarshalBinary(data))
	})
}

//export mincover_dynamic_update
func mincover_dynamic_update(h, options C.mincover_handle) C.mincover_handle {
	opt := takeOptions(options)
	update := core.Update{
		RemoveEdges: array[int32](opt, "remove_edges"), RemoveVertices: array[int32](opt, "remove_vertices"),
		AddVertices: array[int32](opt, "add_vertices"), AddEdges: array[int32](opt, "add_edges"),
		Reweigh: array[int32](opt, "reweigh"), Weights: array[float64](opt, "weights"), TimeLimit: opt.timeLimit(),
		IgnoreMissing: opt.choice("missing", "error", "ignore") == "ignore",
	}
	return launchInTurn(h, opt, func(ctx context.Context, d *core.Dynamic) (outcome, error) {
		return changeOutcome(d.Update(ctx, update))
	})
}

//export mincover_dynamic_improve
func mincover_dynamic_improve(h, options C.mincover_handle) C.mincover_handle {
	opt := takeOptions(options)
	limit := opt.timeLimit()
	return launchInTurn(h, opt, func(ctx context.Context, d *core.Dynamic) (outcome, error) {
		return changeOutcome(d.Improve(ctx, limit))
	})
}

//export mincover_dynamic_standing
func mincover_dynamic_standing(h C.mincover_handle) C.mincover_handle {
	return launchInTurn(h, new(options), func(_ context.Context, d *core.Dynamic) (outcome, error) {
		s, err := d.Standing()
		return outcome{fields: standingFields(s)}, err
	})
}

//export mincover_dynamic_has
func mincover_dynamic_has(h C.mincover_handle, vertex C.int32_t) C.int32_t {
	o := lookup(h)
	if !o.ended() {
		return 0
	}
	d, ok := o.value.(*core.Dynamic)
	switch {
	case !ok || o.err != nil:
		return C.MINCOVER_UNKNOWN
	case d.Has(int32(vertex)):
		return 1
	}
	return 0
}

//export mincover_dynamic_snapshot
func mincover_dynamic_snapshot(h C.mincover_handle) C.mincover_handle {
	return launchInTurn(h, new(options), func(ctx context.Context, d *core.Dynamic) (outcome, error) {
		s, err := d.Snapshot(ctx)
		if err != nil {
			return outcome{}, err
		}
		out := graphOutcome(s.Graph)
		result, err := resultOutcome(s.Result, nil)
		maps.Copy(out.fields, result.fields)
		maps.Copy(out.arrays, result.arrays)
		return out, err
	})
}

//export mincover_dynamic_save
func mincover_dynamic_save(h C.mincover_handle) C.mincover_handle {
	return launchInTurn(h, new(options), func(_ context.Context, d *core.Dynamic) (outcome, error) {
		data, err := d.MarshalBinary()
		return outcome{arrays: map[string][]byte{"data": data}, bytes: len(data)}, err
	})
}
