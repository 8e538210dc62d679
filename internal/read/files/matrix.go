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
	limits       table.Limits
	across, down []string  // the labels of the columns and of the rows
	entries      endpoints // a row and a column each
	scores       scoreList // of each of the entries, if the caller says that the matrix is one of scores
	size, rows   int
	values       span // of the entries off the diagonal that are edges
	triangle
}

func newMatrixReader(in *input, m table.Matrix) *matrixReader {
	in.outcome.Roles.Matrix = &m
	return &matrixReader{in: in, Matrix: m, limits: in.Request.Limits(0)}
}

// guessMatrix returns the arrangement of what the caller says is a matrix. Its shape tells of labels only if it is to be square.
func (l *layout) guessMatrix(rows []cells.Row) (m table.Matrix) {
	top, last, header := rows[0].Fields, rows[len(rows)-1].Fields, l.Request.Header
	isSquareWith := func(width int) bool { return l.SampledWhole && !l.Request.IsTwoMode() && len(rows) == width }
	corner := top[0] == "" && len(top) > 1 && !slices.Contains(top[1:], "") && (!isEntry(last[0]) || last[len(last)-1] != "" && last[0] != "")
	corner = corner && !(isSquareWith(len(top)) && last[len(last)-1] == "") // a diagonal that is left empty
	oneRowMore := isSquareWith(len(top)+1) || (!l.SampledWhole || len(top) > 2 && l.Request.IsTwoMode()) && table.CountsColumns(top)
	m.Header = header == "true" || header == "" && (corner || len(top) > 1 && !isEntry(top[len(top)-1]) || oneRowMore)
	m.RowLabels = !isEntry(last[0]) && len(rows) > 1 || m.Header && (corner || len(last) > len(top) || isSquareWith(len(last))) ||
		!m.Header && isSquareWith(len(last)-1)
	return m
}

func isEntry(cell string) bool {
	_, ok := table.Entry(cell)
	return ok
}

func (l *layout) readMatrix(in *input) *graph.Graph {
	m := newMatrixReader(in, *l.Matrix)
	m.triangle = l.triangle
	const rowsForDecimalMark = 100
	var entries []string
	for _, r := range l.Top[:min(len(l.Top), rowsForDecimalMark)] {
		entries = memory.Extend(entries, r.Fields[min(len(r.Fields)-1, 1):]...)
	}
	numbers := l.Numbers(entries)
	for _, name := range l.Names {
		memory.Push(&m.across, string(unguard([]byte(name))))
	}
	for values := []float64{}; l.ScanWhole(); {
		// A row of empty cells is a vertex without edges while a square lacks rows.
		if !l.IsBlank() || m.step == 0 && m.rows != m.size && len(l.Fields) == m.size && !m.RowLabels {
			m.parseRow(l.Fields, numbers, &values)
		}
	}
	in.Reading.Note("matrix", m.Header, m.RowLabels)
	in.Reading.State("format", "matrix")
	m.finishShape()
	if in.Request.Tests != nil {
		numbers.Finish()
	}
	in.Reading.Nameless = !m.Header && !m.RowLabels && !in.Request.IsTwoMode()
	return m.build()
}

// notSquare returns the fault of a table that was taken for a matrix.
func (m *matrixReader) notSquare(line int, cause string, args ...any) *table.Doubt {
	d := table.Refusal(cause, args...).At(line)
	if m.in.Request.Role == table.Adjacency {
		return d.Or(table.Choice("score").To("with a threshold if it has a row for each pair"))
	}
	return d.Or(table.AsEdges)
}

// parseRow takes a row of a text. values is room for its numbers.
func (m *matrixReader) parseRow(fields [][]byte, numbers *cells.Numbers, values *[]float64) {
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
	if len(fields) != m.size+m.step*m.rows {
		panic(m.notSquare(m.in.Line, "a matrix must be square or a triangle, and this row has %d values where %d are expected", len(fields), m.size+m.step*m.rows))
	}
	*values = (*values)[:0]
	for i, field := range fields {
		x, ok := 0.0, m.in.Request.Tests == nil && isZero(field)
		if !ok {
			if x, ok = numbers.Parse(field, true); !ok {
				panic(m.notSquare(m.in.Line, "%s in column %d of the matrix is not a number", cells.Excerpt(field), i+1))
			}
		}
		memory.Push(values, x)
	}
	m.takeRow(max(-m.step, 0)*m.rows, *values) // an upper triangle begins at its diagonal, if it has one
}

// takeRow keeps the entries of the next row that are edges. The first of them is in the given column.
func (m *matrixReader) takeRow(first int, values []float64) {
	mustObserve := m.step != 0 || m.limits.Hold(0) && !(m.filled[0] && m.filled[1])
	for i, x := range values {
		if mustObserve {
			m.observe(m.rows, first+i, x)
		}
		if !m.limits.Hold(x) {
			continue
		}
		if first+i != m.rows {
			m.values.add(x)
		}
		if m.in.Request.Role == table.Adjacency {
			m.scores.add(x)
		}
		m.entries.add(int32(m.rows), int32(first+i))
	}
	m.rows++
}

// isZero reports whether a field spells zero, as 0, -0.0 and 0.000000e+00 do.
func isZero(field []byte) bool {
	rest := bytes.TrimLeft(field, "+-0.")
	return len(rest) < len(field) && bytes.IndexByte(field[:len(field)-len(rest)], '0') >= 0 &&
		(len(rest) == 0 || cells.Lower(rest[0]) == 'e' && len(bytes.Trim(rest[1:], "+-0123456789")) == 0)
}

// label gives labels to the rows or the columns that have none: those of the others, or else their numbers.
func (m *matrixReader) label(own, other []string, count int) []string {
	if own == nil && other != nil && !m.in.Request.IsTwoMode() {
		return other
	}
	for v := 0; len(own) == v && v < count; v++ {
		own = memory.Append(own, strconv.Itoa(v))
	}
	return own
}

func (m *matrixReader) build() *graph.Graph {
	m.dropBlankHalf()
	if corner := len(m.across) - m.size; corner == 1 || corner == 2 && m.RowLabels && m.RowNumbers {
		m.across = m.across[corner:]
	}
	if !m.RowLabels {
		m.down = nil
	}
	labels := [2][]string{m.label(m.down, m.across, m.rows), m.label(m.across, m.down, m.size)}
	if len(labels[1]) != m.size {
		panic(table.Refusal("the header has %d labels for %d columns", len(labels[1]), m.size))
	}
	b, counts, vertices := newLabelled(m.in), memory.Make[int](m.size), [2][]int32{}
	b.switchToNames()
	b.side(1).switchToNames()
	for side, list := range labels {
		if slices.Contains(list, "") || countDistinct(list) < len(list) {
			panic(table.Refusal("the rows and the columns of a matrix must have their labels, each once"))
		}
		for _, label := range list {
			memory.Push(&vertices[side], b.side(side).intern([]byte(label)))
		}
	}
	for i := 0; i < len(m.entries); i += 2 {
		counts[m.entries[i+1]]++
		m.entries[i], m.entries[i+1] = vertices[0][m.entries[i]], vertices[1][m.entries[i+1]]
		if b.right != nil {
			b.right.ends.add(m.entries[i+1], m.entries[i+1])
			m.entries[i+1] = m.entries[i]
		}
	}
	b.ends, b.scores = m.entries, m.scores
	g := b.build()
	symmetric := 2*g.M()+int64(g.Loops()) == int64(len(m.entries)/2)
	m.in.outcome.Entries = table.Entries{Mismatched: g.N() != m.size || g.N() != m.rows, Vary: m.values.least < m.values.most,
		Incidence: !symmetric && slices.Min(counts) == 2 && slices.Max(counts) == 2}
	return g
}
