package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
	"mincover/internal/system/memory"
)

// The opening: a good set and a real bound before anything slow.
//
// Copying and reducing a graph take some thirty passes over it. A greedy set reads only the rows of its members, a thin
// subgraph those of the vertices near the set, and a cover by cliques each row once. So these go first, on the caller's
// own arrays. The schedule then starts from the set that they have found.
//
// All of it is wasted on a graph that the reductions solve. So unless the graph is dense, it ends after the greedy sets if
// those hold most of the vertices, or a sample says that they will.

const (
	// Below this many vertices and arcs, the reductions take too little time to be worth going before.
	openingSize = 20_000
	// They remove most of a large graph whose greedy set holds this share of the vertices.
	reducibleShare = 0.42
	// From this mean degree on they are slow, however much they remove.
	reducibleDegree = 64
	// They are likely to finish the job where the first bound is within one part in so many.
	nearlyMetOneIn = 100
	// A step gains much if that is more than one part in so many.
	muchOneIn = 4000
	// Walks go on for so many ticks, or on a small graph so many passes, unless so many in a row gain nothing.
	openingTicks, openingPasses, openingPatience = 50_000_000, 400, 3
)

// Open returns a set of g that is no worse than start, which may be nil. It offers t that set, and a bound.
// If g is small it does nothing, and if the memory is short it does what it can.
func Open(g *csr.View, start bitset.Set, c Config, t track.Tracker, m *work.Meter) bitset.Set {
	c.join(m.Context())
	if c.Frugal || !c.uses(openingSteps, g.Size() >= openingSize) {
		return start
	}
	defer t.Time("open")()
	o := &opening{thinning: thinning{g: g, team: c.Team, seed: rng.Mix(c.Seed)}, t: t, best: start}
	began := m.Ticks
	if memory.Try(func() { o.run(m) }) != nil {
		NoteShortage(t)
	}
	c.experiment.note(openingSteps, m.Ticks-began, true, true)
	if !m.Stopped() {
		memory.Collect(int64(g.Size()))
	}
	return o.best
}

type opening struct {
	thinning
	t    track.Tracker
	best bitset.Set
}

func (o *opening) run(m *work.Meter) {
	g, size := o.g, int64(o.g.Size())
	limit := m.Ticks + passesBeforeSetUp*size
	if g.W == nil && g.N() < largeOrder {
		limit += min(openingTicks, openingPasses*size)
	}
	// A regular mesh is usually numbered row by row, and then that order gives its best set, or nearly.
	order := g.Present().Members()
	o.offer(greedy(g, order, m))
	order = csr.Ascending(order, func(v int32) float32 { return float32(g.Degree(v)+1) / float32(g.Weight(v)) }, m)
	o.offer(greedy(g, order, m))
	if !o.goesOn(m) || size < reducibleDegree*int64(g.N()) && (2*o.best.Count() > len(order) || reducesWell(g)) {
		return
	}

	first, step, large := o.quickStep, o.walkStep, thinsWell(g)
	switch {
	case large && float64(o.best.Count()) > reducibleShare*float64(len(order)):
		return
	case large && g.W != nil:
		first, step = o.messageStep, o.messageStep
	case large:
		step = o.largeStep
	case g.W != nil:
		step = o.quickStep
	}
	o.team.Metered(2, m, func(task int, m *work.Meter) {
		if task == 0 {
			o.offer(first(o.best, m))
		} else {
			o.t.Bound(firstBound(g, order, m))
		}
	})
	// On a large graph the steps go on for as long as they gain much, since nothing else would gain as fast.
	for idle := 0; large || idle < openingPatience && m.Ticks < limit; {
		before := g.WeightOf(o.best)
		if !o.goesOn(m) || o.t.Now().Upper-before < before/nearlyMetOneIn {
			return
		}
		o.offer(step(o.best, m))
		gain := g.WeightOf(o.best) - before
		idle++
		if gain > 0 {
			idle = 0
		}
		large = large && gain > before/muchOneIn
	}
}

func (o *opening) goesOn(m *work.Meter) bool { return !o.t.Done() && !m.Stopped() }

// offer takes up a set unless it is worse than the best.
func (o *opening) offer(set bitset.Set) {
	if weight := o.g.WeightOf(set); weight >= o.g.WeightOf(o.best) {
		o.best = set
		o.t.Offer(weight, set)
	}
}

// firstBound takes the order of the greedy set. A clique counts its heaviest vertex, so heavy ones should meet.
func firstBound(g *csr.View, order []int32, m *work.Meter) int64 {
	if g.W != nil {
		order = csr.Ascending(order, func(v int32) float32 { return -float32(g.W[v]) }, m)
	}
	return bound.Grown(g, order, m)
}

// greedy takes each vertex in turn, unless it has taken a neighbour.
func greedy(g *csr.View, order []int32, m *work.Meter) bitset.Set {
	set, blocked := bitset.New(g.N()), memory.Make[bool](g.N())
	var buffer []int32
	for _, v := range order {
		if blocked[v] {
			continue
		}
		if m.Stopped() {
			break
		}
		set.Add(v)
		row := g.Row(v, &buffer)
		for _, u := range row {
			blocked[u] = true
		}
		m.Add(csr.RowTicks + len(row))
	}
	return set
}
