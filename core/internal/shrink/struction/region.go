package struction

import (
	"math"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// region is one thread's part of a pass: a copy of some vertices, and of the frozen ones next to them.
type region struct {
	graph
	// By vertex, its number in the pass's graph. The region's own come first, and those that steps have made have none.
	sources []int32
	own     int

	near    neighbourhood
	places  []uint16 // by vertex: its place in the neighbourhood from 1, or 0
	metSeam bool     // a neighbourhood has had a member on a seam
	log     []int32

	growth  int // that a blow-up may cause
	next    int // the next centre of one
	blowUps int // that have paid, and were kept
}

// load copies the region's vertices.
func (r *region) load(p *pass, m *work.Meter) {
	arcs := 0
	for _, v := range r.sources {
		arcs += p.g.Degree(v)
	}
	r.vertices = memory.Empty[vertex](r.own + r.own/2)[:r.own]
	rows, frozen := memory.Empty[int32](arcs), map[int32]int32{}
	for i, v := range r.sources[:r.own] {
		start := len(rows)
		for _, u := range p.g.Row(v) {
			if p.regionOf[u] >= 0 {
				rows = memory.Append(rows, p.place[u])
			} else {
				rows = memory.Append(rows, r.copyOfFrozen(u, p, frozen))
			}
		}
		note := p.notes[v]
		r.vertices[i] = vertex{row: rows[start:len(rows):len(rows)], weight: p.g.Weight(v), name: note.name, tried: note.tried}
	}
	for i := int32(r.own) - 1; i >= 0; i-- {
		if p.notes[r.sources[i]].due {
			r.wake(i)
		}
	}
	// Each region may take an equal share of the weight that the graph can still gain.
	r.total = csr.MaxTotal - p.spareWeight/int64(len(p.regions))
	m.Add(30*r.own + 3*arcs)
}

// copyOfFrozen returns the region's vertex for the frozen u, which it adds if the copies so far lack one.
func (r *region) copyOfFrozen(u int32, p *pass, copies map[int32]int32) int32 {
	copied, found := copies[u]
	if !found {
		copied = int32(len(r.vertices))
		memory.Put(copies, u, copied)
		memory.Push(&r.sources, u)
		memory.Push(&r.vertices, vertex{weight: p.g.Weight(u), frozen: true, seam: p.regionOf[u] == onSeam})
	}
	return copied
}

func (r *region) loaded() bool { return r.vertices != nil }

func (r *region) done() bool { return r.loaded() && r.queue.empty() && r.next == len(r.vertices) }

// run works until the region is done or m reaches the tick limit.
func (r *region) run(m *work.Meter, limit int64) {
	r.m = m
	for !r.done() && m.Before(limit) {
		if r.queue.empty() {
			r.blowUp(int32(r.next))
			r.next++
			continue
		}
		r.beginTrial(false)
		r.examineNext()
		r.keepTrial()
	}
}

// blowUp tries a struction at v that may add vertices, and keeps it if the steps that follow make up for that.
func (r *region) blowUp(v int32) {
	if int(r.vertices[v].tried) >= r.growth || !r.mayBeCentre(v) {
		return
	}
	r.metSeam = false
	n := r.look(v)
	if !r.findChoices(v, r.growth, math.MaxInt) {
		r.giveUp(v, uint8(r.growth))
		return
	}
	r.beginTrial(true)
	r.replace(v, n)
	for limit := r.m.Ticks + longestTrial; !r.queue.empty() && !r.trialPays() && r.m.Before(limit); {
		r.examineNext()
	}
	if r.trialPays() {
		r.keepTrial()
		r.blowUps++
	} else {
		r.undoTrial()
		r.giveUp(v, math.MaxUint8)
	}
}

func (r *region) trialPays() bool { return r.living <= r.before.living && r.cost() < r.before.cost() }

// giveUp notes that no blow-up by up to so many vertices pays at v, unless a seam may have been the cause.
func (r *region) giveUp(v int32, growth uint8) {
	if !r.metSeam {
		r.vertices[v].tried = growth
	}
}
