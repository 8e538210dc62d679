package session

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"os"
	"reflect"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/traefik/yaegi/interp"
)

// ErrInterrupted is the error of a cell that was interrupted.
var ErrInterrupted = errors.New("interrupted")

// interrupts ends the running cell. An epoch lasts from one interrupt to the next,
// so that a background job outlives the cell that started it.
type interrupts struct {
	epoch atomic.Pointer[epoch]
	polls atomic.Uint32
}

type epoch struct {
	context.Context
	end context.CancelFunc
}

const (
	// A cell that is blocked, on a channel for instance, is left behind after this long.
	grace = 2 * time.Second
	// Go ends the process when a stack reaches 1 GB. An interpreted call takes a few frames.
	maxFrames = 300_000
)

// Interrupt ends the running cell, and every solve and goroutine that cells have started.
func (i *interrupts) Interrupt() { i.epoch.Load().end() }

func (i *interrupts) interrupted() bool { return i.epoch.Load().Err() != nil }

// renew starts a new epoch if the last has ended.
func (i *interrupts) renew() {
	if i.epoch.Load() == nil || i.interrupted() {
		ctx, end := context.WithCancel(context.Background())
		i.epoch.Store(&epoch{ctx, end})
	}
}

// await runs code on a goroutine of its own, and waits for it unless it ignores an interrupt.
func (i *interrupts) await(run func() (reflect.Value, error)) (reflect.Value, error) {
	var value reflect.Value
	done := make(chan error, 1)
	go func() {
		err := errors.New("the cell was ended")
		defer func() {
			if fault := recover(); fault != nil {
				err = fmt.Errorf("panic: %v", fault)
			}
			done <- err
		}()
		value, err = run()
	}()
	select {
	case err := <-done:
		return value, err
	case <-i.epoch.Load().Done():
	}
	select {
	case err := <-done:
		return value, err
	case <-time.After(grace):
		return reflect.Value{}, ErrInterrupted
	}
}

// poll ends its goroutine when that is due. A panic would take time quadratic in
// the depth, since the interpreter raises it again in every frame.
func (i *interrupts) poll() {
	if i.interrupted() {
		runtime.Goexit()
	}
	var frame [1]uintptr
	if i.polls.Add(1)%(1<<14) == 0 && runtime.Callers(maxFrames, frame[:]) > 0 {
		fmt.Fprintln(os.Stderr, "stack overflow: the calls are nested too deeply")
		runtime.Goexit()
	}
}

func (i *interrupts) sleep(d time.Duration) {
	select {
	case <-time.After(d):
	case <-i.epoch.Load().Done():
		runtime.Goexit()
	}
}

// current is the context of cells. It follows the epoch, so that one kept in a variable works again after an interrupt.
type current struct{ *interrupts }

func (c current) Deadline() (time.Time, bool) { return time.Time{}, false }
func (c current) Done() <-chan struct{}       { return c.epoch.Load().Done() }
func (c current) Err() error                  { return c.epoch.Load().Err() }
func (c current) Value(key any) any           { return c.epoch.Load().Value(key) }

// hook adds what rewritten code calls, and makes the library's blocking roots hear an interrupt.
func (i *interrupts) hook(exports interp.Exports) {
	root := reflect.ValueOf(func() context.Context { return current{i} })
	hooks := maps.Clone(exports["display/display"])
	hooks["Poll"], hooks["Context"] = reflect.ValueOf(i.poll), root
	hooks["Report"] = reflect.ValueOf(func(fault any) { fmt.Fprintln(os.Stderr, "panic in a goroutine:", fault) })
	exports["hooks/hooks"] = hooks
	exports["context/context"]["Background"], exports["context/context"]["TODO"] = root, root
	exports["time/time"]["Sleep"] = reflect.ValueOf(i.sleep)
}
