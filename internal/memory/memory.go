// Package memory refuses work that would not fit.
//
// Go cannot recover from a failed allocation: it ends the process, which may be
// the user's Python. So each stage states its need before it allocates.
package memory

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"strconv"
	"strings"
)

// Large is the need from which it pays to ask the system, and to hand memory back.
const Large = 32 << 20

// Error reports that a stage needs more memory than there is.
type Error struct {
	What            string
	Need, Available int64
}

func (e *Error) Error() string {
	return fmt.Sprintf("%s needs about %d MiB of memory, and %d MiB are available",
		e.What, e.Need>>20, max(e.Available, 0)>>20)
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

// Available returns the bytes that the process can still take: the least that
// the machine, its control groups, its resource limits and GOMEMLIMIT allow.
func Available() int64 {
	have := int64(math.MaxInt64)
	if kb, ok := number("/proc/meminfo", "MemAvailable:"); ok {
		have = kb << 10
	}
	samples := []metrics.Sample{
		{Name: "/memory/classes/heap/objects:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
	}
	metrics.Read(samples)
	live, reusable := int64(samples[0].Value.Uint64()), int64(samples[1].Value.Uint64())
	for limit, usage := range map[string]string{"Max address space": "VmSize:", "Max data size": "VmData:"} {
		if most, ok := number("/proc/self/limits", limit); ok {
			kb, _ := number("/proc/self/status", usage)
			const headroom = 192 << 20 // the heap grows by whole arenas, and threads need stacks
			have = min(have, most-kb<<10+reusable-headroom)
		}
	}
	return min(have, cgroupRoom(), debug.SetMemoryLimit(-1)-live)
}

// cgroupRoom returns the room under the tightest enclosing control group.
// Cached file pages count as room, since the kernel drops them on demand. Those of tmpfs it cannot drop.
func cgroupRoom() int64 {
	room := int64(math.MaxInt64)
	groups, _ := os.ReadFile("/proc/self/cgroup")
	for line := range strings.Lines(string(groups)) {
		fields := strings.SplitN(strings.TrimSpace(line), ":", 3)
		if len(fields) < 3 {
			continue
		}
		root, limit, usage, tmpfs := "/sys/fs/cgroup", "memory.max", "anon ", "shmem "
		if fields[1] == "memory" {
			root, limit, usage, tmpfs = "/sys/fs/cgroup/memory", "memory.limit_in_bytes", "total_rss ", "total_shmem "
		} else if fields[1] != "" {
			continue
		}
		for dir := path.Join("/", fields[2]); ; dir = path.Dir(dir) {
			if most, ok := number(path.Join(root, dir, limit), ""); ok {
				used, _ := number(path.Join(root, dir, "memory.stat"), usage)
				shared, _ := number(path.Join(root, dir, "memory.stat"), tmpfs)
				room = min(room, most-used-shared)
			}
			if dir == "/" {
				break
			}
		}
	}
	return room
}

// number returns the integer after key on the first line of file that starts with key.
func number(file, key string) (int64, bool) {
	text, _ := os.ReadFile(file)
	for line := range strings.Lines(string(text)) {
		if rest, ok := strings.CutPrefix(line, key); ok {
			first, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
			n, err := strconv.ParseInt(first, 10, 64)
			return n, err == nil
		}
	}
	return 0, false
}
