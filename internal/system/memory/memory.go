// Package memory refuses work that would not fit.
//
// Go cannot recover from a failed allocation: it ends the process, which may be
// the user's Python. So each stage states its need before it allocates.
package memory

import (
	"errors"
	"fmt"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Units of memory, in bytes.
const KiB, MiB = 1 << 10, 1 << 20

// Large is the need from which it pays to ask the system, and to hand memory back.
const Large = 32 * MiB

// Error reports that a stage needs more memory than there is.
type Error struct {
	What            string
	Need, Available int64
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s needs about %d MiB of memory, and %d MiB are available",
		e.What, e.Need/MiB, max(e.Available, 0)/MiB)
}

// ErrShort is what every *Error wraps.
var ErrShort = errors.New("not enough memory")

func (e *Error) Unwrap() error { return ErrShort }

// Check returns an *Error if need more bytes are not to be had.
func Check(what string, need int64) error {
	if need < Large || need <= Available() {
		return nil
	}
	debug.FreeOSMemory()
	if have := Available(); need > have {
		return &Error{what, need, have}
	}
	return nil
}

// Collect runs the garbage collector if a stage has just let go of many bytes.
// Left to itself, Go would let the heap double before it reused them.
func Collect(bytes int64) {
	if bytes >= Large {
		runtime.GC()
	}
}

// heap is the state of Go's heap, in bytes.
type heap struct {
	live     int64
	released int64 // handed back to the system, though its addresses are still Go's
}

// Available returns the bytes that the process can still take: the least that the system and GOMEMLIMIT allow.
func Available() int64 {
	samples := []metrics.Sample{
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(samples)
	h := heap{live: int64(samples[0].Value.Uint64()), released: int64(samples[1].Value.Uint64())}
	return min(systemRoom(h), debug.SetMemoryLimit(-1)-h.live)
}
