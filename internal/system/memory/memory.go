// Package memory is the one way to make and grow arrays, so that a shortage is an error and not the end of the process.
//
// Go cannot recover from a failed allocation: it ends the process, which may be the user's Python. Estimates for each
// stage do not prevent that, since a new stage forgets to make one. So Make, Append and their siblings (arrays.go)
// stand in for the built-in functions, and a test refuses those. They look at what the system leaves (room.go), and
// panic with an *Error if the array would not fit.
//
// Code that allocates thus need not think of shortage. The panic unwinds to a Try around work that the caller can do
// without, or else to the entry point, which returns it as an error. Whoever catches it must drop what the work was
// changing, since that may be half done.
package memory

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"
)

// Units of memory, in bytes.
const KiB, MiB = 1 << 10, 1 << 20

// Large is the amount from which it pays to collect garbage, and to hand memory back.
const Large = 32 * MiB

// Error reports that some work needs more memory than there is.
type Error struct {
	What            string // the work, if that is known
	Need, Available int64
	// Held is what is in use already, where Need is that of the next step alone and the whole is not known.
	Held int64
}

func (e *Error) Error() string {
	what, step := cmp.Or(e.What, "the work"), ""
	if e.Held >= MiB {
		step = fmt.Sprintf(" for its next step, beyond the %d MiB in use", e.Held/MiB)
	}
	return fmt.Sprintf("%s needs about %d MiB of memory%s, and %d MiB are available", what, (e.Need+MiB-1)/MiB, step, max(e.Available, 0)/MiB)
}

// ErrShort is what every *Error wraps.
var ErrShort = errors.New("not enough memory")

func (e *Error) Unwrap() error { return ErrShort }

// Try calls f, and returns the *Error if a shortage has cut it short.
func Try(f func()) (err error) {
	defer Catch(&err)
	f()
	return nil
}

// Catch is deferred to turn a shortage into a function's error. Any other panic goes on.
func Catch(err *error) {
	switch fault := recover().(type) {
	case nil:
	case *Error:
		*err = fault
	default:
		panic(fault)
	}
}

// During names the work in an error that is an unnamed shortage, and returns any other unchanged.
func During(what string, err error) error {
	if short, ok := err.(*Error); ok && short.What == "" {
		return &Error{what, short.Need, short.Available, short.Held}
	}
	return err
}

// Expect panics as Make would for so many bytes. It comes before a call that allocates them in another library.
func Expect(bytes int64) {
	if isLookedAt(bytes) {
		allocate(bytes, func() {})
	}
}

// Check is Expect with an error in place of the panic.
func Check(what string, bytes int64) error {
	return During(what, Try(func() { Expect(bytes) }))
}

// Collect runs the garbage collector if a stage has just let go of many bytes.
// Left to itself, Go would let the heap double before it reused them.
func Collect(bytes int64) {
	if bytes >= Large {
		runtime.GC()
	}
}
