package reduce

import (
	"slices"

	"mincover/core/internal/bitset"
	"mincover/core/internal/csr"
	"mincover/core/internal/work"
	"mincover/internal/memory"
)

// contraction builds the graph that a round of sweeps has left, with one vertex for each class.
type contraction struct {
	g      *csr.Graph
	living bitset.Set // the vertices whose root is not gone
	number []int32    // the new number of each of them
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
			rows = c.living.AppendMembers(rows, c.g.Row(ids[v]))
			for i := c.starts[v]; i < c.starts[v+1]; i++ {
				c.g.FetchAhead(c.members, int(i))
				rows = c.living.AppendMembers(rows, c.g.Row(c.members[i]))
			}
			degrees[v-first] = int64(len(rows) - before)
		}
		m.Add(16*len(degrees) + 6*len(rows))
		c.renumber(rows)
		return withoutRepeats(rows, first, degrees, loops)
	})
	return g, ids, loops.Members()
}

func (s *sweeper) newContraction() (c *contraction, ids []int32) {
	n := s.g.N()
	c = &contraction{g: s.g, living: s.gone.Complement(n), number: s.parent}
	ids, followers := make([]int32, 0, s.left), []int32(nil)
	// A parent is below its child, so it has its number by the child's turn.
	for v := range int32(n) {
		switch {
		case !c.living.Has(v):
		case !s.merged.Has(v) || s.parent[v] == v:
			c.number[v], ids = int32(len(ids)), append(ids, v)
		case c.living.Has(s.parent[v]):
			c.number[v], followers = c.number[s.parent[v]], append(followers, v)
		default:
			c.living.Remove(v)
		}
	}
	c.members, c.starts = make([]int32, len(followers)), memory.Make[int32](len(ids)+2, len(ids)+2)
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

// renumber replaces living vertices by the new numbers of their classes.
func (c *contraction) renumber(entries []int32) {
	for i, u := range entries {
		entries[i] = c.number[u]
	}
}

// withoutRepeats removes loops and repeated entries from the rows of the vertices from first on, and notes the loops.
func withoutRepeats(rows []int32, first int32, degrees []int64, loops bitset.Set) []int32 {
	kept, rest := rows[:0], rows
	for i, degree := range degrees {
		v, before, row := first+int32(i), len(kept), rest[:degree]
		if rest = rest[degree:]; !surelyDistinct(row) {
			slices.Sort(row)
			row = slices.Compact(row)
		}
		for _, u := range row {
			if u == v {
				loops.Add(v)
			} else {
				kept = append(kept, u)
			}
		}
		degrees[i] = int64(len(kept) - before)
	}
	return kept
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
