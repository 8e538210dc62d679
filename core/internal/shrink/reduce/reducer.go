package reduce

import (
	"math"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/proof"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// reducer is a graph that can lose vertices and gain edges.
//
// rows[v] holds every living neighbour of v once, and perhaps dead ones, which
// are cleared out when met. deg[v] is the number of living ones.
type reducer struct {
	rows  [][]int32
	deg   []int32
	w     []int64 // nil when all weights are 1
	flags []uint8
	left  int   // living vertices
	size  int64 // the vertices and arcs at the start

	rules         Rules
	leaves, stack []int32 // vertices for the cheap rules: of degree up to 1, and others
	changed       []int32 // vertices whose row or weight changed since the last pass
	team          *work.Team
	m             *work.Meter
	limit         int64 // the tick count at which the costly rules give up
	chainBudget   int64 // the ticks left for long chains of the unconfined rule
	crowdBudget   int64 // and, in haste, for its looks at vertices of high degree
	hubs          hubWork

	marks []uint32 // v is marked when marks[v] == stamp
	stamp uint32

	// Scratch space of the unconfined rule.
	hit       []int64
	witnesses [][2]int32
	list      []int32
	chain     [confinedMost]struct{ member, entrant int32 } // S, and the neighbour that each step would swap in

	listener proof.Reductions // or nil

	final  *Kernel // the LP rule's copy of the graph, if that rule was the last and changed nothing
	taken  bitset.Set
	log    undoLog
	gained int64 // the optimum of the input is gained + the optimum of what lives
	counts [NumRules]Count
}

const (
	dead         uint8 = 1 << iota
	stacked            // in stack
	listed             // in changed
	woken              // due in this pass
	waiting            // in hubs.putOff
	besideSparse       // next to a vertex of low degree that has changed
)

func (r *reducer) alive(v int32) bool { return r.flags[v]&dead == 0 }

func (r *reducer) weight(v int32) int64 {
	if r.w == nil {
		return 1
	}
	return r.w[v]
}

// row returns the living neighbours of v.
func (r *reducer) row(v int32) []int32 {
	row := r.rows[v]
	r.m.Add(8 + len(row))
	if len(row) != int(r.deg[v]) {
		end := 0
		for _, u := range row {
			row[end] = u
			end += int(^r.flags[u] & dead)
		}
		row = row[:end]
		r.rows[v] = row
	}
	return row
}

// mark marks the given vertices and no others.
func (r *reducer) mark(vertices []int32) {
	if r.stamp == math.MaxUint32 {
		clear(r.marks)
		r.stamp = 0
	}
	r.stamp++
	for _, v := range vertices {
		r.marks[v] = r.stamp
	}
}

func (r *reducer) marked(v int32) bool { return r.marks[v] == r.stamp }

// adjacent reports whether two living vertices share an edge. It costs the smaller degree.
func (r *reducer) adjacent(u, v int32) bool {
	if r.deg[u] > r.deg[v] {
		u, v = v, u
	}
	return slices.Contains(r.row(u), v)
}

// nonEdge returns two of the vertices, other than skip, that are not adjacent; or -1, -1.
func (r *reducer) nonEdge(vertices []int32, skip int32) (a, b int32) {
	for i, a := range vertices {
		for _, b := range vertices[:i] {
			if a != skip && b != skip && !r.adjacent(a, b) {
				return a, b
			}
		}
	}
	return -1, -1
}

func (r *reducer) stackIfLow(v int32) {
	if r.deg[v] <= 1 {
		memory.Push(&r.leaves, v)
	} else if (r.deg[v] == 2 || r.w != nil) && r.flags[v]&stacked == 0 {
		r.flags[v] |= stacked
		memory.Push(&r.stack, v)
	}
}

// touch notes that the row or the weight of v has changed.
func (r *reducer) touch(v int32) {
	r.stackIfLow(v)
	if r.flags[v]&listed == 0 {
		r.flags[v] |= listed
		memory.Push(&r.changed, v)
	}
}

// drop removes v. Unless the undo log says otherwise it ends in the cover.
func (r *reducer) drop(v int32) {
	r.flags[v] |= dead
	r.left--
	for _, u := range r.rows[v] {
		if r.alive(u) {
			r.deg[u]--
			r.touch(u)
		}
	}
	r.m.Add(16 + 4*len(r.rows[v]))
}

// take puts v in the independent set and its neighbours in the cover. It reports true.
func (r *reducer) take(v int32) bool {
	row := r.row(v)
	r.taken.Add(v)
	r.gained += r.weight(v)
	r.flags[v] |= dead
	r.left--
	for _, u := range row {
		r.drop(u)
	}
	return true
}

// inherit makes heir adjacent to all of the given living vertices, which must
// not include heir or alias its row.
func (r *reducer) inherit(heir int32, vertices []int32) {
	// Marking the row of a hub for each small merge would take quadratic time.
	scan := 0
	for _, x := range vertices {
		scan += int(r.deg[x])
	}
	byMarks := int(r.deg[heir]) <= scan
	if byMarks {
		r.mark(r.row(heir))
	}
	for _, x := range vertices {
		if byMarks && !r.marked(x) || !byMarks && !r.adjacent(x, heir) {
			r.addArc(heir, x)
			r.addArc(x, heir)
		}
	}
}

func (r *reducer) addArc(from, to int32) {
	row := r.rows[from]
	if len(row) == cap(row) && (len(row) <= 32 || int(r.deg[from]) < len(row)*7/8) {
		row = r.row(from) // room from dead entries, where finding it pays
	}
	r.rows[from] = memory.Append(row, to)
	r.deg[from]++
	r.touch(from)
}

// merge removes v and lets heir, which is no neighbour, stand for both.
func (r *reducer) merge(heir, v int32) {
	row := r.row(v)
	r.drop(v)
	r.inherit(heir, row)
	r.touch(heir)
	r.log.follow(v, heir)
}
