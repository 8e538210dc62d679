package main

// #include "types.h"
import "C"

import (
	"cmp"
	"context"
	"errors"
	"unsafe"

	"mincover/cbinding/internal/shards"
	"mincover/core"
	"mincover/internal/system/memory"
)

// The private functions for a graph that stays on the workers of a cluster: see package shards.
// The workers' functions read the caller's arrays in place.

// mincover_private_split has the arrays "arcs" and "starts".
//
//export mincover_private_split
func mincover_private_split(cEnds *C.const_int32, count, shardCount C.int64_t) C.mincover_handle {
	ends, fault := sliceAt[int32]("the edges", unsafe.Pointer(cEnds), count)
	return launch(new(object), func(context.Context) (outcome, error) {
		arcs, starts, err := shards.Split(ends, int(shardCount))
		arrays := map[string][]byte{"arcs": bytesOf(arcs), "starts": bytesOf(starts)}
		return outcome{arrays: arrays, bytes: 4 * len(arcs)}, cmp.Or(fault, err)
	})
}

// mincover_private_shard has the array "shard".
//
//export mincover_private_shard
func mincover_private_shard(number, shardCount, n C.int64_t, cArcs *C.const_int32, count C.int64_t) C.mincover_handle {
	arcs, fault := sliceAt[int32]("the arcs", unsafe.Pointer(cArcs), count)
	return launch(new(object), func(context.Context) (outcome, error) {
		shard, err := shards.NewShard(int(number), int(shardCount), int(n), arcs)
		return outcome{arrays: map[string][]byte{"shard": bytesOf(shard)}, bytes: 4 * cap(shard)}, cmp.Or(fault, err)
	})
}

// mincover_private_pass has the array "answer".
//
//export mincover_private_pass
func mincover_private_pass(cShard *C.const_int32, count C.int64_t, cQuestion *C.const_void, bytes C.int64_t) C.mincover_handle {
	shard, shardFault := sliceAt[int32]("the shard", unsafe.Pointer(cShard), count)
	question, questionFault := sliceAt[byte]("the question", unsafe.Pointer(cQuestion), bytes)
	return launch(new(object), func(context.Context) (outcome, error) {
		answer, err := shards.Shard(shard).Answer(question)
		return outcome{arrays: map[string][]byte{"answer": answer}}, cmp.Or(shardFault, questionFault, err)
	})
}

// mincover_private_memory has the bytes that are "available", and the "least" that a search on n vertices takes.
//
//export mincover_private_memory
func mincover_private_memory(n C.int64_t, weighted C.int32_t) C.mincover_handle {
	fields := map[string]any{"available": float64(memory.Available()), "least": float64(shards.LeastMemory(int(n), weighted != 0))}
	return register(finished(outcome{fields: fields}, nil))
}

// questionQueue is a shards.Cluster whose questions the caller fetches with mincover_take_task.
// Each has the array "question", and takes one mincover_answer for each shard.
type questionQueue struct {
	*taskQueue
	shards int
}

func (q questionQueue) Ask(ctx context.Context, question []byte, receive func([]byte)) error {
	answers := make(reply, q.shards)
	select {
	case q.offered <- finished(outcome{value: answers, arrays: map[string][]byte{"question": question}}, nil):
	case <-ctx.Done():
		return ctx.Err()
	}
	for range q.shards {
		select {
		case answer := <-answers:
			receive(answer)
		case <-ctx.Done():
			return ctx.Err()
		}
	}
	return nil
}

// withCulprit lets the caller put its own label in an error that names a vertex.
func withCulprit(err error) error {
	if e, ok := errors.AsType[*shards.VertexError](err); ok {
		return &core.VertexError{Format: e.Format, Vertices: []int32{e.Vertex}}
	}
	return err
}

// mincover_private_search is mincover_solve for a graph on n vertices in so many shards,
// of which the client may hold so many bytes.
//
//export mincover_private_search
func mincover_private_search(n, shardCount, bytes C.int64_t, options C.mincover_handle) C.mincover_handle {
	opt := takeOptions(options)
	how := shards.Options{
		Problem: core.Problem(opt.text("problem")), TimeLimit: opt.timeLimit(), Target: opt.number("target"),
		Seed: opt.count("seed", 64), Threads: int(opt.count("threads", 31)), Weights: array[float64](opt, "weights"),
		Initial: array[int32](opt, "initial"), Memory: int64(bytes),
	}
	o := &object{tasks: newTaskQueue()}
	return launch(o, func(ctx context.Context) (outcome, error) {
		if err := opt.check(); err != nil {
			return outcome{}, err
		}
		search, err := shards.New(int(n), int(shardCount), questionQueue{o.tasks, int(shardCount)}, how)
		if err != nil {
			return outcome{}, withCulprit(err)
		}
		o.job.Store(search)
		r, err := search.Run(ctx)
		return resultOutcome(r, withCulprit(err))
	})
}
