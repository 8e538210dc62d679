package struction

import (
	"slices"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// snapshot is the graph between two passes.
type snapshot struct {
	g     *csr.Graph
	notes []note // by vertex
}

// note is what a vertex takes along from pass to pass.
type note struct {
	id    int32 // in the log
	name  int32
	tried uint8
	due   bool // it has yet to be examined
}

// history is all that the passes so far have done.
type history struct {
	log              []int32
	grown            int // the vertices that there ever were
	gained           int64
	applied, blowUps int
}

// pass tries a blow-up at each vertex, region by region.
type pass struct {
	snapshot
	regionOf, place []int32 // by vertex: its region, and its number there
	regions         []*region
	open            []*region // those that are not done
	frozen          []int32
	spareWeight     int64 // by which the graph's total may rise
}

func newPass(s snapshot, regionOf []int32, count, growth int) *pass {
	p := &pass{snapshot: s, regionOf: regionOf, place: memory.Make[int32](s.g.N()), spareWeight: csr.MaxTotal - s.g.Total()}
	for range count {
		memory.Push(&p.regions, &region{growth: growth})
	}
	for v, number := range regionOf {
		if number < 0 {
			p.place[v], p.frozen = int32(len(p.frozen)), memory.Append(p.frozen, int32(v))
			continue
		}
		r := p.regions[number]
		p.place[v], r.sources = int32(r.own), memory.Append(r.sources, int32(v))
		r.own++
		r.living++
	}
	p.open = memory.Clone(p.regions)
	return p
}

func (p *pass) living() int {
	living := len(p.frozen)
	for _, r := range p.regions {
		living += r.living
	}
	return living
}

// run shares about so many ticks among the open regions.
func (p *pass) run(ticks int64, team *work.Team, m *work.Meter) {
	count := max(min(ticks/leastSlice, int64(len(p.open))), 1)
	team.Metered(int(count), m, func(i int, m *work.Meter) {
		r := p.open[i]
		if !r.loaded() {
			r.load(p, m)
		}
		r.run(m, m.Ticks+max(ticks/count, leastSlice))
	})
	p.open = slices.DeleteFunc(p.open, (*region).done)
}

// join returns the graph as it stands, and adds the pass to h. The frozen vertices come last.
func (p *pass) join(h *history, m *work.Meter) snapshot {
	living := p.living()
	j := joiner{pass: p, firstFrozen: int32(living - len(p.frozen)), frozenRows: memory.Make[[]int32](len(p.frozen))}
	j.joined.g = &csr.Graph{Off: memory.Empty[int64](living + 1)[:1], Adj: memory.Empty[int32](p.g.Arcs()), W: memory.Empty[int64](living)}
	j.joined.notes = memory.Empty[note](living)
	for _, r := range p.regions {
		if !r.loaded() {
			r.load(p, m)
		}
		j.addRegion(r, r.record(p.notes, h))
		m.Add(8*len(r.vertices) + 2*r.logged)
	}
	j.addFrozen()
	m.Add(10*living + 3*j.joined.g.Arcs())
	return j.joined
}

// record adds the region's steps to h, and returns the id of each of its vertices.
func (r *region) record(notes []note, h *history) (ids []int32) {
	ids = memory.Empty[int32](len(r.vertices))
	for _, v := range r.sources {
		ids = memory.Append(ids, notes[v].id)
	}
	for len(ids) < len(r.vertices) {
		ids = memory.Append(ids, int32(h.grown))
		h.grown++
	}
	h.log = memory.Extend(h.log, r.log[:r.logged]...)
	for step := range backwards(h.log[len(h.log)-r.logged:]) {
		for i, v := range step {
			step[i] = ids[v]
		}
	}
	h.gained += r.gained
	h.applied += r.applied
	h.blowUps += r.blowUps
	return ids
}

// joiner builds the snapshot that follows a pass.
type joiner struct {
	*pass
	joined      snapshot
	firstFrozen int32
	frozenRows  [][]int32 // their neighbours in the regions so far
}

func (j *joiner) addRegion(r *region, ids []int32) {
	g := j.joined.g
	numbers, next := memory.Make[int32](len(r.vertices)), int32(g.N())
	for v := range r.vertices {
		switch at := &r.vertices[v]; {
		case at.frozen:
			source := r.sources[v]
			numbers[v] = j.firstFrozen + j.place[source]
			if at.deferred {
				j.notes[source].due, j.notes[source].tried = true, 0
			}
		case !at.dead:
			numbers[v] = next
			next++
		}
	}
	for v := range r.vertices {
		at := &r.vertices[v]
		if at.dead || at.frozen {
			continue
		}
		for _, u := range at.row {
			memory.Push(&g.Adj, numbers[u])
			if place := numbers[u] - j.firstFrozen; place >= 0 {
				memory.Push(&j.frozenRows[place], numbers[v])
			}
		}
		j.endVertex(at.weight, note{id: ids[v], name: at.name, tried: at.tried, due: at.queued || at.deferred})
	}
}

func (j *joiner) addFrozen() {
	g := j.joined.g
	for place, v := range j.frozen {
		g.Adj = memory.Extend(g.Adj, j.frozenRows[place]...)
		for _, u := range j.g.Row(v) {
			if j.regionOf[u] < 0 {
				memory.Push(&g.Adj, j.firstFrozen+j.place[u])
			}
		}
		j.endVertex(j.g.Weight(v), j.notes[v])
	}
}

// endVertex ends the row that has been appended.
func (j *joiner) endVertex(weight int64, n note) {
	g := j.joined.g
	memory.Push(&g.Off, int64(len(g.Adj)))
	memory.Push(&g.W, weight)
	memory.Push(&j.joined.notes, n)
}
