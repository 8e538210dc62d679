package hooks

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"
	"time"
)

// Go cannot stop a goroutine from outside, so the loops and functions of cells poll:
//
//	epoch := hooks.Alarm.Load() &^ 1                    // when a function begins
//	if hooks.Alarm.Load() != epoch { hooks.Poll(epoch) } // then, and in each round of a loop
//
// So a call that slept through an interrupt still ends at its next poll.
// A goroutine ends by runtime.Goexit, which runs its deferred calls and which no recover can stop.

// Alarm is the number of the epoch, which is even, plus 1 while some goroutine may have to end.
var Alarm atomic.Uint64

const (
	// An interrupt lasts at least this long, so that every running goroutine gets to poll.
	shortestInterrupt = 100 * time.Millisecond
	// Deferred calls may go on for this long after an interrupt, to release what they hold.
	cleanupTime = time.Second
)

// An epoch lasts from one interrupt to the next, so that a background job outlives the cell that started it.
type epoch struct {
	context.Context
	cancel context.CancelFunc
	number uint64
}

var (
	currentEpoch atomic.Pointer[epoch]
	interrupted  atomic.Pointer[time.Time] // when the last epoch ended
	changing     sync.Mutex                // held while Alarm and its causes change
)

func init() { startEpoch(0) }

func startEpoch(number uint64) {
	ctx, cancel := context.WithCancel(context.Background())
	currentEpoch.Store(&epoch{Context: ctx, cancel: cancel, number: number})
}

// change runs f, which changes the causes of Alarm, and brings Alarm up to date.
func change(f func()) {
	changing.Lock()
	defer changing.Unlock()
	f()
	if e := currentEpoch.Load(); e.Err() != nil || stacksAreLarge.Load() {
		Alarm.Store(e.number + 1)
	} else {
		Alarm.Store(e.number)
	}
}

// Interrupt ends the running cell, and every solve and goroutine that cells have started.
func Interrupt() {
	change(func() {
		if e := currentEpoch.Load(); e.Err() == nil {
			interrupted.Store(new(time.Now()))
			e.cancel()
		}
	})
}

// Resume lets cells run again after an interrupt, and returns a context that ends at the next one.
func Resume() context.Context {
	if e := currentEpoch.Load(); e.Err() != nil {
		time.Sleep(shortestInterrupt - time.Since(*interrupted.Load()))
		change(func() { startEpoch(e.number + 2) })
	}
	return currentEpoch.Load()
}

// Poll ends its goroutine if that is due. begun is the epoch in which its caller began.
func Poll(begun uint64) {
	if e := currentEpoch.Load(); e.Err() != nil || e.number != begun {
		if time.Since(*interrupted.Load()) > cleanupTime || !calledFrom("runtime.Goexit") {
			runtime.Goexit()
		}
	} else if overflowing() {
		report("stack overflow: the calls are nested too deeply")
		runtime.Goexit()
	}
}

// Sleep stands in for time.Sleep.
func Sleep(d time.Duration) {
	timer := time.NewTimer(d)
	defer timer.Stop()
	select {
	case <-timer.C:
	case <-currentEpoch.Load().Done():
		runtime.Goexit()
	}
}

// Context is the ctx of cells. It follows the epoch, so that it works again after an interrupt.
var Context context.Context = following{}

// Background stands in for context.Background and context.TODO.
func Background() context.Context { return following{} }

type following struct{}

func (following) Deadline() (time.Time, bool) { return time.Time{}, false }
func (following) Done() <-chan struct{}       { return currentEpoch.Load().Done() }
func (following) Err() error                  { return currentEpoch.Load().Err() }
func (following) Value(key any) any           { return currentEpoch.Load().Value(key) }
func (following) String() string              { return "context.Background" }
