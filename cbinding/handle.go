// Command cbinding is the C interface of mincover; mincover.h is its documentation.
// It converts and calls core, and holds no logic of the solver.
package main

// #include "types.h"
import "C"

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"math"
	"runtime/debug"
	"sync"
	"sync/atomic"
	"syscall"
	"time"
	"unsafe"

	"mincover/core"
	"mincover/core/format"
	"mincover/core/graph"
	"mincover/internal/system/errcode"
	"mincover/internal/system/memory"
)

func main() {}

func init() { memory.OwnRuntime() }

// object is what a handle stands for: work that is running or has finished.
type object struct {
	stop     context.CancelFunc
	done     chan struct{}
	detached bool         // it never reads the caller's memory, so freeing need not wait
	passedOn atomic.Bool  // other work may be waiting for it
	job      atomic.Value // a running, once a solve has begun
	tasks    *taskQueue
	turns    *turns // of a Dynamic

	// These are set when done is closed.
	outcome
	err error
}

// running is a solve that can be watched.
type running interface {
	Progress() *core.Point
	Best() (*core.Result, error)
}

type outcome struct {
	value  any
	fields map[string]any    // numbers, text and what only "json" shows
	arrays map[string][]byte // views of Go memory, copied out on request
	bytes  int               // that it keeps alive, roughly
}

// Handles are keys of a table rather than cgo.Handles, which panic when stale.
var (
	objects    sync.Map
	lastHandle atomic.Uint64
)

var errNoHandle = errors.New("no such handle, or one of the wrong kind")

func register(o *object) C.mincover_handle {
	h := lastHandle.Add(1)
	objects.Store(h, o)
	return C.mincover_handle(h)
}

// lookup returns the object of a handle, or one that has failed.
func lookup(h C.mincover_handle) *object {
	if o, ok := objects.Load(uint64(h)); ok {
		return o.(*object)
	}
	return finished(outcome{}, errNoHandle)
}

// input is lookup for a handle that new work will wait for.
func input(h C.mincover_handle) *object {
	o := lookup(h)
	o.passedOn.Store(true)
	return o
}

func finished(out outcome, err error) *object {
	o := &object{stop: func() {}, done: make(chan struct{}), outcome: out, err: err}
	close(o.done)
	return o
}

// launch runs work in the background, under a new handle.
func launch(o *object, work func(ctx context.Context) (outcome, error)) C.mincover_handle {
	ctx, stop := context.WithCancel(context.Background())
	o.stop, o.done = stop, make(chan struct{})
	go func() {
		defer close(o.done)
		defer func() {
			if fault := recover(); fault != nil {
				o.err = fmt.Errorf("%w: %v\n%s", core.ErrInternal, fault, debug.Stack())
			}
		}()
		defer memory.Catch(&o.err)
		debug.SetPanicOnFault(true) // a mapped file may shrink under us
		o.outcome, o.err = work(ctx)
	}()
	return register(o)
}

// await returns the value of another object, once it has one. A graph that is
// already there is returned even if ctx has ended, so that a stopped solve can answer.
func await[T any](ctx context.Context, o *object) (value T, err error) {
	if !o.ended() {
		select {
		case <-o.done:
		case <-ctx.Done():
			return value, ctx.Err()
		}
	}
	value, ok := o.value.(T)
	if o.err == nil && !ok {
		return value, errNoHandle
	}
	return value, o.err
}

func awaitGraph(ctx context.Context, o *object) (*graph.Graph, error) {
	if r, err := await[*core.Reduction](ctx, o); err == nil {
		return r.Graph, nil
	}
	return await[*graph.Graph](ctx, o)
}

func (o *object) ended() bool {
	select {
	case <-o.done:
		return true
	default:
		return false
	}
}

// failure returns the code and the fields of an error.
func failure(err error) (code C.int32_t, fields map[string]any) {
	fields = map[string]any{"error": err.Error()}
	if e, ok := errors.AsType[*core.VertexError](err); ok {
		fields["template"], fields["culprits"] = e.Format, e.Vertices
	}
	if e, ok := errors.AsType[*format.ForeignError](err); ok {
		fields["format"] = e.Format
		return C.MINCOVER_FOREIGN, fields
	}
	if errno, ok := errors.AsType[syscall.Errno](err); ok {
		path := ""
		if e, ok := errors.AsType[*fs.PathError](err); ok {
			path, fields["path"] = e.Path, e.Path
		}
		codes := errcode.Of(errno, path)
		fields["errno"] = float64(codes.Errno)
		if codes.Win32 != 0 {
			fields["winerror"] = float64(codes.Win32)
		}
		return C.MINCOVER_IO, fields
	}
	switch {
	case errors.Is(err, errNoHandle):
		return C.MINCOVER_UNKNOWN, fields
	case errors.Is(err, core.ErrUnproven):
		return C.MINCOVER_UNPROVEN, fields
	case errors.Is(err, core.ErrMemory):
		return C.MINCOVER_MEMORY, fields
	case errors.Is(err, core.ErrInternal), errors.Is(err, core.ErrExecutor):
		return C.MINCOVER_INTERNAL, fields
	case errors.Is(err, context.Canceled):
		return C.MINCOVER_STOPPED, fields
	}
	return C.MINCOVER_INVALID, fields
}

// view returns what can be read of o now.
func (o *object) view() outcome {
	if o.ended() && o.err != nil {
		_, fields := failure(o.err)
		return outcome{fields: fields}
	} else if o.ended() {
		return o.outcome
	}
	if job, ok := o.job.Load().(running); ok {
		if p := job.Progress(); p != nil {
			return outcome{fields: map[string]any{"weight": p.Best, "bound": p.Bound}}
		}
	}
	return outcome{fields: map[string]any{}}
}

// duration converts seconds; what is negative or too long for a Duration is for ever.
func duration(seconds float64) time.Duration {
	if !(seconds >= 0 && seconds < 9e9) {
		return core.Forever
	}
	return time.Duration(seconds * 1e9)
}

//export mincover_wait
func mincover_wait(h C.mincover_handle, seconds C.double) C.int32_t {
	o := lookup(h)
	if !o.ended() {
		select {
		case <-o.done:
		case <-time.After(duration(float64(seconds))):
			return C.MINCOVER_RUNNING
		}
	}
	if o.err == nil {
		return C.MINCOVER_OK
	}
	code, _ := failure(o.err)
	return code
}

//export mincover_stop
func mincover_stop(h C.mincover_handle) {
	o := lookup(h)
	o.stop()
	if o.turns != nil {
		o.turns.stopAll()
	}
}

// Freeing this much is worth a collection, which an idle library would otherwise never run.
const worthCollecting = 32 << 20

//export mincover_free
func mincover_free(h C.mincover_handle) {
	o := lookup(h)
	objects.Delete(uint64(h))
	// A graph that is still being built may have been passed on, and is left to finish.
	if !o.passedOn.Load() {
		o.stop()
	}
	if !o.detached {
		<-o.done
	}
	if o.ended() && o.bytes > worthCollecting {
		go debug.FreeOSMemory()
	}
}

//export mincover_number
func mincover_number(h C.mincover_handle, field *C.const_char) C.double {
	switch x := lookup(h).view().fields[C.GoString(field)].(type) {
	case float64:
		return C.double(x)
	case bool:
		if x {
			return 1
		}
		return 0
	}
	return C.double(math.NaN())
}

//export mincover_get
func mincover_get(h C.mincover_handle, field *C.const_char, buffer unsafe.Pointer, capacity C.int64_t) C.int64_t {
	out, name := lookup(h).view(), C.GoString(field)
	data, ok := out.arrays[name]
	if text, isText := out.fields[name].(string); isText {
		data, ok = []byte(text), true
	} else if name == "json" {
		if err := checkForJSON(out.fields); err != nil {
			return C.MINCOVER_MEMORY
		}
		var err error
		data, err = json.Marshal(out.fields)
		ok = err == nil
	}
	if !ok {
		return C.MINCOVER_UNKNOWN
	}
	if buffer != nil && int64(len(data)) <= int64(capacity) {
		copy(unsafe.Slice((*byte)(buffer), len(data)), data)
	}
	return C.int64_t(len(data))
}

// checkForJSON asks for the memory that encoding the fields takes. Only a graph's names can be many.
func checkForJSON(fields map[string]any) error {
	const copies, punctuation = 4, 3
	names, _ := fields["names"].([]string)
	if len(names) == 0 {
		return nil
	}
	length := punctuation * len(names)
	for _, name := range names {
		length += len(name)
	}
	return memory.Check("listing the names", copies*int64(length))
}

// copyAt is sliceAt with a copy. An exported function must not allocate otherwise, since no panic may reach C.
func copyAt[T byte | int32](what string, data unsafe.Pointer, count C.int64_t) (list []T, err error) {
	view, err := sliceAt[T](what, data, count)
	if err == nil {
		err = memory.Try(func() { list = memory.Clone(view) })
	}
	return list, memory.During("copying "+what, err)
}

// bytesOf views a slice as bytes.
func bytesOf[T int32 | int64 | float64](list []T) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(list))), len(list)*int(unsafe.Sizeof(T(0))))
}

// sliceAt views the caller's array, after the checks that can be made.
func sliceAt[T byte | int32 | int64](what string, data unsafe.Pointer, count C.int64_t) ([]T, error) {
	switch {
	case count < 0 || count > 1<<44:
		return nil, errors.New("the length of " + what + " is out of range")
	case count == 0:
		return []T{}, nil
	case data == nil:
		return nil, errors.New(what + " is a null pointer")
	case uintptr(data)%unsafe.Sizeof(T(0)) != 0:
		return nil, errors.New(what + " is not aligned")
	}
	return unsafe.Slice((*T)(data), count), nil
}
