package main

// #include "types.h"
import "C"

import (
	"cmp"
	"context"
	"errors"
	"sync"
	"time"
	"unsafe"

	"mincover/core"
)

// taskQueue is the core.Executor of a solve whose tasks the caller fetches.
type taskQueue struct {
	offered chan *object
	mu      sync.Mutex
	kernels map[*byte]int
}

// reply is where the answer to one task goes. It has room for it.
type reply chan []byte

func newTaskQueue() *taskQueue {
	return &taskQueue{offered: make(chan *object), kernels: map[*byte]int{}}
}

func (q *taskQueue) Execute(ctx context.Context, kernel []byte, tasks [][]byte) ([][]byte, error) {
	q.mu.Lock()
	id := cmp.Or(q.kernels[&kernel[0]], len(q.kernels)+1)
	q.kernels[&kernel[0]] = id
	q.mu.Unlock()
	replies, answers := make([]reply, len(tasks)), make([][]byte, len(tasks))
	for i, task := range tasks {
		replies[i] = make(reply, 1)
		select {
		case q.offered <- finished(outcome{value: replies[i], fields: map[string]any{"kernel_id": float64(id)},
			arrays: map[string][]byte{"kernel": kernel, "task": task}}, nil):
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	for i := range tasks {
		select {
		case answers[i] = <-replies[i]:
		case <-ctx.Done():
			return nil, ctx.Err()
		}
	}
	return answers, nil
}

//export mincover_take_task
func mincover_take_task(h C.mincover_handle, seconds C.double) C.mincover_handle {
	solve := lookup(h)
	if solve.tasks == nil {
		return 0
	}
	select {
	case task := <-solve.tasks.offered:
		return register(task)
	case <-solve.done:
	case <-time.After(duration(float64(seconds))):
	}
	return 0
}

//export mincover_run_task
func mincover_run_task(cKernel *C.const_void, kernelBytes C.int64_t, cTask *C.const_void, taskBytes C.int64_t) C.mincover_handle {
	kernel, kernelFault := copyAt[byte]("the kernel", unsafe.Pointer(cKernel), kernelBytes)
	task, taskFault := copyAt[byte]("the task", unsafe.Pointer(cTask), taskBytes)
	return launch(new(object), func(ctx context.Context) (outcome, error) {
		if err := cmp.Or(kernelFault, taskFault); err != nil {
			return outcome{}, err
		}
		answer, err := core.RunTask(ctx, kernel, task)
		return outcome{arrays: map[string][]byte{"answer": answer}}, err
	})
}

//export mincover_answer
func mincover_answer(h C.mincover_handle, cAnswer *C.const_void, bytes C.int64_t) C.int32_t {
	task := lookup(h)
	answer, err := copyAt[byte]("the answer", unsafe.Pointer(cAnswer), bytes)
	if errors.Is(err, core.ErrMemory) {
		return C.MINCOVER_MEMORY
	} else if err != nil || !task.ended() {
		return C.MINCOVER_INVALID
	}
	to, ok := task.value.(reply)
	if !ok {
		return C.MINCOVER_UNKNOWN
	}
	select {
	case to <- answer:
	default: // it has been answered before
	}
	return C.MINCOVER_OK
}
