// Package bridge is the package core in the shapes that gopy can carry to Python.
// mincover_go.py is its only caller, and is what users see.
//
// gopy could bind core itself. But it fills a slice one call an element, cannot make a
// context, drops maps of any and pointers to numbers, hands over a nil pointer as an
// object, and lets a panic end the process. So here arrays go by address, options have
// setters, nothing is nil without an error, and every call into core recovers.
package bridge

import (
	"context"
	"fmt"
	"math"
	"time"

	"mincover/core"
	"mincover/internal/system/memory"
)

// Context ends calls from another thread, or after a time.
type Context struct {
	ctx    context.Context
	cancel context.CancelFunc
}

// Background returns a context that ends only when it is cancelled.
func Background() *Context {
	ctx, cancel := context.WithCancel(context.Background())
	return &Context{ctx, cancel}
}

// WithTimeout returns a context that ends with c, or after so many seconds, which may be infinite.
func (c *Context) WithTimeout(seconds float64) (*Context, error) {
	timeout, err := duration("a timeout", seconds)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(c.context(), timeout)
	return &Context{ctx, cancel}, nil
}

// Cancel ends the context.
func (c *Context) Cancel() {
	if c.cancel != nil {
		c.cancel()
	}
}

func (c *Context) context() context.Context {
	if c == nil || c.ctx == nil {
		return context.Background()
	}
	return c.ctx
}

// duration never returns 0, which to core is no limit.
func duration(what string, seconds float64) (time.Duration, error) {
	switch {
	case seconds < 0 || math.IsNaN(seconds):
		return 0, fmt.Errorf("%s must be a number of seconds from 0 up, not %v", what, seconds)
	case seconds >= core.Forever.Seconds():
		return core.Forever, nil
	}
	return max(time.Duration(seconds*float64(time.Second)), 1), nil
}

func init() { memory.OwnRuntime() }

// recoverInto is deferred to turn a panic into an error.
func recoverInto(err *error) {
	switch fault := recover().(type) {
	case nil:
	case *memory.Error:
		*err = fault
	default:
		*err = fmt.Errorf("%w: %v", core.ErrInternal, fault)
	}
}
