package reduce

import (
	"math/bits"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
	"mincover/internal/system/prefetch"
)

// Degrees 0, 1 and 2 in bulk, for large graphs.
//
// The reducer follows each change at once, and on a large graph it mostly waits for memory. A
// sweep instead reads the rows in order and changes none: it only marks vertices as gone or
// merged. After a few sweeps the graph is built anew, on all threads (contract.go).
//
// A fold does not look whether its two neighbours are adjacent. If they are, the merged vertex
// has a loop and is dropped later, which puts the middle vertex in the set, as the triangle
// rule would. Until then the rules hold next to it as they do next to any vertex.
//
// With weights, the root of a class holds its weight. A vertex of degree 2 that is lighter than
// a neighbour is left to the reducer, since its fold would copy a row.

const (
	lowDegreeRules Rules = 1<<Degree0 | 1<<Degree1 | 1<<Triangle | 1<<Fold
	// Sweeps go on while each removes one vertex in so many, and rounds of them likewise.
	sweepYield, roundYield = 8, 50
	// With weights a rule seldom removes a neighbour too, so a round needs more places to pay for the new graph.
	weightedRoundYield = 12
	// Longer rows seldom fall to two neighbours, in a round's first sweep or in its others. They wait for the next round.
	firstSweptRow, sweptRow = 4, 8
)

// sweeper holds one round of sweeps. Merged vertices form a class, for which its root stands.
type sweeper struct {
	g      *csr.Graph
	gone   bitset.Set // single vertices and roots that are removed
	merged bitset.Set // the vertices in a class of several, roots too
	parent []int32    // of a merged vertex; a root is its own
	left   int        // single vertices and classes that are not gone
	stage  *Kernel
}

// inBulk applies the rules for low degrees for as long as they remove much. It uses up g. It
// returns the last stage, or nil if there is none, and the graph that is left with its looped vertices.
func inBulk(g *csr.Graph, team *work.Team, m *work.Meter) (last *Kernel, rest *csr.Graph, looped []int32) {
	for worthSweeping(g) {
		s := newSweeper(g, looped)
		for longest := firstSweptRow; ; longest = sweptRow {
			before := s.left
			s.sweep(longest, team, m)
			if (before-s.left)*sweepYield <= g.N() || m.Stopped() {
				break
			}
		}
		bytes := 4 * int64(g.Size())
		rest, s.stage.ids, looped = s.contract(team, m)
		*g = csr.Graph{}
		last, g = s.stage.after(last), rest
		if g == nil {
			return last.cut(), nil, nil
		}
		memory.Collect(bytes)
	}
	return last, g, looped
}

// worthSweeping reports whether the rules apply at enough vertices.
func worthSweeping(g *csr.Graph) bool {
	low := 0
	for v := range int32(g.N()) {
		if row := g.Row(v); len(row) < 2 || len(row) == 2 && outweighsEach(g, v, row[0], row[1]) {
			low++
		}
	}
	if g.W != nil {
		return low*weightedRoundYield > g.N()
	}
	return low*roundYield > g.N()
}

func newSweeper(g *csr.Graph, looped []int32) *sweeper {
	n := g.N()
	s := &sweeper{g: g, gone: bitset.Of(n, looped), merged: bitset.New(n), parent: memory.Scattered[int32](n, n), left: n - len(looped)}
	s.stage = &Kernel{taken: bitset.New(n)}
	countTriangles(&s.stage.Counts, len(looped))
	return s
}

// countTriangles corrects the counts for folds that have turned out to be triangles.
func countTriangles(counts *[NumRules]Count, triangles int) {
	counts[Fold].add(-triangles, -2*triangles)
	counts[Triangle].add(triangles, 3*triangles)
}

// sweep looks at each vertex that is neither gone nor merged and has at most the longest row, a stretch
// at a time. All threads look for vertices of low degree, and then one removes them.
func (s *sweeper) sweep(longest int, team *work.Team, m *work.Meter) {
	const pieces, pieceOrder = 64, 1 << 12
	var due [pieces][]int32
	var rows []int32
	for stretch := 0; stretch < s.g.N() && !m.Stopped(); stretch += pieces * pieceOrder {
		team.Each(pieces, func(i int) {
			first := stretch + i*pieceOrder
			due[i] = s.appendLow(due[i][:0], first, min(first+pieceOrder, s.g.N()), longest)
		})
		for _, vertices := range due {
			for block := range slices.Chunk(vertices, 64) {
				rows = rows[:0]
				for _, v := range block {
					rows = memory.Extend(rows, s.g.Row(v)...)
				}
				if s.g.W != nil {
					prefetch.Items(s.g.W, rows)
				}
				prefetch.Items(s.parent, s.merged.AppendMembers(rows[:0], rows))
				for _, v := range block {
					s.reduce(v)
				}
			}
			m.Add(40 * len(vertices))
		}
	}
	m.Add(8 * s.g.N())
}

// appendLow appends the vertices from first up to end that are neither gone nor merged, and have at most two
// neighbours that are not gone. It takes the rows of 64 vertices at a time, and looks them up in one loop without
// branches, so that the processor waits for many cache lines at once. First must start a word of a set.
func (s *sweeper) appendLow(low []int32, first, end, longest int) []int32 {
	var vertices, ends [64]int32
	var rows, goneBefore [64*sweptRow + 1]int32
	for word := first / 64; word*64 < end; word++ {
		count, length := 0, 0
		for open := ^(s.gone[word] | s.merged[word]); open != 0; open &= open - 1 {
			v := word*64 + bits.TrailingZeros64(open)
			if v < end && s.g.Degree(int32(v)) <= longest {
				length += copy(rows[length:], s.g.Row(int32(v)))
				vertices[count], ends[count] = int32(v), int32(length)
				count++
			}
		}
		gone := int32(0)
		for i, u := range rows[:length] {
			gone += int32(s.gone.Bit(u))
			goneBefore[i+1] = gone
		}
		start := int32(0)
		for i, rowEnd := range ends[:count] {
			if rowEnd-start-(goneBefore[rowEnd]-goneBefore[start]) <= 2 {
				low = memory.Append(low, vertices[i])
			}
			start = rowEnd
		}
	}
	return low
}

// reduce removes v if it has at most two neighbours.
func (s *sweeper) reduce(v int32) {
	if s.gone.Has(v) || s.merged.Has(v) {
		return
	}
	neighbours := make([]int32, 0, sweptRow) // fits
	for _, u := range s.g.Row(v) {
		u = s.root(u)
		if !s.gone.Has(u) && !slices.Contains(neighbours, u) {
			neighbours = append(neighbours, u) // fits
		}
	}
	switch len(neighbours) {
	case 0:
		s.take(v, Degree0)
	case 1:
		s.reduceLeaf(v, neighbours[0])
	case 2:
		s.fold(v, min(neighbours[0], neighbours[1]), max(neighbours[0], neighbours[1]))
	}
}

// take puts v in the set, and removes the neighbours that it has left.
func (s *sweeper) take(v int32, rule Rule, neighbours ...int32) {
	s.stage.taken.Add(v)
	s.gone.AddEach(neighbours)
	s.remove(v, rule, 1+len(neighbours))
}

// remove removes v, whose weight is now certain, and counts a rule that has removed so many vertices in all.
func (s *sweeper) remove(v int32, rule Rule, removed int) {
	s.gone.Add(v)
	s.left -= removed
	s.stage.Gained += s.g.Weight(v)
	s.stage.Counts[rule].add(1, removed)
}

// reduceLeaf removes v, whose one neighbour is u. If u is heavier, it stays and pays for displacing v.
func (s *sweeper) reduceLeaf(v, u int32) {
	if s.g.Weight(v) >= s.g.Weight(u) {
		s.take(v, Degree1, u)
		return
	}
	s.g.W[u] -= s.g.W[v]
	s.stage.log.unless(v, u)
	s.remove(v, Degree1, 1)
}

// fold removes v, whose neighbours are heir and other, unless it is lighter than one of them.
func (s *sweeper) fold(v, heir, other int32) {
	g := s.g
	if !outweighsEach(g, v, heir, other) {
		return
	}
	excess := g.Weight(heir) + g.Weight(other) - g.Weight(v)
	if excess <= 0 {
		s.take(v, Fold, heir, other)
		return
	}
	if g.W != nil {
		g.W[heir] = excess
	}
	s.merged.Add(heir)
	s.merged.Add(other)
	s.parent[heir], s.parent[other] = heir, heir
	s.stage.log.unless(v, heir)
	s.stage.log.follow(other, heir)
	s.remove(v, Fold, 2)
}

// outweighsEach reports whether v is at least as heavy as a, and as b.
func outweighsEach(g *csr.Graph, v, a, b int32) bool {
	return g.W == nil || g.W[v] >= max(g.W[a], g.W[b])
}

// root returns the vertex that stands for v, and halves the path to it.
func (s *sweeper) root(v int32) int32 {
	if !s.merged.Has(v) {
		return v
	}
	for s.parent[v] != v {
		s.parent[v] = s.parent[s.parent[v]]
		v = s.parent[v]
	}
	return v
}
