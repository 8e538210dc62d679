package table

import (
	"slices"

	"mincover/internal/system/memory"
)

// Tables that lie on their side: the sources in one row and the targets in the
// next, as PyTorch Geometric's edge_index and numpy's nonzero have them.

// The longer two rows are, the less they look like two edges with their attributes.
const (
	shortestRow = 4 // that can be one of sources
	longRow     = 6 // long enough to be taken for one
	veryLongRow = 8 // whatever its values are
)

// withWeights is the height of such a table that has a row of weights too.
const withWeights = 3

// alikeAcross reports whether the later cells of the first two rows are labels like their first two.
func (s *Sample) alikeAcross() bool {
	if len(s.Rows) < 2 || len(s.Rows[0]) != len(s.Rows[1]) || len(s.Rows[0]) < shortestRow {
		return false
	}
	top, below := s.Rows[0], s.Rows[1]
	p := pair{columnOf(memory.Concat(top[:2], below[:2])), columnOf(memory.Concat(top[2:], below[2:]))}
	const timeOverID = 1e6
	if p.a.kind == integers && p.b.most > timeOverID*(max(p.a.most, 0)+1) {
		return false // times, beside small ids
	}
	ofOneSet := p.shared() > 0 || p.compact() || len(top) >= veryLongRow
	return p.alike() && ofOneSet && !slices.Contains(p.b.cells, "")
}

// IsEdgeIndex reports whether a table is plainly one row of sources above one of targets.
func IsEdgeIndex(s *Sample) bool {
	if s.Height != 2 || !s.alikeAcross() || len(s.Rows[0]) < longRow || NamesEndpoints(s.Rows[0]) {
		return false
	}
	sources, targets := columnOf(s.Rows[0]), columnOf(s.Rows[1])
	// A row of an adjacency list repeats no label, and a row of a matrix has but a few values.
	return (!sources.unique() || !targets.unique()) && pair{sources, targets}.simple() && sources.kind == targets.kind
}
