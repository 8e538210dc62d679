package memory

import (
	"math"
	"math/rand/v2"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
	"sync/atomic"
	"time"
	"unsafe"
)

// Whether an array fits.
//
// Two kinds of limit apply. Pages are the memory itself, as the machine or a control group has it, and any free page
// serves any array. A cap, such as ulimit sets, counts addresses instead. Go never gives those back, so its heap may
// have grown up to the cap and yet be mostly idle. An array then fits only if one gap in the heap is long enough.

const (
	// Arrays from this size on are always looked at. A smaller one is with a chance in proportion to its size, which
	// needs no counter that threads would fight over. That they fill the cushion unseen has a chance of e^-32.
	lookEvery = 256 * KiB
	// cushion is kept free for those, and for the small objects that are made in other ways.
	cushion = 8 * MiB
	// heapStep is the unit in which Go's heap grows.
	heapStep = 4 * MiB
	// A limit that ends nobody, as GOMEMLIMIT, never refuses an array up to this size.
	alwaysAllowed = 8 * MiB
	// An array is scarce if it takes more than one part in so many of the free pages.
	scarceShare = 16

	unlimited = math.MaxInt64 >> 2
)

// room is what the limits leave for arrays, in bytes.
type room struct {
	total int64 // for all of them together
	whole int64 // for one, without the need of a gap
	owed  int64 // what a cap would have to rise by before the heap could grow at all
}

func (r room) within(other room) room {
	return room{min(r.total, other.total), min(r.whole, other.whole), max(r.owed, other.owed)}
}

// roomOfPages returns a room in which one array can take all.
func roomOfPages(bytes int64) room { return room{total: bytes, whole: unlimited} }

// heap is the state of Go's memory, in bytes.
type heap struct {
	used     int64 // by objects, garbage among them, by stacks and by the runtime
	live     int64 // by objects, at the last collection
	free     int64
	released int64 // free, and handed back to the system, though its addresses are still Go's
	threads  int64 // a count
}

func (h heap) idle() int64   { return h.free + h.released }
func (h heap) mapped() int64 { return h.used + h.idle() }

// watch is what the looks share.
var watch struct {
	sync.Mutex
	// The free pages are slow to read. The last reading serves for a while, less what has been taken since.
	pages, taken int64
	readAt       time.Time

	setsLimit bool // the runtime's limit on memory is ours to set

	refuse atomic.Pointer[func(bytes int64) bool]
}

// OwnRuntime says that this Go runtime serves only the solver, as in a library for another language. The collector is
// then made to run before garbage has taken half of the room, which the host needs too. The user's GOMEMLIMIT stands.
func OwnRuntime() {
	watch.Lock()
	defer watch.Unlock()
	watch.setsLimit = watch.setsLimit || debug.SetMemoryLimit(-1) == math.MaxInt64
	if look(readHeap()).whole > cushion {
		startThreads()
	}
}

// Simulate has each allocation refused, whatever its size, for which refuse says so, until restore is called.
// It lets a test cause a shortage at any place. The calls of refuse come one at a time.
func Simulate(refuse func(bytes int64) bool) (restore func()) {
	watch.refuse.Store(&refuse)
	return func() { watch.refuse.Store(nil) }
}

// Available returns the bytes that arrays can still take.
func Available() int64 {
	watch.Lock()
	defer watch.Unlock()
	return look(readHeap()).total
}

func isLookedAt(bytes int64) bool {
	return int64(rand.Uint32()%lookEvery) < bytes || watch.refuse.Load() != nil
}

// allocate calls take, which allocates so many bytes, or panics with an *Error. It reports whether they are scarce.
func allocate(bytes int64, take func()) (isScarce bool) {
	if isPlentiful(bytes) {
		take()
		return false
	}
	watch.Lock() // so that no other thread counts on the same room
	defer watch.Unlock()
	h := readHeap()
	r := look(h)
	if bytes > min(r.total, r.whole) && r.whole > 0 { // with no room at all, even a collection may be too much
		debug.FreeOSMemory()
		watch.readAt, h = time.Time{}, readHeap()
		r = look(h)
	}
	if bytes > r.total {
		panic(&Error{Need: bytes + r.owed - min(r.total, 0), Available: r.total, Held: h.live})
	}
	if bytes > r.whole {
		if gap := longestGap(bytes, r.total); bytes > gap {
			panic(&Error{Need: bytes + r.owed, Available: max(gap, r.whole), Held: h.live})
		}
	}
	watch.taken += max(bytes, lookEvery)
	take()
	return bytes > watch.pages/scarceShare
}

// isPlentiful is the quick look, which is all that it takes on a machine with much to spare and no cap.
func isPlentiful(bytes int64) bool {
	watch.Lock()
	defer watch.Unlock()
	if refuse := watch.refuse.Load(); refuse != nil && (*refuse)(bytes) {
		panic(&Error{Need: bytes})
	}
	bytes = max(bytes, lookEvery)
	if !pagesAreKnown(bytes) || isCapped() {
		return false
	}
	watch.taken += bytes
	return true
}

// pagesAreKnown reports whether the last reading of the free pages will still serve after so many more bytes.
func pagesAreKnown(bytes int64) bool {
	return watch.taken+bytes < watch.pages/scarceShare && time.Since(watch.readAt) < time.Second
}

// look returns the room, and keeps the collector within it.
func look(h heap) room {
	if !pagesAreKnown(0) {
		watch.pages, watch.taken, watch.readAt = freePages(h), 0, time.Now()
		if !watch.setsLimit {
			watch.pages = min(watch.pages, max(debug.SetMemoryLimit(-1)-h.used, alwaysAllowed))
		}
	}
	r := roomOfPages(watch.pages - watch.taken).within(roomUnderCaps(h))
	if watch.setsLimit {
		least := h.live + h.live/8 + 2*cushion // any less, and the collector would never rest
		debug.SetMemoryLimit(max((h.live+h.used+r.total)/2, least))
	}
	return r
}

func readHeap() heap {
	samples := [...]metrics.Sample{
		{Name: "/memory/classes/total:bytes"},
		{Name: "/gc/heap/live:bytes"},
		{Name: "/memory/classes/heap/free:bytes"},
		{Name: "/memory/classes/heap/released:bytes"},
		{Name: "/sched/threads/total:threads"},
	}
	metrics.Read(samples[:])
	var values [len(samples)]int64
	for i, sample := range samples {
		values[i] = int64(sample.Value.Uint64())
	}
	h := heap{live: values[1], free: values[2], released: values[3], threads: values[4]}
	h.used = values[0] - h.idle()
	return h
}

// longestGap returns the size of an array that the heap can hold without growing. It stops looking at the wanted size.
//
// Go does not tell where its heap is free. But it puts each array in the first gap that is long enough, so pieces that
// are made one after another lie side by side until a gap is full. They take no more than total, and are then let go.
func longestGap(wanted, total int64) (longest int64) {
	const (
		piece = 64 * KiB
		slack = 8 * lookEvery // other threads may take the start of the gap meanwhile
	)
	pieces, before := make([]*[piece]byte, 0, total/piece), readHeap().mapped()
	hasGrown := func() bool { return readHeap().mapped()-before >= heapStep }
	var run int64
	var end uintptr
	for len(pieces) < cap(pieces) && longest < wanted && !hasGrown() {
		next := new([piece]byte)
		if uintptr(unsafe.Pointer(next)) != end {
			run = 0
		}
		pieces, run, end = append(pieces, next), run+piece, uintptr(unsafe.Pointer(next))+piece
		longest = max(longest, run-slack)
	}
	clear(pieces)
	runtime.GC()
	return longest
}
