package hooks

import (
	"fmt"
	"os"
	"runtime"
)

// DescribePanic words a panic, given the calls that led to it. The session sets it.
var DescribePanic = func(value any, calls []runtime.Frame) string { return fmt.Sprint(value) }

// Recovered describes the panic that its caller has just recovered from.
func Recovered(value any) string { return DescribePanic(value, callers()) }

// Rescue is deferred in each goroutine that a cell starts. It reports a panic, which would end the process.
func Rescue() {
	if value := recover(); value != nil {
		report("panic in a goroutine: " + Recovered(value))
	}
}

func report(message string) { fmt.Fprintln(os.Stderr, message) }

// Guard returns f with Rescue, for a library that calls it on a new goroutine.
func Guard(f func()) func() {
	return func() {
		defer Rescue()
		f()
	}
}

// Go stands in for a go statement. start must defer the call, and then call started.
// So the call's arguments are evaluated before Go returns, and a panic in them is the caller's.
func Go(start func(started func())) {
	failed := make(chan any, 1)
	go func() {
		defer Rescue()
		begun := false
		defer func() {
			if !begun {
				failed <- recover()
			}
		}()
		start(func() {
			begun = true
			close(failed)
		})
	}()
	if value, ok := <-failed; ok && value != nil {
		panic(value)
	} else if ok {
		runtime.Goexit()
	}
}
