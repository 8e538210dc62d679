package csr

import (
	"math/bits"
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

// Subgraph is Induced for a large graph without weights, on all threads. Its bits stay in the cache
// where the numbers of Induced would not, but it cannot change the order. It returns nil if m stops.
func (g *Graph) Subgraph(kept bitset.Set, team *work.Team, m *work.Meter) *Graph {
	numbers, vertices := newRanks(kept), kept.Members()
	return Build(len(vertices), team, m, func(first, end int32, degrees []int64, rows []int32, m *work.Meter) []int32 {
		for i, v := range vertices[first:end] {
			g.FetchAhead(vertices, int(first)+i)
			before := len(rows)
			rows = kept.AppendMembers(rows, g.Row(v))
			degrees[i] = int64(len(rows) - before)
			m.Add(8 + g.Degree(v))
		}
		for i, u := range rows {
			rows[i] = numbers.of(u)
		}
		return rows
	})
}
