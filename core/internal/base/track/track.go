// Package track records the progress of a run: the best set, the bound, and when each moved.
//
// Every problem is tracked as a maximisation. A technique works on a kernel, and its set must
// be lifted: turned into a set of the run's own graph by undoing the reductions. That costs a pass
// over the graph and most sets are never asked for, so a set is recorded as a function that builds it.
package track

import (
	"maps"
	"slices"
	"sync"
	"time"

	"mincover/core/internal/base/bitset"
)

// Point is the state of a run at one moment.
type Point struct {
	Elapsed      time.Duration
	Lower, Upper int64
}

type record struct {
	mu     sync.Mutex
	start  time.Time
	now    Point
	goal   int64
	build  func() bitset.Set
	points []Point
	stats  map[string]float64
}

// Tracker is a view of a run's record from one graph, which may be a kernel of
// the run's own. It is safe for concurrent use.
type Tracker struct {
	*record
	gained  int64                       // the weight that lifting adds
	lift    func(bitset.Set) bitset.Set // from this view's graph to the run's
	outside int64                       // the weight of the best set that this view's graph does not account for
}

// New starts the record of a run on n vertices of the given total weight, which is done once a set reaches goal.
func New(start time.Time, n int, total, goal int64) Tracker {
	r := &record{start: start, now: Point{Upper: total}, goal: goal, stats: map[string]float64{}}
	r.build = func() bitset.Set { return bitset.New(n) }
	return Tracker{record: r, lift: func(s bitset.Set) bitset.Set { return s }}
}

// Within returns the view from a kernel, whose sets lift to sets heavier by gained.
func (t Tracker) Within(gained int64, lift func(bitset.Set) bitset.Set) Tracker {
	return Tracker{t.record, t.gained + gained, func(s bitset.Set) bitset.Set { return t.lift(lift(s)) }, t.outside}
}

// Rest returns the view from a subgraph that holds every set heavier than the best so far.
func (t Tracker) Rest(lift func(bitset.Set) bitset.Set) Tracker {
	view := t.Within(0, lift)
	view.outside = t.Now().Lower + t.gained
	return view
}

// Offer records a set, which must not change afterwards, if it is the heaviest so far.
func (t Tracker) Offer(weight int64, set bitset.Set) {
	t.OfferLater(weight, func() bitset.Set { return set })
}

// OfferLater is Offer for a set of at least that weight, which build makes on any goroutine.
func (t Tracker) OfferLater(weight int64, build func() bitset.Set) {
	t.mu.Lock()
	defer t.mu.Unlock()
	weight += t.gained
	if weight > t.now.Lower {
		t.now.Lower, t.build = weight, func() bitset.Set { return t.lift(build()) }
		t.note()
	}
}

// Bound records a proof that no set is heavier than upper.
func (t Tracker) Bound(upper int64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	upper = max(upper+t.gained, t.outside)
	if upper < t.now.Upper {
		t.now.Upper = upper
		t.note()
	}
}

// Moves within one part in so many of the time so far share a point, which keeps the trace short.
const traceResolution = 1000

// note adds the present state to the trace.
func (r *record) note() {
	r.now.Elapsed = time.Since(r.start)
	if n := len(r.points); n > 1 && r.now.Elapsed-r.points[n-2].Elapsed < r.now.Elapsed/traceResolution {
		r.points = r.points[:n-1]
	}
	r.points = append(r.points, r.now) // fits: traceResolution keeps it short
}

// Now returns the latest point.
func (t Tracker) Now() Point {
	t.mu.Lock()
	defer t.mu.Unlock()
	return Point{t.now.Elapsed, t.now.Lower - t.gained, t.now.Upper - t.gained}
}

// Goal returns the weight that ends the run, by meeting the bound or the target.
func (t Tracker) Goal() int64 { return min(t.Now().Upper, t.goal-t.gained) }

// Done reports whether the goal is reached.
func (t Tracker) Done() bool { return t.Now().Lower >= t.Goal() }

// Count adds to one of the run's statistics.
func (t Tracker) Count(name string, amount float64) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.stats[name] += amount
}

// Time starts the clock of a stage; the function returned stops it.
func (t Tracker) Time(stage string) func() {
	start := time.Now()
	return func() { t.Count(stage+"_seconds", time.Since(start).Seconds()) }
}

// Snapshot is a copy of the record, in terms of the run's own graph.
type Snapshot struct {
	Set    bitset.Set
	Upper  int64
	Points []Point
	Stats  map[string]float64
}

// Snapshot builds the best set so far.
func (t Tracker) Snapshot() Snapshot {
	t.mu.Lock()
	s, build := Snapshot{Upper: t.now.Upper, Points: slices.Clone(t.points), Stats: maps.Clone(t.stats)}, t.build // fits
	t.mu.Unlock()
	s.Set = build().Clone()
	return s
}

// Settle builds the best set now, and so lets go of the kernels that it was found in. Nothing may be offered meanwhile.
func (t Tracker) Settle() bitset.Set {
	set := t.Snapshot().Set
	t.mu.Lock()
	defer t.mu.Unlock()
	t.build = func() bitset.Set { return set }
	return set
}

// Discard returns a tracker that nobody reads.
func Discard() Tracker { return New(time.Now(), 0, 0, 0) }
