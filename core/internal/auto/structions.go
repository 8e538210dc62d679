package auto

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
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

	inner  *nested
	gaveUp bool
}

const (
	// The ticks for a removed vertex. Below the first price, struction races: it will reach the optimum before the searches
	// come near it. Graphs that it empties cost less than the second. Above twice that, the searches gain more from the
	// smaller graph than from waiting.
	racingVertex, cheapVertex = 12_000, 40_000
	// What is left gets a schedule of its own only if it has at most this part of the vertices.
	worthwhileRest = 0.75
)

// suitsStructionAndTables excludes massive graphs, and those whose typical neighbourhood does not fit a word.
func suitsStructionAndTables(p *part) bool {
	return p.g.Size() <= struction.MaxSize && p.g.Arcs() <= bitset.WordSize*p.g.N()
}

func newStructions(p *part, seed uint64) source {
	return &structions{g: p.g, config: p.schedule.inner(seed)}
}

func (r *structions) ticksPerVertex() float64 { return r.recentTicks / (r.recentRemoved + 1) }

func (r *structions) claim(p standing) claim {
	switch {
	case r.gaveUp:
		return claim{}
	case r.inner != nil:
		c := claim{share: fairShare, closing: r.inner.closing(), exempt: true}
		if 4*r.inner.openSize() < r.g.Size() {
			c.share = leadingShare
		} else if r.inner.reported >= p.weight {
			c.share = evenShare
		}
		return c
	case r.reducer == nil: // on a sparse graph it is tried at once, to learn its price
		return claim{share: fairShare, least: passes(r.g, passesBeforeSetUp), exempt: sparse(r.g)}
	}
	// The share falls with the square of the ticks that the rest would take at the present price.
	// It is high while vertices are cheap, and again once the part has cost as much as that rest would.
	price := r.ticksPerVertex()
	bargain := max(cheapVertex, float64(p.spent)/float64(2*r.reducer.Left()+1)) / (price + 1)
	if sparse(r.g) && price < racingVertex {
		return claim{share: 2 * leadingShare, exempt: true, closing: true}
	}
	return claim{share: min(max(bargain*bargain, slightShare), leadingShare), closing: price < cheapVertex}
}

func (r *structions) run(p standing, ticks int64, m *work.Meter) finding {
	if r.inner == nil {
		r.shrink(ticks, m)
	}
	if r.inner == nil {
		return finding{}
	}
	r.inner.bytes = p.bytes / 2 // so that all levels together take at most twice the first
	set, upper := r.inner.work(ticks, m)
	if set != nil {
		m.Add(r.g.Size()) // for lifting it
	}
	return finding{own: set, upper: &upper}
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
	faded := math.Exp(-fading * slice / (r.spent + 1))
	r.recentTicks = faded*r.recentTicks + slice
	r.recentRemoved = faded*r.recentRemoved + float64(before-r.reducer.Left())

	left := float64(r.reducer.Left()) / float64(r.g.N())
	switch {
	case m.Stopped():
	case left <= worthwhileRest && (r.reducer.Done() || r.ticksPerVertex() > 2*cheapVertex):
		k := r.reducer.Kernel(m)
		r.reducer = nil
		r.inner = (&subproblem{g: k.Graph, lift: k.Lift, gained: k.Gained}).nest(r.g, r.config, m)
	case r.reducer.Done():
		r.reducer, r.gaveUp = nil, true
	}
}

func (r *structions) close() {
	if r.inner != nil {
		r.inner.close()
	}
}
