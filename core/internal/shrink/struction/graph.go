package struction

import (
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// graph can lose vertices and gain new ones, and can take back all that it did in a trial.
// The row of a living vertex holds exactly its living neighbours, unless it is frozen.
type graph struct {
	vertices []vertex
	size
	queue queue // the vertices whose neighbourhood has changed
	m     *work.Meter

	// The trial under way: its number, the state at its start, and the older vertices as it found them.
	trial    int32
	undoable bool // or else no rows are saved
	before   size
	older    int32
	saved    []savedVertex
	arena    []int32
}

type vertex struct {
	row    []int32
	weight int64
	name   int32 // an input vertex that no other living vertex has
	trial  int32 // the last that saved it
	tried  uint8 // no blow-up by up to this many vertices has paid here since the row changed
	dead   bool
	queued bool
	stack  uint8 // of the queue, while it is queued
	// No rule changes or removes a frozen vertex, and it has no row. It is a hub, or lies on a seam.
	frozen, seam bool
	deferred     bool // the next pass must examine it
}

type size struct {
	living  int   // and not frozen
	edges   int   // gained, less those lost
	total   int64 // rises and falls with the weight of the living, and must not pass csr.MaxTotal
	gained  int64 // the optimum at the start is gained + the optimum of the living
	logged  int   // the length of the log
	applied int
}

// cost is what a step must lower.
func (s size) cost() int { return vertexCost*s.living + s.edges }

type savedVertex struct {
	v          int32
	start, end int // of its row in the arena
}

// wake queues v by its degree. If it waits on a higher stack, that entry goes stale.
func (d *graph) wake(v int32) {
	at := &d.vertices[v]
	stack := stackFor(len(at.row))
	isWaiting := at.queued && at.stack <= stack
	if at.frozen || len(at.row) > maxDegree || isWaiting {
		return
	}
	at.queued, at.stack = true, stack
	d.queue.push(v, stack)
}

// pop takes an entry off the queue, and reports whether its vertex is due. One whose degree has risen waits again.
func (d *graph) pop() (v int32, due bool) {
	v, stack := d.queue.pop()
	at := &d.vertices[v]
	if !at.queued || at.stack != stack {
		return v, false
	}
	at.queued = false
	if !at.dead && stackFor(len(at.row)) > stack {
		d.wake(v)
		return v, false
	}
	return v, true
}

// change returns v, ready to be changed.
func (d *graph) change(v int32) *vertex {
	at := &d.vertices[v]
	if v < d.older && at.trial != d.trial {
		at.trial = d.trial
		start := len(d.arena)
		if d.undoable {
			d.arena = memory.Extend(d.arena, at.row...)
		}
		memory.Push(&d.saved, savedVertex{v, start, len(d.arena)})
	}
	return at
}

// remove removes the given vertices, whose neighbours are all in around or among themselves.
func (d *graph) remove(vertices, around []int32) {
	for _, v := range vertices {
		at := d.change(v)
		at.dead = true
		d.living = d.living - 1
		d.total = d.total - at.weight
		for _, u := range at.row {
			if !d.vertices[u].dead {
				d.edges--
			}
		}
	}
	for _, u := range around {
		switch at := &d.vertices[u]; {
		case at.frozen:
			at.deferred = true
		case !at.dead:
			d.change(u)
			d.m.Add(20 + 2*len(at.row))
			at.row = d.withoutDead(at.row)
			d.wake(u)
		}
	}
}

func (d *graph) withoutDead(row []int32) []int32 {
	vertices, end := d.vertices, 0
	for _, u := range row {
		row[end] = u
		if !vertices[u].dead {
			end++
		}
	}
	return row[:end]
}

// add adds a vertex with the given neighbours, and takes over that list.
func (d *graph) add(weight int64, row []int32) int32 {
	v := int32(len(d.vertices))
	memory.Push(&d.vertices, vertex{row: row, weight: weight})
	d.living, d.total = d.living+1, d.total+weight
	d.edges += len(row)
	d.wake(v)
	for _, u := range row {
		if !d.vertices[u].frozen {
			at := d.change(u)
			memory.Push(&at.row, v)
		}
	}
	d.m.Add(100 + 6*len(row))
	return v
}

func (d *graph) beginTrial(undoable bool) {
	d.undoable = undoable
	d.trial = d.trial + 1
	d.before = d.size
	d.older = int32(len(d.vertices))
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
	for !d.queue.empty() {
		v, _ := d.queue.pop()
		d.vertices[v].queued = false
	}
	for _, s := range d.saved {
		at := &d.vertices[s.v]
		at.row, at.dead = memory.Extend(at.row[:0], d.arena[s.start:s.end]...), false
	}
	d.vertices, d.size = d.vertices[:d.older], d.before
	d.m.Add(20*len(d.saved) + len(d.arena))
}
