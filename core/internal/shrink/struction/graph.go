package struction

import (
	"slices"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
)

// graph can lose vertices and gain new ones, and can take back all that it did in a trial.
// The row of a living vertex holds exactly its living neighbours, unless it is a hub.
type graph struct {
	vertices []vertex
	size
	queue []int32 // the vertices whose neighbourhood has changed
	m     *work.Meter

	// The trial under way: its number, the state at its start, and the older vertices as it found them.
	trial  int32
	before size
	older  int32
	saved  []savedVertex
	arena  []int32
}

type vertex struct {
	row    []int32
	weight int64
	name   int32 // an input vertex that no other living vertex has
	trial  int32 // the last that saved it
	tried  uint8 // no blow-up by up to this many vertices has paid here since the row changed
	dead   bool
	queued bool
	// No rule reads, changes or removes a hub, so its row stays as in the input.
	hub bool
}

type size struct {
	living  int
	edges   int
	total   int64 // the weight of the living
	gained  int64 // the optimum of the input is gained + the optimum of the living
	logged  int   // the length of the log
	applied int
}

// cost is what a step must lower.
func (s size) cost() int { return vertexCost*s.living + s.edges }

type savedVertex struct {
	v          int32
	weight     int64
	start, end int // of its row in the arena
}

func newGraph(g *csr.Graph, m *work.Meter) graph {
	own, n := g.Clone(), g.N()
	d := graph{vertices: make([]vertex, n, n+n/2), size: size{living: n, edges: g.Arcs() / 2, total: g.Total()}, m: m}
	for v := range int32(n) {
		d.vertices[v] = vertex{row: slices.Clip(own.Row(v)), weight: g.Weight(v), name: v, hub: g.Degree(v) > hubDegree}
		d.wake(v)
	}
	m.Add(30*n + g.Arcs())
	return d
}

func (d *graph) wake(v int32) {
	if at := &d.vertices[v]; !at.queued && !at.hub {
		at.queued, d.queue = true, append(d.queue, v)
	}
}

func (d *graph) pop() int32 {
	v := d.queue[0]
	d.queue, d.vertices[v].queued = d.queue[1:], false
	return v
}

// change returns v, ready to be changed.
func (d *graph) change(v int32) *vertex {
	at := &d.vertices[v]
	if v < d.older && at.trial != d.trial {
		at.trial = d.trial
		d.saved = append(d.saved, savedVertex{v, at.weight, len(d.arena), len(d.arena) + len(at.row)})
		d.arena = append(d.arena, at.row...)
	}
	return at
}

// remove removes the given vertices, whose neighbours are all in around or among themselves.
func (d *graph) remove(vertices, around []int32) {
	for _, v := range vertices {
		at := d.change(v)
		at.dead, d.living, d.total = true, d.living-1, d.total-at.weight
		for _, u := range at.row {
			if !d.vertices[u].dead {
				d.edges--
			}
		}
	}
	for _, u := range around {
		if at := &d.vertices[u]; !at.dead && !at.hub {
			d.change(u)
			d.m.Add(20 + 2*len(at.row))
			at.row = slices.DeleteFunc(at.row, func(x int32) bool { return d.vertices[x].dead })
			d.wake(u)
		}
	}
}

// add adds a vertex with the given neighbours, and takes over that list.
func (d *graph) add(weight int64, row []int32) int32 {
	v := int32(len(d.vertices))
	d.vertices = append(d.vertices, vertex{row: row, weight: weight})
	d.living, d.total = d.living+1, d.total+weight
	d.edges += len(row)
	d.wake(v)
	for _, u := range row {
		if !d.vertices[u].hub {
			at := d.change(u)
			at.row = append(at.row, v)
		}
	}
	d.m.Add(100 + 6*len(row))
	return v
}

func (d *graph) beginTrial() {
	d.trial, d.before, d.older = d.trial+1, d.size, int32(len(d.vertices))
	d.saved, d.arena = d.saved[:0], d.arena[:0]
}

// keepTrial ends a trial that has not added to the number of vertices. The new ones get the names of the removed.
func (d *graph) keepTrial() {
	heir := d.older
	for _, s := range d.saved {
		d.vertices[s.v].tried = 0
		if !d.vertices[s.v].dead {
			continue
		}
		for int(heir) < len(d.vertices) && d.vertices[heir].dead {
			heir++
		}
		if int(heir) < len(d.vertices) {
			d.vertices[heir].name = d.vertices[s.v].name
			heir++
		}
		d.vertices[s.v].row = nil
	}
	for v := int(d.older); v < len(d.vertices); v++ {
		if d.vertices[v].dead {
			d.vertices[v].row = nil
		}
	}
}

// undoTrial ends a trial that began with an empty queue, as if it had never been.
func (d *graph) undoTrial() {
	for _, v := range d.queue {
		d.vertices[v].queued = false
	}
	for _, s := range d.saved {
		at := &d.vertices[s.v]
		at.row, at.weight, at.dead = append(at.row[:0], d.arena[s.start:s.end]...), s.weight, false
	}
	d.queue, d.vertices, d.size = d.queue[:0], d.vertices[:d.older], d.before
	d.m.Add(20*len(d.saved) + len(d.arena))
}
