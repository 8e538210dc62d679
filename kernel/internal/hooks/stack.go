package hooks

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync/atomic"
	"time"
)

// Go ends the whole process when a stack outgrows its limit, and a goroutine cannot ask
// how large its own is. So a watcher notices when all stacks together are large, and
// then each goroutine that polls counts its frames.

const (
	// largeStacks is the size of the last stack that Go grants by default.
	largeStacks = 512 << 20
	// stackLimit allows one more doubling, which gives the watcher time.
	stackLimit = 4 * largeStacks
	// Filling a stack of that size takes far longer than this.
	watchPeriod = 20 * time.Millisecond
	// Few frames are larger than 128 kB, so a full stack has more than this many.
	manyFrames = 2000
	// callers looks this far.
	nearFrames = 64
)

var stacksAreLarge atomic.Bool

// WatchStacks makes endless recursion end its goroutine instead of the process. It never returns.
func WatchStacks() {
	debug.SetMaxStack(stackLimit)
	sample := []metrics.Sample{{Name: "/memory/classes/heap/stacks:bytes"}}
	for range time.Tick(watchPeriod) {
		metrics.Read(sample)
		if large := sample[0].Value.Uint64() >= largeStacks; large != stacksAreLarge.Load() {
			change(func() { stacksAreLarge.Store(large) })
		}
	}
}

func overflowing() bool {
	var frame [1]uintptr
	return stacksAreLarge.Load() && runtime.Callers(manyFrames, frame[:]) > 0 && !calledFrom("runtime.Goexit")
}

// calledFrom reports whether a function is among the nearest callers.
func calledFrom(function string) bool {
	for _, frame := range callers() {
		if frame.Function == function {
			return true
		}
	}
	return false
}

func callers() (found []runtime.Frame) {
	counters := make([]uintptr, nearFrames)
	frames := runtime.CallersFrames(counters[:runtime.Callers(0, counters)])
	for more := true; more; {
		var frame runtime.Frame
		frame, more = frames.Next()
		found = append(found, frame)
	}
	return found
}
