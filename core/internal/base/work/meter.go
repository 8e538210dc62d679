// Package work counts effort and shares it among threads.
//
// Effort is counted in ticks. A tick is about one visit to an adjacency entry,
// or a nanosecond. Every decision of a schedule rests on ticks and none on the
// clock, so a run repeats exactly; the clock only ever stops it.
package work

import (
	"context"
	"sync/atomic"
)

// Meter counts the ticks of one thread and tells it when to stop.
// The zero Meter never stops.
type Meter struct {
	Ticks int64
	stop  *atomic.Bool
	ctx   context.Context
	looks *int // if set, the calls of Stopped that are left before it says yes
}

// Watch returns a Meter that stops when ctx ends, and a function that lets go of ctx.
func Watch(ctx context.Context) (*Meter, func() bool) {
	stop := new(atomic.Bool)
	stop.Store(ctx.Err() != nil)
	return &Meter{stop: stop, ctx: ctx}, context.AfterFunc(ctx, func() { stop.Store(true) })
}

// StopAfter returns a Meter for one thread that stops once it has been asked so many
// times. It lets a test stop a run at any moment, and at the same one again.
func StopAfter(looks int) *Meter { return &Meter{looks: &looks} }

// Fork returns a Meter at zero ticks that stops when m does.
func (m *Meter) Fork() *Meter { return &Meter{stop: m.stop, ctx: m.ctx, looks: m.looks} }

// Add counts n ticks.
func (m *Meter) Add(n int) { m.Ticks += int64(n) }

// Stopped reports whether the run must end. It is cheap enough for inner loops.
func (m *Meter) Stopped() bool {
	if m.looks != nil {
		*m.looks--
		return *m.looks < 0
	}
	return m.stop != nil && m.stop.Load()
}

// Before reports whether work may go on towards the given tick count.
func (m *Meter) Before(ticks int64) bool { return m.Ticks < ticks && !m.Stopped() }

// Context returns the context that m watches.
func (m *Meter) Context() context.Context {
	if m.ctx == nil {
		return context.Background()
	}
	return m.ctx
}
