package files

import (
	"math"
	"slices"
	"strings"

	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// A matrix of scores is symmetric, so programs often write half of it: PLINK a lower triangle
// without labels, and PHYLIP's kin one with labels, below a line that counts the items.
// The other half may also be filled with zeros, which then are no scores.

// triangle is what a matrixReader knows of that.
type triangle struct {
	step    int // by how many values each row is longer than the one before: 1, -1, or 0 for a square
	claimed int // the number of items, if a first line gives it

	endsInSeparator bool // every line has an empty field more

	filled [2]bool // whether some entry below the diagonal, and above it, is a number other than 0
	// Of the entries at the slanted edge, which may or may not be the diagonal; and of the others.
	edge, inner span
}

// span is the range of some numbers.
type span struct {
	least, most float64
	count       int
}

func (s *span) add(x float64) {
	if s.count++; s.count == 1 {
		s.least, s.most = x, x
	}
	s.least, s.most = min(s.least, x), max(s.most, x)
}

// findScoreMatrix works out the arrangement of what the caller says is a matrix of scores.
func (l *layout) findScoreMatrix(in *input) {
	header, first := in.Request.Header, 0
	const longestTitle = 10
	for in.Request.Skip == nil && first < longestTitle && beginsWithTitle(l.Top[first:]) {
		first++
	}
	rows := l.Top[first:]
	l.triangle.endsInSeparator = endsInSeparator(rows, l.SampledWhole)
	if l.triangle.endsInSeparator {
		for i, r := range rows {
			rows[i].Fields = r.Fields[:len(r.Fields)-1]
		}
	}
	if n, ok := itemCount(rows); ok {
		l.triangle.claimed, rows = int(n), rows[1:]
	}
	m, found := table.FindMatrix(l.Sample(nil, rows), in.Request)
	if !found || header != "" && m.Header != (header == "true") {
		m = l.guessMatrix(rows)
	}
	if !found && header != "false" && l.hasNumbersAndLabels(rows) {
		m = table.Matrix{Header: true, RowLabels: true, RowNumbers: true}
	}
	if last := len(rows) - 1; last > 0 {
		l.triangle.step = len(rows[last].Fields) - len(rows[last-1].Fields)
	}
	slants := l.triangle.step == 1 || l.triangle.step == -1
	if !slants || len(rows) == 2 && found {
		l.triangle.step = 0
	} else {
		top := rows[0].Fields
		m = table.Matrix{Header: header == "true" || header == "" && len(top) > 1 && !isEntry(top[len(top)-1])}
		m.RowLabels = !isEntry(rows[len(rows)-1].Fields[0])
	}
	if l.triangle.claimed > 0 {
		m = table.Matrix{RowLabels: true}
	}
	l.Matrix = &m
	l.Begin(first, m.Header)
	if l.triangle.claimed > 0 {
		l.Scan()
		in.Reading.Note("count of items", in.Line)
	}
}

// beginsWithTitle reports whether the first row is text that is neither as wide as a header, nor the tip of a triangle.
func beginsWithTitle(rows []cells.Row) bool {
	endsInEntry := func(r cells.Row) bool { return isEntry(r.Fields[len(r.Fields)-1]) }
	if len(rows) <= 2 || isEntry(rows[0].Fields[0]) && endsInEntry(rows[0]) {
		return false
	}
	filled := func(r cells.Row) int {
		return 1 + strings.Count(strings.TrimRight(strings.Join(r.Fields, "\x00"), "\x00"), "\x00")
	}
	top, width := filled(rows[0]), max(len(rows[1].Fields), len(rows[len(rows)-1].Fields))
	isTip := filled(rows[1]) == top+1 && filled(rows[2]) == top+2
	isHeader := top >= width-1 && (width > 2 || top == width || endsInEntry(rows[1]))
	return !isTip && !isHeader
}

// itemCount returns the number in a first row that holds nothing else, unless that may be the tip of a triangle.
func itemCount(rows []cells.Row) (n int64, ok bool) {
	n, ok = natural(rows[0].Fields[0])
	if !ok || len(rows) <= 2 || rows[0].Filled() != 1 {
		return 0, false
	}
	return n, !isEntry(rows[1].Fields[0]) || len(rows[0].Fields) == 1 && len(rows[1].Fields) != 2
}

// endsInSeparator reports whether the last column is empty, and is not that of a lower triangle with a blank diagonal.
func endsInSeparator(rows []cells.Row, whole bool) bool {
	top := rows[0].Fields
	return !slices.ContainsFunc(rows, func(r cells.Row) bool { return len(r.Fields) < 2 || r.Fields[len(r.Fields)-1] != "" }) &&
		(top[len(top)-2] != "" || len(top) != len(rows) && whole)
}

// hasNumbersAndLabels reports whether a matrix has the numbers of its rows before their labels, as pandas and R add them.
func (l *layout) hasNumbersAndLabels(rows []cells.Row) bool {
	rest := memory.Clone(rows)
	for i, r := range rest {
		if i > 0 && r.Integers(0) == 0 || len(r.Fields) < 2 {
			return false
		}
		if len(r.Fields) == len(rows[len(rows)-1].Fields) {
			rest[i].Fields = r.Fields[1:]
		}
	}
	m, found := table.FindMatrix(l.Sample(nil, rest), l.Request)
	return found && m.Header && m.RowLabels
}

// observe takes note of an entry.
func (m *matrixReader) observe(row, column int, x float64) {
	switch {
	case x != x:
	case column == row || m.step > 0 && column == m.size+row-1:
		m.edge.add(x)
	default:
		m.inner.add(x)
		if x != 0 && column < row {
			m.filled[0] = true
		} else if x != 0 {
			m.filled[1] = true
		}
	}
}

// finishShape checks the number of rows, and leaves size as the number of items and the entries in their places.
func (m *matrixReader) finishShape() {
	if m.claimed > 0 && m.claimed != m.rows {
		panic(table.Refusal("the first line promises %d items, but the file has %d rows: is it cut short?", m.claimed, m.rows))
	}
	if isLabelled := m.Header && m.RowLabels; m.step == 0 && (m.rows == 0 || m.rows != m.size && !isLabelled && !m.in.Request.IsTwoMode()) {
		panic(m.notSquare(0, "it looks like an adjacency matrix of %d columns, but has %d rows: is it cut short?", m.size, m.rows).Or(table.TwoModes))
	} else if m.step == 0 {
		return
	}
	last := m.size + m.step*(m.rows-1)
	shortest, longest := min(m.size, last), max(m.size, last)
	if shortest > 1 {
		panic(m.notSquare(0, "it looks like a triangle of a matrix, but its shortest row has %d values: is it cut short?", shortest))
	}
	diagonal := m.hasDiagonal(shortest, longest)
	m.in.Reading.State("diagonal", diagonal)
	m.in.Reading.Note("triangle", diagonal)
	m.size = longest
	if !diagonal {
		m.size++
		for i := 0; i < len(m.entries); i += 2 {
			if m.step < 0 {
				m.entries[i+1]++
			} else {
				m.entries[i] += int32(shortest) // the first item has no values, and perhaps no row
			}
		}
	}
	if m.rows = m.size; m.RowLabels && len(m.down) != m.size {
		panic(table.Refusal("the triangle has %d labels for %d items", len(m.down), m.size).Or(table.Choice("diagonal")))
	}
}

// hasDiagonal tells a triangle of n items with its diagonal from one of n + 1 without. Labels
// count the items. Without them, an item's score with itself stands apart from all the others.
func (m *matrixReader) hasDiagonal(shortest, longest int) bool {
	edge, inner := m.edge, m.inner
	const selfKinship, selfPercent, nearness = 0.5, 100, 0.5
	constant := edge.least == edge.most && edge.count > 1
	ofDistances := edge.least == 0 && inner.least >= 0
	ofSimilarities := slices.Contains([]float64{selfKinship, 1, selfPercent}, edge.least) && inner.most <= edge.most
	nearOne := math.Abs(edge.least-1) < nearness && math.Abs(edge.most-1) < nearness
	switch given := m.in.Request.Diagonal; {
	case given != nil:
		return *given
	case m.RowLabels:
		return shortest == 1
	case m.Header:
		return len(m.across) == longest || m.across[0] == ""
	case constant && (ofDistances || ofSimilarities):
		return true
	case nearOne && inner.most < edge.least && inner.least < edge.least/2:
		m.doubtDiagonal("the diagonal") // as in a matrix of relationships, where it is near 1
		return true
	case edge.count > 2 && edge.least > inner.most:
		m.doubtDiagonal("scores between items")
	}
	return false
}

func (m *matrixReader) doubtDiagonal(readAs string) {
	if m.in.Request.TrustLabels {
		return // the nodes will count the items
	}
	m.in.Reading.Doubt(table.Warning("the entries at the slanted edge of the triangle are the largest, and are read as %s", readAs).
		Or(table.Set("diagonal", true), table.Set("diagonal", false)))
}

// dropBlankHalf takes out the zeros that have passed the threshold, if they fill one side of the diagonal.
func (m *matrixReader) dropBlankHalf() {
	if m.step != 0 || m.filled[0] == m.filled[1] || m.in.Request.TwoMode != nil {
		return
	}
	before := len(m.entries)
	m.entries, m.scores = keepEdges(m.entries, m.scores, func(row, column int32) bool { return row == column || row < column == m.filled[1] })
	if len(m.entries) < before {
		m.in.Reading.Note("blank triangle")
	}
}
