package auto

import (
	"math"
	"time"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/shrink/struction"
)

// structions shrinks a copy of the part by struction, and then solves what is left with a
// schedule of its own, whose parts may meet struction in turn.
//
// Struction empties some graphs in a second and spends minutes on others for nothing. So it
// is no stage before the search, but a source whose share follows the price of a removed vertex.
type structions struct {
	g      *csr.Graph
	config Config

	reducer *struction.Reducer
	// The ticks spent, and the ticks and removed vertices with the older ones faded out.
	spent, recentTicks, recentRemoved float64

	inner    *schedule
	tracker  track.Tracker // of the inner schedule, in terms of the part
	reported int64         // the weight of the last set that it gave
	gaveUp   bool
}

func newStructions(p *part, seed uint64) source {
	return &structions{g: p.g, config: p.schedule.inner(seed)}
}

func (r *structions) ticksPerVertex() float64 { return r.recentTicks / (r.recentRemoved + 1) }

func (r *structions) shrinking() bool {
	return r.reducer != nil && r.ticksPerVertex() < cheapVertex || r.inner != nil && r.inner.shrinking()
}

func (r *structions) claim(p standing) claim {
	switch {
	case r.gaveUp:
		return claim{}
	case r.inner != nil:
		leads := r.reported >= p.weight
		return claim{share: innerShare(float64(r.inner.openSize())/float64(r.g.Size()), leads)}
	case r.reducer == nil:
		return claim{share: firstStructionShare, least: passesBeforeSetUp * int64(r.g.Size()), urgent: structionMayRace(r.g)}
	}
	share := structionShare(p, r.reducer.Left(), r.ticksPerVertex())
	if structionMayRace(r.g) && r.ticksPerVertex() < racingVertex {
		return claim{share: max(share, racingShare), urgent: true}
	}
	return claim{share: share}
}

func (r *structions) run(p standing, ticks int64, m *work.Meter) finding {
	if r.inner == nil {
		r.shrink(ticks, m)
	}
	if r.inner == nil {
		return finding{upper: p.upper}
	}
	r.inner.bytes = p.bytes / 2 // so that all levels together take at most twice the first
	if !r.inner.done() && m.Before(ticks) {
		r.inner.round(float64(ticks-m.Ticks), m)
	}
	now := r.tracker.Now()
	f := finding{upper: now.Upper}
	if now.Lower > r.reported {
		f.set = r.tracker.Snapshot().Set
		f.forPool, r.reported = f.set, now.Lower
		m.Add(liftPasses * r.g.Size())
	}
	return f
}

// shrink runs struction, and hands the graph over once more of it would not pay.
func (r *structions) shrink(ticks int64, m *work.Meter) {
	if r.reducer == nil {
		r.reducer = struction.New(r.g, m)
		r.reducer.UseTeam(r.config.Team)
	}
	start, before := m.Ticks, r.reducer.Left()
	r.reducer.Run(m, start+ticks)
	slice := float64(m.Ticks - start)
	r.spent += slice
	fading := math.Exp(-recentPart * slice / (r.spent + 1))
	r.recentTicks = fading*r.recentTicks + slice
	r.recentRemoved = fading*r.recentRemoved + float64(before-r.reducer.Left())

	left := float64(r.reducer.Left()) / float64(r.g.N())
	switch {
	case m.Stopped():
	case worthHandingOver(left, r.ticksPerVertex(), r.reducer.Done()):
		r.handOver(m)
	case r.reducer.Done():
		r.reducer, r.gaveUp = nil, true
	}
}

func (r *structions) handOver(m *work.Meter) {
	k, total := r.reducer.Kernel(m), r.g.Total()
	r.reducer, r.tracker = nil, track.New(time.Now(), r.g.N(), total, total+1)
	r.inner = newSchedule(k.Graph, r.config, r.tracker.Within(k.Gained, k.Lift), m)
	r.inner.begin(nil, m)
}

func (r *structions) close() {
	if r.inner != nil {
		r.inner.close()
	}
}
