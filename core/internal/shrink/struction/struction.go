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
// it by more; otherwise it is taken back. The growth allowed starts at nothing, and doubles
// after each pass that gains little.
// The paper instead keeps every blow-up, and counts only vertices. Counting edges as
// well keeps the graph sparse, so that it shrinks for longer.
//
// Each pass divides a large graph into regions, which shrink on all threads (division.go).
//
// This empties most road networks and planar meshes. It does little where degrees are high.
package struction

import (
	"math"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// MaxSize limits the vertices and arcs of a graph that is worth a try, and so the memory to about 1 GB.
const MaxSize = 1 << 24

const (
	// A neighbourhood is one word of bits, and what lies behind it a few.
	maxDegree, maxOuter = 64, 512
	// A step is kept if it lowers the graph's cost: its edges, and this much for each vertex. So
	// a step that removes one vertex may add fewer edges than this. With 8, too many steps are
	// refused, and the kernels of meshes are twice as large. If edges cost nothing, the degrees
	// soon grow so high that no further step applies.
	vertexCost = 24
	// The growth of the first blow-ups, and of the last.
	firstGrowth, lastGrowth = 2, 64
	// The growth stays as it is after a pass that has removed one vertex in so many.
	goodPassOneIn = 50
	// A region's turn has at least so many ticks, to be worth a thread and the filling of its cache.
	leastSlice = 100_000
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
	history
	limits
	team  *work.Team
	order int // of the input

	pass           *pass
	passes, growth int // so far; and that the blow-ups of this one may cause
}

// New starts on g, which it only reads. It works on one thread until it is given a team.
func New(g *csr.Graph, m *work.Meter) *Reducer {
	return newWithin(limits{regionOrder, seamOneIn, hubDegree}, g, m)
}

func newWithin(l limits, g *csr.Graph, m *work.Meter) *Reducer {
	r := &Reducer{history: history{grown: g.N()}, limits: l, team: work.NewTeam(1), order: g.N()}
	notes := memory.Make[note](g.N())
	for v := range int32(g.N()) {
		notes[v] = note{id: v, name: v, due: true}
	}
	r.beginPass(snapshot{g, notes}, m)
	return r
}

// UseTeam lets r work on all the threads of a team, which makes no difference to the kernel.
func (r *Reducer) UseTeam(team *work.Team) { r.team = team }

// Shrink works on g, which it only reads, for as long as that pays: until a stretch of a hundred
// passes, and at least a tenth of a second, removes under 1% of the vertices.
func Shrink(g *csr.Graph, m *work.Meter) *Kernel {
	r := New(g, m)
	for before := math.MaxInt32; !r.Done() && before-r.Left() > before/100; {
		before = r.Left()
		r.Run(m, m.Ticks+max(100*int64(g.Size()), 1e8))
	}
	return r.Kernel(m)
}

// Left returns the number of vertices now.
func (r *Reducer) Left() int { return r.pass.living() }

// Done reports that no step is left to try.
func (r *Reducer) Done() bool { return r.Left() == 0 || r.growth > lastGrowth }

// Run works until it is done or m reaches the tick limit.
func (r *Reducer) Run(m *work.Meter, limit int64) {
	for !r.Done() && m.Before(limit) {
		if len(r.pass.open) > 0 {
			r.pass.run(limit-m.Ticks, r.team, m)
		} else {
			r.nextPass(m)
		}
	}
}

// nextPass allows more growth, unless the last pass removed a good part of the graph.
func (r *Reducer) nextPass(m *work.Meter) {
	if removed := r.pass.g.N() - r.Left(); goodPassOneIn*removed <= r.Left() {
		r.growth = max(2*r.growth, firstGrowth)
	}
	r.beginPass(r.pass.join(&r.history, m), m)
}

func (r *Reducer) beginPass(s snapshot, m *work.Meter) {
	regionOf, count := divide(s.g, r.limits, uint64(r.passes), m)
	r.pass = newPass(s, regionOf, count, r.growth)
	r.passes++
	m.Add(10 * s.g.N())
}
