package files

import (
	"bytes"
	"slices"
	"strconv"

	"mincover/core/graph"
	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// Matrices as text, as numpy, pandas, R and spreadsheets save them: n rows of n numbers,
// with labels above them, before them, or both. An entry other than 0 is an edge, or one
// that is past a threshold. Without labels the vertices are 0 to n-1. triangle.go has
// the shapes that only a matrix of scores may take.

// matrixReader gathers the entries by position, and gives them their labels at the end.
type matrixReader struct {
	in *input
	table.Matrix
	numbers      *cells.Numbers
	across, down []string  // the labels of the columns and of the rows
	entries      endpoints // a row and a column each
	scores       scoreList // of each of the entries, if the caller says that the matrix is one of scores
	size, rows   int
	values       map[string]bool // a few of those off the diagonal
	triangle
}

// guessMatrix returns the arrangement of what the caller says is a matrix. whole says that it has no other rows.
func guessMatrix(rows []cells.Row, header string, whole bool) (m table.Matrix) {
	top, last := rows[0].Fields, rows[len(rows)-1].Fields
	corner := top[0] == "" && len(top) > 1 && !slices.Contains(top[1:], "") && (!isEntry(last[0]) || last[len(last)-1] != "" && last[0] != "")
	corner = corner && !(whole && len(rows) == len(top) && last[len(last)-1] == "") // a diagonal that is left empty
	oneRowMore := len(rows) == len(top)+1 || !whole && cells.CountsColumns(rows[0])
	m.Header = header == "true" || header == "" && (corner || len(top) > 1 && !isEntry(top[len(top)-1]) || oneRowMore)
	m.RowLabels = !isEntry(last[0]) && len(rows) > 1 || m.Header && (corner || len(last) > len(top) || whole && len(rows) == len(last)) ||
		!m.Header && len(last) == len(rows)+1
	return m
}

func isEntry(cell string) bool {
	_, ok := table.Entry(cell)
	return ok
}

func (l *layout) readMatrix(in *input) (*graph.Graph, error) {
	m := &matrixReader{in: in, Matrix: *l.Matrix, values: map[string]bool{}, triangle: l.triangle}
	const rowsForDecimalMark = 100
	var entries []string
	for _, r := range l.Top[:min(len(l.Top), rowsForDecimalMark)] {
		entries = memory.Extend(entries, r.Fields[min(len(r.Fields)-1, 1):]...)
	}
	m.numbers = l.Numbers(entries)
	for _, name := range l.Names {
		memory.Push(&m.across, string(unguard([]byte(name))))
	}
	for l.ScanWhole() {
		if l.IsBlank() && !m.takesBlankRow(len(l.Fields)) {
			continue
		}
		if err := m.addRow(l.Fields); err != nil {
			return nil, err
		}
	}
	if l.Fault != nil {
		return nil, l.Fault
	}
	in.Reading.Note("%v", m.Matrix)
	in.Reading.State("format", "matrix")
	if err := m.finishShape(); err != nil {
		return nil, err
	}
	if in.Request.Tests != nil {
		if err := m.numbers.Finish(); err != nil {
			return nil, err
		}
	}
	return m.build()
}

// takesBlankRow reports whether a row of empty cells is a vertex without edges, as it is while a square lacks rows.
func (m *matrixReader) takesBlankRow(width int) bool {
	lacksRows := m.step == 0 && m.rows != m.size
	return lacksRows && width == m.size && !m.RowLabels
}

// notSquare returns the fault of a table that was taken for a matrix.
func (m *matrixReader) notSquare(line int, cause string, args ...any) error {
	d := m.in.ErrorAt(line, cause, args...)
	if m.in.Request.Role == table.Adjacency {
		return d.Or(table.Choice("score").To("if it has a row for each pair"))
	}
	return d.Or(table.AsEdges.To("if each row is an edge"))
}

func (m *matrixReader) addRow(fields [][]byte) error {
	if m.RowLabels && m.RowNumbers && len(fields) > 1 {
		fields = fields[1:]
	}
	if m.RowLabels || m.RowNumbers {
		m.down, fields = memory.Append(m.down, m.in.Text(string(unguard(fields[0])))), fields[1:]
	}
	if last := len(fields) - 1; m.endsInSeparator && last >= 0 && len(fields[last]) == 0 {
		fields = fields[:last]
	}
	if m.rows == 0 {
		m.size = len(fields)
	}
	if len(fields) != m.size+m.step*m.rows || m.rows == m.size && m.step == 0 {
		return m.notSquare(m.in.Line, "a matrix must be square or a triangle, and this row has %d values where %d rows of %d are expected",
			len(fields), m.size, m.size+m.step*m.rows)
	}
	first := 0 // the column of the first field, if the triangle has its diagonal
	if m.step < 0 {
		first = m.rows
	}
	tests, limits := m.in.Request.Tests, table.Limits{}
	if tests != nil {
		limits = m.in.Request.Limits(0)
	}
	for i, field := range fields {
		if tests == nil && isZero(field) {
			continue
		}
		x, ok := m.numbers.Parse(field, true)
		if !ok {
			return m.notSquare(m.in.Line, "%s in column %d of the matrix is not a number", cells.Excerpt(field), i+1)
		}
		column := first + i
		m.observe(m.rows, column, x)
		passes := x != 0
		if tests != nil {
			passes = limits.Hold(x)
		}
		if x != x || !passes {
			continue
		}
		if len(m.values) < 2 && column != m.rows {
			m.values[string(field)] = true
		}
		m.addEntry(column, x)
	}
	m.rows++
	return nil
}

// addEntry keeps an entry of the current row as an edge.
func (m *matrixReader) addEntry(column int, x float64) {
	if q := m.in.Request; q.Role == table.Adjacency || q.Tests != nil {
		m.scores.add(x)
	}
	m.entries.add(int32(m.rows), int32(column))
}

// isZero reports whether a field spells zero, as 0, -0.0 and 0.000000e+00 do.
func isZero(field []byte) bool {
	rest := bytes.TrimLeft(field, "+-0.")
	return len(rest) < len(field) && bytes.IndexByte(field[:len(field)-len(rest)], '0') >= 0 &&
		(len(rest) == 0 || cells.Lower(rest[0]) == 'e' && len(bytes.Trim(rest[1:], "+-0123456789")) == 0)
}

func (m *matrixReader) build() (*graph.Graph, error) {
	hasTwoBefore := m.RowLabels && m.RowNumbers
	if corner := len(m.across) - m.size; corner == 1 || corner == 2 && hasTwoBefore {
		m.across = m.across[corner:]
	}
	if !m.Header && !m.RowLabels {
		m.down = nil
		for v := range m.size {
			memory.Push(&m.down, strconv.Itoa(v))
		}
	}
	if !m.Header {
		m.across = m.down
	} else if !m.RowLabels {
		m.down = m.across
	}
	if len(m.across) != m.size {
		return nil, m.in.ErrorAt(0, "the header has %d labels for %d columns", len(m.across), m.size)
	}
	counts := memory.Make[int](m.size)
	for i := 1; i < len(m.entries); i += 2 {
		counts[m.entries[i]]++
	}
	b := newLabelled(m.in)
	for _, label := range memory.Concat(m.down, m.across) {
		if label == "" {
			return nil, m.in.ErrorAt(0, "a row or a column of the matrix lacks its label")
		}
		b.edge([]byte(label), nil)
	}
	b.numeric = false
	b.ends, b.scores = m.entries, m.scores
	for i := 0; i < len(b.ends); i += 2 {
		b.ends[i], b.ends[i+1] = b.lone[b.ends[i]], b.lone[m.size+int(b.ends[i+1])]
	}
	rowsDiffer := countDistinct(b.lone[:m.size]) == m.size
	columnsDiffer := countDistinct(b.lone[m.size:]) == m.size
	g, err := b.build()
	if err != nil {
		return nil, err
	}
	if g.N() != m.size || !rowsDiffer || !columnsDiffer {
		return nil, m.in.ErrorAt(0, "the rows and the columns of an adjacency matrix must have the same labels, each once")
	}
	m.in.Reading.Nameless = !m.Header && !m.RowLabels
	if m.in.Request.Format == "matrix" || m.in.Request.Role == table.Adjacency {
		return g, nil
	}
	asMatrix := table.Set("format", "matrix").To("if that is meant")
	symmetric := 2*g.M()+int64(g.Loops()) == int64(len(m.entries)/2)
	if !symmetric && slices.Min(counts) == 2 && slices.Max(counts) == 2 {
		m.in.Reading.Doubt(table.Warning("the matrix is read as one of adjacency, but is not symmetric and has two entries in each column, " +
			"as one of incidence has").Or(asMatrix))
	}
	const triangleOrder = 3 // so small a graph may well be complete
	if n := int64(m.size); len(m.values) > 1 && g.M() == n*(n-1)/2 && n > triangleOrder {
		m.in.Reading.Doubt(table.Warning("no entry off the diagonal is 0, so every pair is an edge; similarities or distances need a threshold first").Or(asMatrix))
	}
	return g, nil
}
