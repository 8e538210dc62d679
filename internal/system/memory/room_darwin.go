package memory

import (
	"math"

	"golang.org/x/sys/unix"
)

// systemRoom returns the share of the memory that macOS calls free, as `memory_pressure` prints it.
// That share includes all that the system could compress, so Go's own heap is taken off.
func systemRoom(h heap) int64 {
	total, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return math.MaxInt64
	}
	percent, err := unix.SysctlUint32("kern.memorystatus_level")
	if err != nil || percent == 0 { // it is 0 until the system first works it out
		percent = 100
	}
	return int64(total/100*uint64(percent)) - h.live
}
