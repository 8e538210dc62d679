// Package struction shrinks a graph by structions, after Gellner, Lamm, Schulz, Strash
// and Zaválnij (ALENEX 2021).
//
// Call a choice of a vertex v an independent set of its neighbours that outweighs it.
// Some best set holds v or one of its choices. So v and its neighbours can give way to a
// clique with one vertex for each choice, which has the choice's conflicts and weighs
// its excess over v. The optimum falls by exactly the weight of v. The rules for low
// degrees, simplicial vertices and heavy vertices are all cases of this.
//
// Two more rules keep the clique small. A neighbour that is in no choice is dropped, which
// includes domination and the single-edge rules of Gu, Zheng, Cai and Peng. And a choice is
// left out if a heavier one can pay for all the further vertices in its way.
//
// When no step shrinks the graph, one may blow it up, if the steps that follow then shrink
// it by more; otherwise it is taken back. The growth allowed doubles from pass to pass.
// The paper instead keeps every blow-up, and counts only vertices. Counting edges as
// well keeps the graph sparse, so that it shrinks for longer.
//
// This empties most road networks and planar meshes. It does little where degrees are high.
package struction

import (
	"math"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
)

// MaxSize limits the vertices and arcs of a graph that is worth a try, and so the memory to about 1 GB.
const MaxSize = 1 << 24

const (
	// A neighbourhood is one word of bits, and what lies behind it a few.
	maxDegree, maxOuter = 64, 512
	// Keeping a longer row up to date would take quadratic time.
	hubDegree = 256
	// A step is kept if it lowers the graph's cost: its edges, and this much for each vertex. So
	// a step that removes one vertex may add fewer edges than this. With 8, too many steps are
	// refused, and the kernels of meshes are twice as large. If edges cost nothing, the degrees
	// soon grow so high that no further step applies.
	vertexCost = 24
	// The growth of the first blow-ups, and of the last.
	firstGrowth, lastGrowth = 2, 64
	// The ticks after which the steps that follow a blow-up are given up.
	longestTrial = 1e7
	// How many choices are listed for each that may remain. More find no smaller kernels.
	listedForKept = 3
	// The nodes of search for a choice with a given neighbour, and for each choice listed.
	stepsForNeighbour, stepsForChoice = 64, 4
	stepTicks                         = 20
	// The room in a new row for later neighbours.
	spareRoom = 4
)

// Reducer shrinks one graph. It can be paused and resumed.
type Reducer struct {
	graph
	order  int // of the input
	near   neighbourhood
	places []uint16 // by vertex: its place in the neighbourhood from 1, or 0
	log    []int32

	// The pass of blow-ups: their growth, the next centre, and the vertices at its start.
	growth, next, livingBefore int

	blowUps int // that have paid, and were kept
}

// Bytes estimates the memory that a Reducer of g takes.
func Bytes(g *csr.Graph) int64 { return 250*int64(g.N()) + 16*int64(g.Arcs()) }

// New starts on a copy of g.
func New(g *csr.Graph, m *work.Meter) *Reducer { return &Reducer{graph: newGraph(g, m), order: g.N()} }

// Shrink works on a copy of g for as long as that pays: until a stretch of a hundred
// passes, and at least a tenth of a second, removes under 1% of the vertices.
func Shrink(g *csr.Graph, m *work.Meter) *Kernel {
	r := New(g, m)
	for before := math.MaxInt32; !r.Done() && before-r.living > before/100; {
		before = r.living
		r.Run(m, m.Ticks+max(100*int64(g.Size()), 1e8))
	}
	return r.Kernel(m)
}

// Left returns the number of vertices now.
func (r *Reducer) Left() int { return r.living }

// Done reports that no step is left to try.
func (r *Reducer) Done() bool { return r.living == 0 || r.growth > lastGrowth }

// Run works until it is done or m reaches the tick limit.
func (r *Reducer) Run(m *work.Meter, limit int64) {
	for r.m = m; !r.Done() && m.Before(limit); {
		switch {
		case len(r.queue) > 0:
			r.beginTrial()
			r.examine(r.pop())
			r.keepTrial()
		case r.growth > 0 && r.next < len(r.vertices):
			r.blowUp(int32(r.next))
			r.next++
		default:
			r.nextPass()
		}
	}
}

// nextPass allows more growth, unless the last pass removed a good part of the graph.
func (r *Reducer) nextPass() {
	if r.growth == 0 || 50*(r.livingBefore-r.living) <= r.living {
		r.growth = max(2*r.growth, firstGrowth)
	}
	r.next, r.livingBefore = 0, r.living
}

func (r *Reducer) blowUp(v int32) {
	if !r.mayBeCentre(v) || int(r.vertices[v].tried) >= r.growth {
		return
	}
	n := r.look(v)
	if !r.findChoices(v, r.growth) {
		r.vertices[v].tried = uint8(r.growth)
		return
	}
	r.beginTrial()
	r.replace(v, n)
	for limit := r.m.Ticks + longestTrial; len(r.queue) > 0 && r.m.Before(limit); {
		r.examine(r.pop())
	}
	if r.living <= r.before.living && r.cost() < r.before.cost() {
		r.keepTrial()
		r.blowUps++
	} else {
		r.undoTrial()
		r.vertices[v].tried = math.MaxUint8
	}
}
