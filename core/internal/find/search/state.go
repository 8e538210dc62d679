package search

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// state is a candidate cover C with its scores and its uncovered edges.
//
// The score of v is the weight of its edges to vertices outside C: its loss if v
// is in C, and its gain if not. So a move changes every neighbour's score the
// same way, whichever side that neighbour is on.
type state struct {
	g *csr.Graph
	// key[v] is outside<<63 | score<<32 | the step at which v last moved. The least
	// key belongs to the cover vertex of least loss, and the oldest among those.
	key   []uint64
	cover []int32 // C, in any order
	place []int32 // cover[place[v]] == v
	// changed[v], outside C, says that a neighbour has moved since v left.
	changed []bool

	uncovered []edge
	// By arc, counted from the graph's first: the opposite arc, the edge's place in
	// uncovered, and its weight. weight is nil where all edges weigh 1.
	mirror, slot []int32
	weight       []uint32

	step  uint32 // wraps after 2^32 steps, which only upsets ties for a moment
	rand  rng.Rand
	ticks int

	best    bitset.Set // the complement of the smallest cover seen
	journal []int32    // the vertices moved since best was saved, while it has room
}

type edge struct {
	u, v, arc int32
	since     uint32 // the step at which it was uncovered
}

const (
	outside    = 1 << 63
	scoreShift = 32
	unit       = 1 << scoreShift // one point of score
)

func newState(g *csr.Graph, set bitset.Set, seed uint64) *state {
	const (
		uncoveredRoom = 1024 // enough that steps seldom allocate
		// Once more than one vertex in so many has moved, save copies the whole cover.
		journalShare = 4
		leastJournal = 8
	)
	n := g.N()
	s := &state{
		g:         g,
		key:       memory.Make[uint64](n),
		place:     memory.Make[int32](n),
		cover:     memory.Empty[int32](n),
		changed:   memory.Make[bool](n),
		uncovered: memory.Empty[edge](uncoveredRoom),
		mirror:    memory.Make[int32](g.Arcs()),
		slot:      memory.Make[int32](g.Arcs()),
		rand:      rng.New(seed),
		best:      set.Clone(),
		journal:   memory.Empty[int32](n/journalShare + leastJournal),
	}
	for v := range int32(n) {
		s.changed[v] = true
		if set.Has(v) {
			s.key[v] |= outside
			for _, u := range g.Row(v) {
				s.key[u] += unit
			}
		} else {
			s.place[v], s.cover = int32(len(s.cover)), append(s.cover, v) // fits
		}
	}
	return s
}

// findMirrors pairs the arcs by transposing the graph, so rows need not be sorted, and gives
// each its first weight. It reports false if m stops.
func (s *state) findMirrors(m *work.Meter) bool {
	g, incoming, from := s.g, s.slot, s.mirror
	next := memory.Make[int32](g.N())
	for v := range next {
		next[v] = s.firstArc(int32(v))
	}
	for v := range int32(g.N()) {
		if m.Stopped() {
			return false
		}
		for i, u := range g.Row(v) {
			incoming[next[u]], from[next[u]] = s.firstArc(v)+int32(i), v
			next[u]++
		}
	}
	for v := range int32(g.N()) {
		if m.Stopped() {
			return false
		}
		first, row := int(s.firstArc(v)), g.Row(v)
		for i := range row {
			next[from[first+i]] = incoming[first+i]
		}
		for i, u := range row {
			s.mirror[first+i] = next[u]
			if s.weight != nil {
				s.weight[first+i] = 1
			}
		}
	}
	return true
}

func (s *state) firstArc(v int32) int32 { return int32(s.g.Off[v] - s.g.Off[0]) }
func (s *state) score(v int32) uint32   { return uint32(s.key[v] &^ outside >> scoreShift) }

// add puts v in C, in time linear in its degree.
func (s *state) add(v int32) {
	s.place[v], s.cover = int32(len(s.cover)), append(s.cover, v) // fits
	s.flip(v)
	key, first, row := s.key, s.firstArc(v), s.g.Row(v)
	if s.weight == nil {
		for i, u := range row {
			key[u] -= unit
			if key[u] >= outside {
				s.coverEdge(u, first+int32(i))
			}
		}
		return
	}
	weights := s.weight[first:][:len(row)]
	for i, u := range row {
		key[u] -= uint64(weights[i]) << scoreShift
		if key[u] >= outside {
			s.coverEdge(u, first+int32(i))
		}
	}
}

// remove takes v out of C, in time linear in its degree.
func (s *state) remove(v int32) {
	if s.g.Degree(v) > cap(s.uncovered)-len(s.uncovered) {
		s.uncovered = memory.Grow(s.uncovered, s.g.Degree(v))
	}
	last := s.cover[len(s.cover)-1]
	s.cover[s.place[v]], s.place[last] = last, s.place[v]
	s.cover = s.cover[:len(s.cover)-1]
	s.changed[v] = false
	s.flip(v)
	key, first, row := s.key, s.firstArc(v), s.g.Row(v)
	if s.weight == nil {
		for i, u := range row {
			key[u] += unit
			if key[u] >= outside {
				s.uncoverEdge(v, u, first+int32(i))
			}
		}
		return
	}
	weights := s.weight[first:][:len(row)]
	for i, u := range row {
		key[u] += uint64(weights[i]) << scoreShift
		if key[u] >= outside {
			s.uncoverEdge(v, u, first+int32(i))
		}
	}
}

// flip records that v has changed sides, and when.
func (s *state) flip(v int32) {
	s.key[v] = (s.key[v]^outside)&^(unit-1) | uint64(s.step)
	if len(s.journal) < cap(s.journal) {
		s.journal = append(s.journal, v) // fits
	}
	s.ticks += moveTicks + s.g.Degree(v)
}

func (s *state) uncoverEdge(v, u, arc int32) {
	s.changed[u] = true
	s.slot[arc], s.slot[s.mirror[arc]] = int32(len(s.uncovered)), int32(len(s.uncovered))
	s.uncovered = append(s.uncovered, edge{v, u, arc, s.step}) // fits: remove has made room
}

func (s *state) coverEdge(u, arc int32) {
	s.changed[u] = true
	i, last := s.slot[arc], s.uncovered[len(s.uncovered)-1]
	s.uncovered[i] = last
	s.slot[last.arc], s.slot[s.mirror[last.arc]] = i, i
	s.uncovered = s.uncovered[:len(s.uncovered)-1]
}

// save makes C the best cover. It copies only what moved, since on a massive
// graph improvements come every few steps.
func (s *state) save() {
	moved := s.journal
	if len(moved) == cap(moved) {
		copy(s.best, bitset.Full(len(s.key)))
		moved = s.cover
	}
	for _, v := range moved {
		if s.key[v] >= outside {
			s.best.Add(v)
		} else {
			s.best.Remove(v)
		}
	}
	s.journal = s.journal[:0]
}
