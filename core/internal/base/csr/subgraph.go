package csr

import (
	"math/bits"
	"slices"
	"sync"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// ranks numbers the members of a set in order. It takes a bit and a half for each vertex,
// so it stays in the cache where an array of numbers would not.
type ranks struct {
	set    bitset.Set
	before []int32 // the members in earlier words
}

// newRanks numbers a set, which must not change afterwards.
func newRanks(set bitset.Set) ranks {
	r := ranks{set, memory.Make[int32](len(set) + 1)}
	for i, word := range set {
		r.before[i+1] = r.before[i] + int32(bits.OnesCount64(word))
	}
	return r
}

// of returns the number of members below v.
func (r ranks) of(v int32) int32 {
	return r.before[v>>6] + int32(bits.OnesCount64(r.set[v>>6]&(1<<(uint(v)&63)-1)))
}

// pieceOrder is the number of vertices in one thread's task. It is whole words of a set, so tasks may share one.
const pieceOrder = 1 << 13

// Piece appends the rows of the vertices from first up to end to a buffer, and sets their degrees.
type Piece func(first, end int32, degrees []int64, buffer []int32, m *work.Meter) []int32

// Build makes a graph on n vertices piece by piece, on all threads. It returns nil if m stops.
func Build(n int, team *work.Team, m *work.Meter, piece Piece) *Graph {
	g := &Graph{Off: memory.Scattered[int64](n+1, n+1)}
	pieces := memory.Make[[]int32]((n + pieceOrder - 1) / pieceOrder)
	buffers := sync.Pool{New: func() any { return new([]int32) }}
	team.Metered(len(pieces), m, func(i int, m *work.Meter) {
		if first, end := i*pieceOrder, min((i+1)*pieceOrder, n); !m.Stopped() {
			buffer := buffers.Get().(*[]int32)
			*buffer = piece(int32(first), int32(end), g.Off[first+1:end+1], (*buffer)[:0], m)
			pieces[i] = memory.Clone(*buffer)
			buffers.Put(buffer)
		}
	})
	if m.Stopped() {
		return nil
	}
	for v := range n {
		g.Off[v+1] += g.Off[v]
	}
	g.Adj = memory.Scattered[int32](g.Arcs(), g.Arcs())
	team.Each(len(pieces), func(i int) { copy(g.Adj[g.Off[i*pieceOrder]:], pieces[i]) })
	return g
}

// Subgraph returns the graph on the kept vertices, which must be present, in their order. It works on all threads, and
// returns nil if m stops.
func (g *View) Subgraph(kept bitset.Set, team *work.Team, m *work.Meter) *Graph {
	s := newSelection(g, kept)
	sub := Build(len(s.vertices), team, m, s.appendRows)
	if sub != nil {
		sub.W = s.weights()
	}
	return sub
}

// Copy is Subgraph for all that are present. Few entries are left out then, so it need not hold the rows twice while it
// finds their lengths: each piece goes to where it would lie with none left out, and the holes are closed afterwards.
// The rows are put in room if they fit.
func (g *View) Copy(room []int32, team *work.Team, m *work.Meter) *Graph {
	s := newSelection(g, g.Present())
	n := len(s.vertices)
	starts := memory.Make[int]((n+pieceOrder-1)/pieceOrder + 1)
	arcs := 0
	for i, v := range s.vertices {
		arcs += g.Degree(v)
		starts[i/pieceOrder+1] = arcs
	}
	if cap(room) < arcs {
		room = memory.Scattered[int32](arcs, arcs)
	}
	c := &Graph{Off: memory.Scattered[int64](n+1, n+1), Adj: room[:0], W: s.weights()}
	pieces := memory.Make[[]int32](len(starts) - 1)
	team.Metered(len(pieces), m, func(i int, m *work.Meter) {
		first, end := i*pieceOrder, min((i+1)*pieceOrder, n)
		pieces[i] = s.appendRows(int32(first), int32(end), c.Off[first+1:end+1], room[starts[i]:starts[i]:starts[i+1]], m)
	})
	if m.Stopped() {
		return nil
	}
	for v := range n {
		c.Off[v+1] += c.Off[v]
	}
	for _, rows := range pieces {
		c.Adj = memory.Extend(c.Adj, rows...) // which moves nothing where there is no hole
	}
	return c
}

// selection is the vertices that a subgraph keeps.
type selection struct {
	g        *View
	numbers  ranks
	vertices []int32
}

func newSelection(g *View, kept bitset.Set) *selection {
	return &selection{g, newRanks(kept), kept.Members()}
}

func (s *selection) weights() []int64 {
	if s.g.W == nil {
		return nil
	}
	weights := memory.Make[int64](len(s.vertices))
	for i, v := range s.vertices {
		weights[i] = s.g.W[v]
	}
	return weights
}

// appendRows is a Piece.
func (s *selection) appendRows(first, end int32, degrees []int64, rows []int32, m *work.Meter) []int32 {
	var (
		buffer []int32
		sorter Sorter
	)
	g, keepsAll, read := s.g, len(s.vertices) == s.g.N(), 0
	for i, v := range s.vertices[first:end] {
		if m.Stopped() {
			return rows
		}
		before, row := len(rows), g.Row(v, &buffer)
		if keepsAll {
			rows = memory.Extend(rows, row...)
		} else {
			g.FetchAhead(s.vertices, int(first)+i)
			rows = s.numbers.set.AppendMembers(rows, row)
		}
		if g.Loops {
			if at := slices.Index(rows[before:], v); at >= 0 {
				rows = slices.Delete(rows, before+at, before+at+1)
			}
		}
		if g.Unsorted {
			sorter.Sort(rows[before:], g.N())
		}
		degrees[i] = int64(len(rows) - before)
		read += len(row)
	}
	if keepsAll {
		m.Add(4*len(degrees) + read/4)
		return rows
	}
	for i, u := range rows {
		rows[i] = s.numbers.of(u)
	}
	m.Add(RowTicks*len(degrees) + read + len(rows))
	return rows
}
