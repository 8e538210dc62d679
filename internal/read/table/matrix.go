package table

import (
	"math"
	"slices"

	"mincover/internal/system/memory"
)

// Whether a square of numbers is an adjacency matrix or a list of edges with further columns.

const (
	// edgeWidth is the number of columns of a weighted edge. A wider table is less likely to list edges.
	edgeWidth = 3
	// A square of this side may be a matrix whatever it holds, and one of the next surely is if it is symmetric.
	possibleSide, largeSide = 5, 6
	// symmetryTolerance is the relative difference that rounding may leave between mirrored entries.
	symmetryTolerance = 1e-9
)

// Matrix is the arrangement of an adjacency matrix in a table.
type Matrix struct {
	Header    bool // the first row holds the labels of the columns
	RowLabels bool // the first column holds the labels of the rows
	// RowNumbers says that the first column only counts the rows, which go by the header's labels or the next column's.
	RowNumbers bool
}

// Entry returns the value of a cell of a matrix. An empty cell, NaN and false are 0.
func Entry(cell string) (float64, bool) {
	if x, ok := number(cell); ok {
		return x, true
	}
	x, ok := Special(cell)
	if math.IsNaN(x) {
		x = 0
	}
	return x, ok
}

// block is the top of a table of numbers.
type block [][]float64

// numbers returns the cells from the given column on, or nil unless each row has width numbers there.
func numbers(rows [][]string, from, width int) (b block) {
	for _, row := range rows {
		if len(row) != from+width {
			return nil
		}
		values, ok := memory.Make[float64](width), false
		for i, cell := range row[from:] {
			if values[i], ok = Entry(cell); !ok {
				return nil
			}
		}
		b = memory.Append(b, values)
	}
	return b
}

// all reports whether every entry passes a test.
func (b block) all(test func(i, j int, x float64) bool) bool {
	for i, row := range b {
		for j, x := range row {
			if !test(i, j, x) {
				return false
			}
		}
	}
	return true
}

func (b block) binary() bool {
	return b.all(func(_, _ int, x float64) bool { return x == 0 || x == 1 })
}

func (b block) zeroDiagonal() bool {
	return b.all(func(i, j int, x float64) bool { return i != j || x == 0 })
}

func (b block) symmetric() bool {
	return b.all(func(i, j int, x float64) bool {
		return j >= len(b) || math.Abs(x-b[j][i]) <= symmetryTolerance*math.Abs(x) || x == b[j][i]
	})
}

func (b block) triangular() bool {
	return b.all(func(i, j int, x float64) bool { return i <= j || x == 0 }) || b.all(func(i, j int, x float64) bool { return i >= j || x == 0 })
}

// beginsWithLabels reports whether the first two columns could be vertex numbers.
func (b block) beginsWithLabels() bool {
	return b.all(func(_, j int, x float64) bool { return j > 1 || x >= 0 && x == math.Trunc(x) })
}

// mostlyZeros reports whether at least half of the entries are 0, and both of the first two in some row.
func (b block) mostlyZeros() bool {
	zeros := len(slices.DeleteFunc(memory.Concat(b...), func(x float64) bool { return x != 0 }))
	return 2*zeros >= len(b)*len(b[0]) && slices.ContainsFunc(b, func(row []float64) bool { return row[0] == 0 && row[1] == 0 })
}

// plainlyMatrix reports whether a square of three or more rows makes a poor list of weighted edges.
// Symmetry alone is too little for a small one: the path 0 1 2, 1 2 3, 2 3 4 has it.
func (b block) plainlyMatrix() bool {
	switch {
	case len(b) < edgeWidth:
		return false
	case b.binary(), b.mostlyZeros():
		return true
	case b.symmetric():
		return b.zeroDiagonal() || len(b[0]) >= largeSide || !b.beginsWithLabels()
	}
	return b.zeroDiagonal() && (b.triangular() || len(b[0]) > edgeWidth)
}

// FindMatrix reports whether a table is plainly a matrix, and how it is labelled.
// If the sample has no names, its first row may turn out to be them.
func FindMatrix(s *Sample, q *Request) (Matrix, bool) {
	if m, found := findSquare(s); found || len(s.Rows) == 0 {
		return m, found
	}
	// The rows and the columns may be different things, with a mark where one belongs to the other.
	header, rows := s.Names, s.Rows
	if header == nil && !s.InMemory {
		header, rows = rows[0], rows[1:]
	}
	marks := func(b block) bool { return len(b) > 1 && len(b[0]) >= edgeWidth && (b.binary() || b.mostlyZeros()) }
	if width := len(s.Rows[len(s.Rows)-1]); header != nil && width-len(header) <= 1 && marks(numbers(rows, 1, width-1)) {
		down := (&Sample{Rows: rows}).column(0)
		isLabelled := down.kind == text && numbers([][]string{header}, 1, len(header)-1) == nil || header[0] == "" && (down.kind == text || q.IsTwoMode())
		if isLabelled && down.unique() && !namesEdges(header) {
			return Matrix{Header: true, RowLabels: true}, true
		}
	}
	return Matrix{Header: s.Names != nil}, q.IsTwoMode() && marks(numbers(s.Rows, 0, len(s.Rows[0]))) && !namesEdges(s.Names)
}

func findSquare(s *Sample) (Matrix, bool) {
	if s.Names != nil {
		return findWithHeader(s.Names, s.Rows, s.Height)
	}
	if len(s.Rows) < 2 {
		return Matrix{}, false
	}
	if m, found := findWithHeader(s.Rows[0], s.Rows[1:], max(s.Height-1, Unknown)); found && !s.InMemory {
		return m, true
	}
	width := len(s.Rows[0])
	if fits(s.Rows, s.Height, width) && numbers(s.Rows, 0, width).plainlyMatrix() {
		return Matrix{}, true
	}
	if b := numbers(s.Rows, 1, width-1); fits(s.Rows, s.Height, width-1) && b != nil && b.zeroDiagonal() && s.column(0).unique() {
		isNamedPair := len(b) == 2 && b.symmetric() && s.column(0).kind == text
		return Matrix{RowLabels: true}, isNamedPair || b.plainlyMatrix() && !NamesEndpoints(s.Rows[0])
	}
	return Matrix{}, false
}

// fits reports whether a table that begins with these rows can have n of them.
func fits(rows [][]string, height, n int) bool {
	return height == n || height == Unknown && len(rows) <= n
}

func findWithHeader(header []string, rows [][]string, height int) (Matrix, bool) {
	if len(rows) == 0 {
		return Matrix{}, false
	}
	// The header of labelled rows may lack a cell for the corner, as R writes it.
	n := len(rows[0]) - 1
	headerFits := len(header) == n || len(header) == n+1
	if n > 0 && headerFits && fits(rows, height, n) {
		if m, found := findWithBothLabels(header, rows, n); found {
			return m, true
		}
	}
	b, labels := numbers(rows, 0, len(header)), columnOf(header)
	if b == nil || !fits(rows, height, len(header)) || !labels.unique() || !labels.holdsLabels() || namesEdges(header) {
		return Matrix{}, false
	}
	return Matrix{Header: true}, b.plainlyMatrix() && (b.zeroDiagonal() || b.symmetric() || len(header) > edgeWidth)
}

func findWithBothLabels(header []string, rows [][]string, n int) (Matrix, bool) {
	b, names := numbers(rows, 1, n), header[len(header)-n:]
	across, down := columnOf(names), (&Sample{Rows: rows}).column(0)
	if b == nil || !across.unique() || !down.unique() {
		return Matrix{}, false
	}
	if (pair{across, down}).shared() < len(rows) {
		return Matrix{Header: true, RowNumbers: true}, down.countsRows() && b.zeroDiagonal() && b.plainlyMatrix() && !namesEdges(names)
	}
	// A few edges with their row numbers, under the default names 0, 1, 2, have the same labels on both sides too.
	_, numberInCorner := number(header[0])
	cornerIsData := numberInCorner && len(header) > n
	hasDefaultNames := across.countsRows() && across.least == 0 && n <= edgeWidth
	if cornerIsData || hasDefaultNames {
		isTiny := n <= 2 && !numberInCorner
		return Matrix{Header: true, RowLabels: true}, b.zeroDiagonal() && (isTiny || b.plainlyMatrix() && !cornerIsData)
	}
	return Matrix{Header: true, RowLabels: true}, n > 1 || header[0] == ""
}

// namesEdges reports whether names are those of a table of edges, and not labels such as node1, node2, node3.
func namesEdges(names []string) bool {
	return slices.ContainsFunc(namedPairs(names, false), func(p namedPair) bool { return p.family == matched }) ||
		slices.ContainsFunc(names, func(name string) bool { return weightName.MatchString(plain(name)) })
}

// mayBeMatrix reports whether a square that FindMatrix has left to be edges could be a matrix all the same.
func (b block) mayBeMatrix(edges pair) bool {
	if len(b) > 2 {
		return b.zeroDiagonal() || len(b) >= possibleSide || b.symmetric() && !edges.isWalk() || edges.loops()+edges.repeats() > 1
	}
	sameGraph := len(b) < 2 || b[0][1] == 1 && b[1][0] == 1 && b.zeroDiagonal()
	return !sameGraph && (b.zeroDiagonal() || b.symmetric() && b[0][0] == b[1][1] && (b.binary() || !b.beginsWithLabels()))
}
