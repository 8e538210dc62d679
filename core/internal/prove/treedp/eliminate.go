package treedp

import (
	"cmp"
	"container/heap"
	"slices"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Elimination by minimum fill.
//
// To eliminate a vertex is to remove it and join its neighbours to each other. They are
// its separator: all that the rest of the graph can see of it, and of the vertices
// eliminated behind it. The next vertex is always one that adds the fewest edges.

const (
	// Reading a longer row for each of its neighbours would take quadratic time.
	hubDegree = 512
	mapTicks  = 25
)

// elimination is a graph that loses one vertex after another.
type elimination struct {
	width int // no vertex with more neighbours is eliminated
	// The row of a living vertex may hold eliminated ones. That of an eliminated vertex is its separator.
	rows  [][]int32
	nodes []node
	order []int32 // the eliminated vertices
	queue candidates
	seed  uint64

	hubArcs map[[2]int32]bool // from each listed hub, so that its row need not be read again
	marks   []int32
	stamp   int32
	changed []int32
	queued  int32 // the vertices below this have been put in the queue
}

type node struct {
	degree  int32
	inner   int32 // the edges among its neighbours, if counted
	version int32 // of its valid entry in the queue
	counted bool
	changed bool
	gone    bool
	listed  bool // in hubArcs
}

type candidate struct {
	key        uint64 // the fill, the degree and a random number, in that order
	v, version int32
}

type candidates []candidate

func (c candidates) Len() int           { return len(c) }
func (c candidates) Less(i, j int) bool { return c[i].key < c[j].key }
func (c candidates) Swap(i, j int)      { c[i], c[j] = c[j], c[i] }
func (c *candidates) Push(any)          {} // the caller appends, which spares an allocation
func (c *candidates) Pop() any          { *c = (*c)[:len(*c)-1]; return nil }

func newElimination(g *csr.Graph, width int, seed uint64, m *work.Meter) *elimination {
	n, own := g.N(), g.Clone()
	e := &elimination{width: width, seed: seed, rows: memory.Make[[]int32](n), nodes: memory.Make[node](n), marks: memory.Make[int32](n),
		hubArcs: map[[2]int32]bool{}}
	for v := range int32(n) {
		e.rows[v], e.nodes[v].degree = slices.Clip(own.Row(v)), int32(g.Degree(v))
	}
	m.Add(10*n + g.Arcs())
	return e
}

// run eliminates until m reaches the tick limit, and reports whether no vertex is left that could be.
func (e *elimination) run(m *work.Meter, limit int64) bool {
	for ; int(e.queued) < len(e.nodes) && m.Before(limit); e.queued++ {
		e.enqueue(e.queued, m)
	}
	for m.Before(limit) {
		if len(e.queue) == 0 {
			return true
		}
		next := e.queue[0]
		heap.Pop(&e.queue)
		m.Add(100)
		if next.version == e.nodes[next.v].version {
			e.eliminate(next.v, m)
		}
	}
	return false
}

// row returns the living neighbours of v.
func (e *elimination) row(v int32, m *work.Meter) []int32 {
	m.Add(10 + 2*len(e.rows[v]))
	if len(e.rows[v]) != int(e.nodes[v].degree) {
		e.rows[v] = slices.DeleteFunc(e.rows[v], func(u int32) bool { return e.nodes[u].gone })
	}
	return e.rows[v]
}

func (e *elimination) mark(vertices []int32) {
	e.stamp++
	for _, v := range vertices {
		e.marks[v] = e.stamp
	}
}

func (e *elimination) enqueue(v int32, m *work.Meter) {
	at := &e.nodes[v]
	at.version++
	if at.gone || int(at.degree) > e.width {
		return
	}
	if !at.counted {
		at.inner, at.counted = e.countInner(v, m), true
	}
	fill := at.degree*(at.degree-1)/2 - at.inner
	key := uint64(fill)<<40 | uint64(at.degree)<<32 | rng.Mix(e.seed+uint64(v))>>32
	e.queue = memory.Append(e.queue, candidate{key, v, at.version})
	heap.Push(&e.queue, nil)
	m.Add(30)
}

// isHub reports whether the row of v is too long to read, and then sees to it that hubArcs has it.
func (e *elimination) isHub(v int32, m *work.Meter) bool {
	if at := &e.nodes[v]; !at.listed && at.degree > hubDegree {
		at.listed = true
		for _, u := range e.row(v, m) {
			memory.Put(e.hubArcs, [2]int32{v, u}, true)
		}
		m.Add(mapTicks * int(at.degree))
	}
	return e.nodes[v].listed
}

func (e *elimination) hubTouches(hub, v int32, m *work.Meter) bool {
	m.Add(mapTicks)
	return e.hubArcs[[2]int32{hub, v}]
}

// byDegree returns the neighbours of v from the lowest degree up, so that the longest row need not be read.
func (e *elimination) byDegree(v int32, m *work.Meter) []int32 {
	row := e.row(v, m)
	slices.SortFunc(row, func(a, b int32) int {
		return cmp.Or(cmp.Compare(e.nodes[a].degree, e.nodes[b].degree), cmp.Compare(a, b))
	})
	m.Add(20 * len(row))
	return row
}

func (e *elimination) countInner(v int32, m *work.Meter) (inner int32) {
	row := e.byDegree(v, m)
	e.mark(row)
	for i, a := range row[:max(len(row)-1, 0)] {
		e.marks[a] = 0
		if e.isHub(a, m) {
			for _, b := range row[i+1:] {
				if e.hubTouches(a, b, m) {
					inner++
				}
			}
			continue
		}
		for _, b := range e.row(a, m) {
			if e.marks[b] == e.stamp {
				inner++
			}
		}
	}
	return inner
}

func (e *elimination) eliminate(v int32, m *work.Meter) {
	separator := e.byDegree(v, m)
	for i, a := range separator[:max(len(separator)-1, 0)] {
		if e.isHub(a, m) && !slices.ContainsFunc(separator[i+1:], func(b int32) bool { return !e.hubTouches(a, b, m) }) {
			continue
		}
		e.mark(e.row(a, m))
		for _, b := range separator[i+1:] {
			if e.marks[b] != e.stamp {
				e.join(a, b, m)
			}
		}
	}
	e.nodes[v].gone, e.order = true, memory.Append(e.order, v)
	e.touch(v)
	for _, u := range separator {
		e.nodes[u].degree--
		e.nodes[u].inner -= int32(len(separator) - 1)
		e.touch(u)
	}
	for _, u := range e.changed {
		e.nodes[u].changed = false
		e.enqueue(u, m)
	}
	e.changed = e.changed[:0]
}

// join adds the edge from a, whose neighbours are marked, to b.
func (e *elimination) join(a, b int32, m *work.Meter) {
	common, shorter, byMap := int32(0), b, e.nodes[a].degree < e.nodes[b].degree/mapTicks && e.isHub(b, m)
	if byMap {
		shorter = a
	}
	for _, u := range e.row(shorter, m) {
		if byMap && e.hubTouches(b, u, m) || !byMap && e.marks[u] == e.stamp {
			common++
			e.nodes[u].inner++
			e.touch(u)
		}
	}
	e.marks[b] = e.stamp
	for _, ends := range [2][2]int32{{a, b}, {b, a}} {
		memory.Push(&e.rows[ends[0]], ends[1])
		e.nodes[ends[0]].degree++
		e.nodes[ends[0]].inner += common
		if e.nodes[ends[0]].listed {
			memory.Put(e.hubArcs, ends, true)
		}
	}
}

func (e *elimination) touch(v int32) {
	if !e.nodes[v].changed {
		e.nodes[v].changed, e.changed = true, memory.Append(e.changed, v)
	}
}
