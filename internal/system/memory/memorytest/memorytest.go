// Package memorytest causes a shortage of memory at each place in the code that allocates.
package memorytest

import (
	"errors"
	"runtime"
	"strings"
	"testing"

	"mincover/internal/system/memory"
)

// AtEachPlace runs some work again and again. Each time one allocation is refused, at a place that has not been refused
// before, until there is none left. In every third run the next few are refused too. The work must then succeed, or
// fail for lack of memory. It returns a check of what it has done, which is called with no shortage and may be nil.
// AtEachPlace returns the numbers of runs that had a shortage and succeeded, and that failed.
func AtEachPlace(t *testing.T, work func() (check func(), err error)) (succeeded, failed int) {
	t.Helper()
	refusedAt := map[uintptr]bool{}
	for run := 0; ; run++ {
		refusals, most := 0, []int{1, 1, 4}[run%3]
		restore := memory.Simulate(func(int64) bool {
			if refusals == 0 {
				place := caller()
				if refusedAt[place] {
					return false
				}
				refusedAt[place] = true
			}
			refusals++
			return refusals <= most
		})
		check, err := work()
		restore()
		if err != nil && (refusals == 0 || !errors.Is(err, memory.ErrShort)) {
			t.Fatalf("run %d, with %d refusals: %v", run, min(refusals, most), err)
		}
		if check != nil {
			check()
		}
		switch {
		case refusals == 0:
			return succeeded, failed
		case err == nil:
			succeeded++
		default:
			failed++
		}
	}
}

// inMemory remembers which addresses are those of the package memory.
var inMemory = map[uintptr]bool{}

// caller returns the address of the innermost call from outside the package memory.
func caller() uintptr {
	var calls [10]uintptr
	for _, call := range calls[:runtime.Callers(2, calls[:])] {
		inside, known := inMemory[call]
		if !known {
			inside = strings.HasPrefix(runtime.FuncForPC(call-1).Name(), "mincover/internal/system/memory")
			inMemory[call] = inside
		}
		if !inside {
			return call
		}
	}
	return 0
}
