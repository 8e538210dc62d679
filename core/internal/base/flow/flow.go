// Package flow answers one question about bipartite graphs: which left vertices
// outweigh their neighbours by the most?
//
// That set, with the right vertices that it does not touch, is a heaviest
// independent set (König). The LP rule asks it of a graph's double cover, and
// combining asks it of the difference between two solutions.
package flow

import (
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Bipartite is a bipartite graph, given by the rows of its left vertices.
type Bipartite struct {
	Off           []int64
	Adj           []int32
	Right         int     // the number of right vertices
	LeftW, RightW []int64 // both nil when all weights are 1
}

func (b *Bipartite) left() int           { return len(b.Off) - 1 }
func (b *Bipartite) row(v int32) []int32 { return b.Adj[b.Off[v]:b.Off[v+1]] }

// Solver holds buffers that one call after another can use. The zero Solver is ready.
type Solver struct {
	// Mate[r] is the left vertex matched to r, or -1, after an unweighted call.
	Mate []int32

	queue, stack []int32
	level        []int32
	cursor       []int64
	network
}

// Surplus returns the smallest set A of left vertices that maximises
// w(A) - w(N(A)). The list is valid until the next call. If m stops or reaches
// the tick limit first, ok is false.
func (s *Solver) Surplus(b *Bipartite, m *work.Meter, limit int64) (a []int32, ok bool) {
	if b.LeftW == nil {
		return s.match(b, m, limit)
	}
	return s.cut(b, m, limit)
}

// filled returns buffer with n copies of value.
func filled[T any](buffer []T, n int, value T) []T {
	buffer = memory.Grow(buffer[:0], n)[:n]
	for i := range buffer {
		buffer[i] = value
	}
	return buffer
}
