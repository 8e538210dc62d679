package core

import (
	"bytes"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"sync"

	"mincover/core/internal/auto"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/anneal"
	"mincover/internal/system/memory"
)

// Executor distributes the default method's annealing over other processes or machines.
// The answer is the same as without it.
type Executor interface {
	// Execute returns RunTask(kernel, task) for each task, in order. The same kernel
	// comes again with later tasks, so it pays to send it to a worker once. Calls may
	// be concurrent, and must return soon after ctx ends.
	Execute(ctx context.Context, kernel []byte, tasks [][]byte) ([][]byte, error)
}

// wireVersion changes whenever a task's meaning does. Tasks are never stored, so a
// mismatch means that a worker runs another release, and is refused.
const wireVersion = 4

type task struct {
	Version int
	Plan    anneal.Plan
}

type outcome struct {
	Set   bitset.Set
	Ticks int64
}

// The package gob takes up to so many times the memory of a message, to make or to read it.
const gobGrowth = 8

func encode(value any) []byte {
	var buffer bytes.Buffer
	if err := gob.NewEncoder(&buffer).Encode(value); err != nil {
		panic(err)
	}
	return buffer.Bytes()
}

func decode(data []byte, value any) error {
	memory.Expect(gobGrowth * int64(len(data)))
	return gob.NewDecoder(bytes.NewReader(data)).Decode(value)
}

// RunTask does one task of an Executor. Both ends must run the same release.
func RunTask(ctx context.Context, kernel, encoded []byte) (answer []byte, err error) {
	defer memory.Catch(&err)
	var g csr.Graph
	var t task
	if err := errors.Join(decode(kernel, &g), decode(encoded, &t)); err != nil {
		return nil, fmt.Errorf("not a kernel and a task: %w", err)
	}
	if t.Version != wireVersion {
		return nil, fmt.Errorf("the task has version %d, and this worker's release of mincover has %d", t.Version, wireVersion)
	}
	m, release := work.Watch(ctx)
	defer release()
	err = work.Guard(func() error {
		set := anneal.New(&g).Run(t.Plan, m)
		answer = encode(outcome{set, m.Ticks})
		return ctx.Err()
	})
	return answer, err
}

// remote adapts an Executor to the default method. A failure is passed to fail, which ends the run.
func remote(executor Executor, fail func(error)) auto.Remote {
	return func(g *csr.Graph) func([]anneal.Plan, *work.Meter) []bitset.Set {
		kernel := sync.OnceValue(func() []byte {
			memory.Expect(gobGrowth * 2 * int64(g.Size())) // a number takes about two bytes
			return encode(g.Clone())
		})
		return func(plans []anneal.Plan, m *work.Meter) []bitset.Set {
			tasks := memory.Make[[]byte](len(plans))
			for i, plan := range plans {
				tasks[i] = encode(task{wireVersion, plan})
			}
			answers, err := executor.Execute(m.Context(), kernel(), tasks)
			if err == nil && len(answers) != len(tasks) {
				err = fmt.Errorf("%d answers to %d tasks", len(answers), len(tasks))
			}
			sets := memory.Make[bitset.Set](len(answers))
			for i := 0; i < len(answers) && err == nil; i++ {
				var o outcome
				err = decode(answers[i], &o)
				if err == nil && len(o.Set) != bitset.Words(g.N()) {
					err = errors.New("an answer is for another kernel")
				}
				sets[i], m.Ticks = o.Set, m.Ticks+o.Ticks
			}
			if err != nil {
				fail(fmt.Errorf("%w: %w", ErrExecutor, err))
				return nil
			}
			return sets
		}
	}
}
