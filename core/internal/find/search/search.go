// Package search holds the local searches of the papers: NuMVC, FastVC, LinCom, TIVC and EAVC.
// Each runs as the method of its name.
//
// Each solves the decision problem again and again: on finding a cover it drops a
// vertex, and exchanges vertices until the smaller set covers every edge too. They
// share one state and differ in how they choose. All ignore vertex weights.
//
// The candidate cover is called C. The loss of a vertex in C is the number of edges that
// its leaving would uncover, and the gain of a vertex outside is the number that its
// entering would cover. A vertex is older than another if it has not moved for longer.
package search

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
)

// MaxArcs is the largest number of arcs, twice the edges, that a search can index.
const MaxArcs = math.MaxInt32

// What the steps cost, in ticks.
const (
	moveTicks      = 20 // moving a vertex, beside a tick for each neighbour
	keysPerTick    = 4  // scanning the keys
	partitionTicks = 8  // moving a neighbour between LinCom's partitions
	reweighTicks   = 4  // raising the weight of an edge, in NuMVC
)

// method is what tells one search from another.
type method interface {
	// shrink removes one vertex from C, which is a cover.
	shrink()
	// exchange takes one step from C, which is not empty and is no cover.
	exchange()
}

// Search is a run of one method that can be paused and resumed.
type Search struct {
	*state
	method method
	size   int  // of the best independent set
	paired bool // the arcs have their mirrors
	// Steps counts the exchanges so far.
	Steps int64
}

func newSearch(s *state, m method) *Search {
	return &Search{state: s, method: m, size: len(s.key) - len(s.cover)}
}

// Size returns the size of the best independent set so far.
func (s *Search) Size() int { return s.size }

// Best returns a copy of the best independent set so far.
func (s *Search) Best() bitset.Set { return s.best.Clone() }

// Run searches until m reaches the tick limit or the set reaches the goal.
func (s *Search) Run(m *work.Meter, limit int64, goal int) {
	s.paired = s.paired || s.findMirrors(m)
	for s.paired && s.size < goal && m.Before(limit) {
		switch {
		case len(s.uncovered) == 0:
			if size := len(s.key) - len(s.cover); size > s.size {
				s.save()
				s.size = size
			}
			if len(s.cover) == 0 {
				m.Ticks = limit
				return
			}
			s.method.shrink()
		case len(s.cover) == 0:
			m.Ticks = limit // the best cover has one vertex, and there is an edge
		default:
			s.step++
			s.Steps++
			s.method.exchange()
		}
		m.Add(s.ticks)
		s.ticks = 0
	}
}
