package format

import (
	"bytes"
	"slices"
	"strconv"

	"mincover/core/graph"
	"mincover/internal/table"
)

// Adjacency matrices as text, as numpy, pandas, R and spreadsheets save them: n rows
// of n numbers, with labels above them, before them, or both. An entry other than 0 is
// an edge. Without labels the vertices are 0 to n-1.

// matrixReader gathers the entries by position, and gives them their labels at the end.
type matrixReader struct {
	in *input
	table.Matrix
	across, down []string  // the labels of the columns and of the rows
	entries      endpoints // a row and a column each
	size, rows   int
	values       map[string]bool // a few of those off the diagonal
}

// guessMatrix returns the arrangement of what the caller says is a matrix.
func guessMatrix(rows []row, opt *Options) (m table.Matrix) {
	isWord := func(cell string) bool { _, ok := table.Entry(cell); return !ok }
	top, last := rows[0].fields, rows[len(rows)-1].fields
	corner := top[0] == "" && len(top) > 1 && !slices.Contains(top[1:], "")
	m.Header = opt.Header == "true" || opt.Header == "" && (corner || isWord(top[len(top)-1]) || len(rows) == len(top)+1)
	m.RowLabels = isWord(last[0]) && len(rows) > 1 || m.Header && (corner || len(last) > len(top)) || !m.Header && len(last) == len(rows)+1
	return m
}

func (l *layout) readMatrix(in *input) (*graph.Graph, error) {
	m := &matrixReader{in: in, Matrix: *l.matrix, values: map[string]bool{}}
	var fields [][]byte
	for line, ok := in.next(); ok; line, ok = in.next() {
		if in.line <= l.skip || isComment(line, l.numeric) {
			continue
		}
		var err error
		if fields, err = l.wholeRecord(in, fields[:0], line); err != nil {
			return nil, err
		}
		// A row of empty cells is a vertex without edges only while the matrix lacks rows.
		blank := !slices.ContainsFunc(fields, func(f []byte) bool { return len(f) > 0 })
		switch {
		case blank && (len(fields) != m.size || m.RowLabels || m.rows == m.size):
		case m.Header && m.across == nil:
			for _, field := range fields {
				m.across = append(m.across, string(unguard(field)))
			}
		default:
			err = m.addRow(fields)
		}
		if err != nil {
			return nil, err
		}
	}
	if m.rows != m.size || m.rows == 0 {
		return nil, in.errorAt(0, `it looks like an adjacency matrix of %d columns, but has %d rows: is it cut short? `+
			`If each row is an edge, set format="edgelist"`, m.size, m.rows)
	}
	return m.build()
}

func (m *matrixReader) addRow(fields [][]byte) error {
	if m.RowLabels || m.RowNumbers {
		m.down, fields = append(m.down, string(unguard(fields[0]))), fields[1:]
	}
	if m.rows == 0 {
		m.size = len(fields)
	}
	if len(fields) != m.size || m.rows == m.size {
		return m.in.errorf(`an adjacency matrix of %d columns must have %[1]d rows of as many values; if each row is an edge, set format="edgelist"`, m.size)
	}
	for column, field := range fields {
		if isZero(field) {
			continue
		}
		value, ok := 1.0, true
		if !bytes.Equal(field, []byte("1")) {
			value, ok = table.Entry(string(field))
		}
		if !ok {
			return m.in.errorf("%s in column %d of the matrix is not a number", excerpt(field), column+1)
		}
		if value == 0 {
			continue
		}
		if len(m.values) < 2 && column != m.rows {
			m.values[string(field)] = true
		}
		if err := m.entries.add(int32(m.rows), int32(column)); err != nil {
			return err
		}
	}
	m.rows++
	return nil
}

// isZero reports whether a field spells zero, as 0, -0.0 and 0.000000e+00 do.
func isZero(field []byte) bool {
	rest := bytes.TrimLeft(field, "+-0.")
	return len(rest) < len(field) && bytes.IndexByte(field[:len(field)-len(rest)], '0') >= 0 &&
		(len(rest) == 0 || rest[0]|0x20 == 'e' && len(bytes.Trim(rest[1:], "+-0123456789")) == 0)
}

func (m *matrixReader) build() (*graph.Graph, error) {
	if len(m.across) == m.size+1 {
		m.across = m.across[1:] // the corner
	}
	if !m.Header && !m.RowLabels {
		for v := range m.size {
			m.down = append(m.down, strconv.Itoa(v))
		}
	}
	if !m.Header {
		m.across = m.down
	} else if !m.RowLabels {
		m.down = m.across
	}
	if len(m.across) != m.size {
		return nil, m.in.errorAt(0, "the header has %d labels for %d columns", len(m.across), m.size)
	}
	counts := make([]int, m.size)
	for i := 1; i < len(m.entries); i += 2 {
		counts[m.entries[i]]++
	}
	b := newLabelled(m.in)
	for _, label := range slices.Concat(m.down, m.across) {
		if label == "" {
			return nil, m.in.errorAt(0, "a row or a column of the matrix lacks its label")
		}
		if err := b.edge([]byte(label), nil); err != nil {
			return nil, err
		}
	}
	b.numeric, b.ends = false, m.entries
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
		return nil, m.in.errorAt(0, "the rows and the columns of an adjacency matrix must have the same labels, each once")
	}
	if !m.in.opt.LoopsSettled && hasFullDiagonal(g) {
		m.in.opt.warn(`%s: the whole diagonal is set, so every vertex has a loop and is in every cover; set loops to "ignore" or "keep"`, m.in.name)
	}
	symmetric := 2*g.M()+int64(g.Loops()) == int64(len(m.entries)/2)
	if !symmetric && slices.Min(counts) == 2 && slices.Max(counts) == 2 && m.in.opt.Format != "matrix" {
		m.in.opt.warn(`%s: the matrix is read as one of adjacency, but is not symmetric and has two entries in each column, `+
			`as one of incidence has; format="matrix" silences this`, m.in.name)
	}
	if n := int64(m.size); len(m.values) > 1 && g.M() == n*(n-1)/2 && n > 3 && m.in.opt.Format != "matrix" {
		m.in.opt.warn(`%s: no entry off the diagonal is 0, so every pair is an edge. Similarities or distances need a threshold first; `+
			`format="matrix" silences this`, m.in.name)
	}
	return g, nil
}

// hasFullDiagonal reports whether every vertex has a loop but the isolated ones, which have none even in a Laplacian.
func hasFullDiagonal(g *graph.Graph) bool {
	offsets, withEntries := g.CSR().Indptr64, 0
	for v := range g.N() {
		if offsets[v+1] > offsets[v] {
			withEntries++
		}
	}
	return g.Loops() > 1 && g.Loops() == withEntries
}
