package memory

import (
	"bufio"
	"fmt"
	"os"
	"runtime"
	"strings"
	"syscall"
	"unsafe"
)

// The caps of ulimit: -d on the addresses that can be written to, and -v on all of them.

const (
	// Go reserves addresses for its heap in arenas of this size, and so does the C library for each thread.
	arena = 64 * MiB
	// Go starts about so many threads beyond GOMAXPROCS. It ends the process if it cannot.
	spareThreads = 5
)

// capOn returns the limit on a resource, in bytes.
func capOn(resource int) int64 {
	var limit syscall.Rlimit
	if syscall.Getrlimit(resource, &limit) != nil {
		return unlimited
	}
	return int64(min(limit.Cur, unlimited))
}

func isCapped() bool { return min(capOn(syscall.RLIMIT_AS), capOn(syscall.RLIMIT_DATA)) < unlimited }

// forOthers is what arrays leave for the host, and for the runtime's records, which grow with the heap.
func forOthers(h heap) int64 { return 12*MiB + h.mapped()/32 }

// threadsToCome returns the number of threads that Go may yet start.
func threadsToCome(h heap) int64 { return max(int64(runtime.GOMAXPROCS(0))+spareThreads-h.threads, 0) }

// startThreads starts those threads now, and the collector's workers. Later the host may have taken the room for them.
// A goroutine that waits while locked to its thread makes Go start another, and Go keeps them all.
func startThreads() {
	const few = 12
	if !isCapped() && threadsToCome(readHeap()) > few { // a large machine may limit them, and small work needs few
		return
	}
	release := make(chan struct{})
	for threadsToCome(readHeap()) > 0 {
		locked := make(chan struct{})
		go func() {
			runtime.LockOSThread()
			defer runtime.UnlockOSThread()
			close(locked)
			<-release
		}()
		<-locked
	}
	close(release)
	runtime.GC()
}

// roomUnderCaps returns the room that both caps leave.
func roomUnderCaps(h heap) room {
	r := roomOfPages(unlimited)
	if !isCapped() {
		return r
	}
	addresses, data := mappedByProcess()
	threads := threadsToCome(h)
	stacks := threads * threadStack()
	if most := capOn(syscall.RLIMIT_DATA); most < unlimited {
		r = roomUnderCap(h, most-data-stacks, heapStep, 0)
	}
	if most := capOn(syscall.RLIMIT_AS); most < unlimited {
		left := most - addresses - stacks
		if os.Getenv("MALLOC_ARENA_MAX") != "1" {
			left -= threads * arena
		}
		r = r.within(roomUnderCap(h, left, arena, restOfArena(h)))
	}
	return r
}

// roomUnderCap takes the bytes that a cap leaves, the unit in which the heap draws on them, and what the heap has drawn
// and not yet used. An array that the latter cannot hold draws its whole size anew.
func roomUnderCap(h heap, left, unit, drawn int64) room {
	const leastForRuntime = 2 * MiB
	owed := max(forOthers(h)+unit-left, 0)
	if left < leastForRuntime {
		return room{owed: owed}
	}
	inUnits := func(bytes int64) int64 { return max(bytes, 0) / unit * unit }
	// While the heap has idle room an array will most likely take that, so it may risk half of the others' share.
	growth, riskedGrowth := inUnits(left-forOthers(h)), inUnits(left-forOthers(h)/2)
	whole := max(riskedGrowth-heapStep, drawn-heapStep, lookEvery)
	return room{total: growth + drawn + h.idle() - cushion, whole: whole, owed: owed}
}

// mappedByProcess returns the bytes that count against the two caps.
func mappedByProcess() (addresses, data int64) {
	text, _ := os.ReadFile("/proc/self/statm")
	var other int64
	_, _ = fmt.Sscan(string(text), &addresses, &other, &other, &other, &other, &data) // without /proc they stay 0
	return addresses * int64(os.Getpagesize()), data * int64(os.Getpagesize())
}

// threadStack returns the size that the C library gives the stack of a new thread.
func threadStack() int64 {
	if size := capOn(syscall.RLIMIT_STACK); size < unlimited {
		return size
	}
	return 8 * MiB
}

// lastArena is the last answer of restOfArena, which holds until the heap grows.
var lastArena struct{ mapped, rest int64 }

// inHeap is any object in the heap.
var inHeap = make([]byte, 1, 1+os.Getpagesize())

// restOfArena returns the bytes from the end of the heap to the end of the arena that it lies in.
func restOfArena(h heap) int64 {
	if lastArena.mapped > 0 && h.mapped()-lastArena.mapped < heapStep/2 {
		return lastArena.rest
	}
	file, err := os.Open("/proc/self/maps")
	if err != nil {
		return 0
	}
	defer file.Close()
	heapEnd := uint64(uintptr(unsafe.Pointer(&inHeap[0])))
	for lines := bufio.NewScanner(file); lines.Scan(); {
		var start, end uint64
		var rights string
		if _, err := fmt.Sscanf(lines.Text(), "%x-%x %s", &start, &end, &rights); err != nil || start > heapEnd {
			break
		}
		if end > heapEnd && strings.HasPrefix(rights, "rw") {
			heapEnd = end
		}
	}
	lastArena.mapped, lastArena.rest = h.mapped(), int64(-heapEnd%arena)
	return lastArena.rest
}
