package memory

import "golang.org/x/sys/unix"

// freePages returns the share of the memory that macOS calls free, as `memory_pressure` prints it.
// That share includes all that the system could compress, so Go's own heap is taken off.
func freePages(h heap) int64 {
	total, err := unix.SysctlUint64("hw.memsize")
	if err != nil {
		return unlimited
	}
	percent, err := unix.SysctlUint32("kern.memorystatus_level")
	if err != nil || percent == 0 { // it is 0 until the system first works it out
		percent = 100
	}
	return max(int64(total/100*uint64(percent))-h.used, alwaysAllowed)
}
