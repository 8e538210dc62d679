package reduce

import (
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// contraction builds the graph that a round of sweeps has left, with one vertex for each class.
type contraction struct {
	g      *csr.Graph
	number []int32 // the new number of each vertex, or -1 if its root is gone
	// The vertices of class v, other than its root, are members[starts[v]:starts[v+1]].
	members, starts []int32
}

// contract returns the new graph, the root of each of its vertices, and the vertices whose loop it has left out.
// The graph is nil if m stops.
func (s *sweeper) contract(team *work.Team, m *work.Meter) (g *csr.Graph, ids, looped []int32) {
	c, ids := s.newContraction()
	m.Add(8 * s.g.N())
	loops := bitset.New(len(ids))
	g = csr.Build(len(ids), team, m, func(first, end int32, degrees []int64, rows []int32, m *work.Meter) []int32 {
		for v := first; v < end; v++ {
			before := len(rows)
			rows = memory.Extend(rows, c.g.Row(ids[v])...)
			for i := c.starts[v]; i < c.starts[v+1]; i++ {
				c.g.FetchAhead(c.members, int(i))
				rows = memory.Extend(rows, c.g.Row(c.members[i])...)
			}
			degrees[v-first] = int64(len(rows) - before)
		}
		m.Add(16*len(degrees) + 6*len(rows))
		renumber(rows, c.number)
		return withoutRepeats(rows, first, degrees, loops)
	})
	if g != nil && s.g.W != nil {
		g.W = memory.Scattered[int64](len(ids), len(ids))
		for v, root := range ids {
			g.W[v] = s.g.W[root]
		}
	}
	return g, ids, loops.Members()
}

func (s *sweeper) newContraction() (c *contraction, ids []int32) {
	n := s.g.N()
	c = &contraction{g: s.g, number: s.parent}
	ids, followers := memory.Empty[int32](s.left), []int32(nil)
	for v := range int32(n) {
		switch {
		case s.gone.Has(v):
			c.number[v] = -1
		case !s.merged.Has(v) || s.parent[v] == v:
			c.number[v], ids = int32(len(ids)), memory.Append(ids, v)
		default:
			followers = memory.Append(followers, v)
		}
	}
	for _, v := range followers { // a parent is below its child, so it has its number by the child's turn
		c.number[v] = c.number[s.parent[v]]
	}
	followers = slices.DeleteFunc(followers, func(v int32) bool { return c.number[v] < 0 })
	c.members, c.starts = memory.Make[int32](len(followers)), memory.Scattered[int32](len(ids)+2, len(ids)+2)
	for _, v := range followers {
		c.starts[c.number[v]+2]++
	}
	for v := range len(ids) {
		c.starts[v+2] += c.starts[v+1]
	}
	for _, v := range followers {
		place := &c.starts[c.number[v]+1]
		c.members[*place] = v
		*place++
	}
	return c, ids
}

// renumber replaces each entry by its number. In a loop this plain, the processor waits for many cache lines at once.
func renumber(entries, numbers []int32) {
	for i, u := range entries {
		entries[i] = numbers[u]
	}
}

// withoutRepeats removes loops, repeats and gone vertices from the rows of the vertices from first on, and notes the loops.
func withoutRepeats(rows []int32, first int32, degrees []int64, loops bitset.Set) []int32 {
	kept, rest := rows[:0], rows
	for i, degree := range degrees {
		v, before, row := first+int32(i), len(kept), rest[:degree]
		rest, row = rest[degree:], withoutGone(row)
		if !surelyDistinct(row) {
			slices.Sort(row)
			row = slices.Compact(row)
		}
		for _, u := range row {
			if u == v {
				loops.Add(v)
			} else {
				kept = append(kept, u) // fits
			}
		}
		degrees[i] = int64(len(kept) - before)
	}
	return kept
}

// withoutGone removes the negative entries of a row, without a branch that would be hard to predict.
func withoutGone(row []int32) []int32 {
	end := 0
	for _, u := range row {
		row[end] = u
		end += int(^u>>31) & 1
	}
	return row[:end]
}

// surelyDistinct reports whether the entries differ in their low bits, which spares most rows the sorting.
func surelyDistinct(row []int32) bool {
	var seen [32]uint64
	var twice uint64
	for _, u := range row {
		word, bit := &seen[u>>6&31], uint64(1)<<(u&63)
		twice |= *word & bit
		*word |= bit
	}
	return twice == 0
}
