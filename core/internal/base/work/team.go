package work

import (
	"errors"
	"fmt"
	"runtime/debug"
	"sync"
	"sync/atomic"

	"mincover/internal/system/memory"
)

// Team is a fixed number of threads that nested parallel loops share.
type Team struct {
	seats chan struct{} // holds one token for each thread at work
}

// NewTeam returns a team of the calling goroutine and threads-1 more.
func NewTeam(threads int) *Team {
	t := &Team{seats: make(chan struct{}, max(threads, 1))}
	t.seats <- struct{}{}
	return t
}

// Size returns the number of threads.
func (t *Team) Size() int { return cap(t.seats) }

// Each calls task(i) for i in [0, n), starting them in order, and returns when
// all have ended. A panic in a task is raised again in the caller, where the
// entry point recovers it: on its own goroutine it would kill the host process.
func (t *Team) Each(n int, task func(i int)) {
	if n == 1 || t.Size() == 1 {
		for i := range n {
			task(i)
		}
		return
	}
	var (
		next    atomic.Int64
		failure atomic.Pointer[error]
		running sync.WaitGroup
	)
	<-t.seats // the caller only waits, so it lends its seat
	for range min(n, t.Size()) {
		running.Go(func() {
			t.seats <- struct{}{}
			defer func() { <-t.seats }()
			for i := int(next.Add(1)) - 1; i < n; i = int(next.Add(1)) - 1 {
				err := Guard(func() error {
					task(i)
					return nil
				})
				if err != nil {
					if !failure.CompareAndSwap(nil, &err) && errors.Is(err, ErrInternal) {
						failure.Store(&err) // a shortage, which callers get over, must not hide a fault
					}
					return
				}
			}
		})
	}
	running.Wait()
	t.seats <- struct{}{}
	if err := failure.Load(); err != nil {
		panic(*err)
	}
}

// Metered is Each with a meter for each task, whose ticks it adds to m at the end.
func (t *Team) Metered(n int, m *Meter, task func(i int, m *Meter)) {
	var ticks atomic.Int64
	t.Each(n, func(i int) {
		own := m.Fork()
		task(i, own)
		ticks.Add(own.Ticks)
	})
	m.Ticks += ticks.Load()
}

// Pipeline is Metered with a second stage. The calls then(i) come one at a time and in
// order, each as soon as task(i) has ended, on whichever thread finds it ready.
func (t *Team) Pipeline(n int, m *Meter, task, then func(i int, m *Meter)) {
	var (
		mu    sync.Mutex
		ended = memory.Make[bool](n + 1)
		next  int  // the first whose second stage has not begun
		busy  bool // a thread is in a second stage
	)
	t.Metered(n, m, func(i int, m *Meter) {
		task(i, m)
		mu.Lock()
		ended[i] = true
		for !busy && ended[next] {
			turn := next
			next, busy = next+1, true
			mu.Unlock()
			own := m.Fork()
			then(turn, own)
			m.Ticks += own.Ticks
			mu.Lock()
			busy = false
		}
		mu.Unlock()
	})
}

// PanicError is a recovered panic: a fault of ours, not of the input.
type PanicError struct {
	Value any
	Stack []byte
}

func (e *PanicError) Error() string {
	return fmt.Sprintf("internal error: %v\n%s", e.Value, e.Stack)
}

// ErrInternal is what every *PanicError wraps.
var ErrInternal = errors.New("internal error")

func (e *PanicError) Unwrap() error { return ErrInternal }

// Guard calls f and turns a panic into an error: a *memory.Error for a shortage, and otherwise a *PanicError.
func Guard(f func() error) (err error) {
	defer debug.SetPanicOnFault(debug.SetPanicOnFault(true)) // a mapped file may shrink under us
	defer func() {
		switch r := recover().(type) {
		case nil:
		case *PanicError:
			err = r
		case *memory.Error:
			err = r
		default:
			err = &PanicError{r, debug.Stack()}
		}
	}()
	return f()
}
