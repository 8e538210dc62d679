package format

import (
	"slices"
	"strings"

	"mincover/internal/table"
)

// layout is how a table is arranged, as worked out from its first lines. The rules
// that tables in memory share are in the package table.
type layout struct {
	delimiter byte
	skip      int  // the lines up to the first edge: comments, titles and the header
	numeric   bool // the first two columns of the sample are integers

	fields [][]byte // room for those of one row

	// At most one of these is set. Without any, each row is an edge.
	notation  *notation
	matrix    *table.Matrix
	edgeIndex bool

	source, target int      // columns
	names          []string // of the columns, or nil
	width          int      // of a typical row
	dicts          bool     // the rows end in networkx's attributes, in the third column
	doubts         []table.Doubt
	unsure         *row  // the first row, if nothing so far shows whether it is an edge
	unevenFirst    error // what is wrong with it, if it is one
}

// settled reports whether the caller has said that each row is an edge.
func (o *Options) settled() bool { return o.Format == "edgelist" || o.Source != "" }

func findLayout(in *input, sample []string) (*layout, error) {
	l := &layout{target: 1, edgeIndex: in.format == "edge-index"}
	if in.opt.Source == "" && in.opt.Delimiter == "" && in.opt.Header != "true" {
		if l.notation = findNotation(sample); l.notation != nil {
			return l, nil
		}
	}
	sample = withoutDicts(sample)
	if l.delimiter = findDelimiter(sample); in.opt.Delimiter != "" {
		l.delimiter = in.opt.Delimiter[0]
	}
	rows := sampleRows(sample, l.delimiter, true)
	if l.numeric = len(rows) > 0 && rows[len(rows)-1].integers(0, 1) == 2; !l.numeric {
		rows = sampleRows(sample, l.delimiter, false)
	}
	if len(rows) == 0 || l.edgeIndex {
		return l, nil
	}
	first, named := findHeader(rows, &in.opt)
	// A comment that counts the edges vouches for them.
	vouched := slices.ContainsFunc(sample[:min(len(sample), 10)], snapCount.MatchString) || konectKind.MatchString(sample[0])
	if !in.opt.settled() && !vouched && l.findOtherShape(in, rows, first) {
		return l, nil
	}
	if first > 0 && !named {
		in.opt.warn("%s: the text above line %d is skipped as a title", in.name, rows[first].line)
	}
	rows = rows[first:]
	l.skip = rows[0].line - 1
	if named || in.opt.Header == "" && isNumberedHeader(rows) {
		l.takeHeader(in, rows)
		rows = rows[1:]
	} else if in.opt.Header == "" && (rows[0].integers(0, 1) == 0 || !vouched && !in.opt.settled()) {
		l.unsure = &rows[0]
	}
	if len(rows) > 0 {
		l.width = len(rows[len(rows)/2].fields)
	}
	if in.opt.Source != "" {
		return l, l.takeColumns(in)
	}
	return l, l.findColumns(in, sample, rows, vouched || in.opt.settled())
}

// tableOf returns the rows as a sample for the package table.
func (in *input) tableOf(names []string, rows []row) *table.Sample {
	s := &table.Sample{Names: names, Rows: cells(rows), Height: table.Unknown}
	if in.sampledWhole {
		s.Height = len(rows)
	}
	return s
}

// findOtherShape reports whether the rows are a matrix or an edge index. Those above first may be a title.
func (l *layout) findOtherShape(in *input, rows []row, first int) bool {
	for top := 0; top <= first; top++ {
		s := in.tableOf(nil, rows[top:])
		m, found := table.FindMatrix(s)
		found = found && (in.opt.Header == "" || m.Header == (in.opt.Header == "true"))
		if !found && top == first && in.format == "matrix" {
			m, found = guessMatrix(rows[top:], &in.opt), true
		}
		if found {
			l.matrix = &m
		} else if l.edgeIndex = top == first && in.opt.Header != "true" && table.IsEdgeIndex(s); !l.edgeIndex {
			continue
		}
		if l.skip = rows[top].line - 1; top > 0 && !m.Header {
			in.opt.warn("%s: the text above line %d is skipped as a title", in.name, rows[top].line)
		}
		return true
	}
	return false
}

// isNumberedHeader reports whether the first row is pandas's 0, 1, ... above labels that are all words.
func isNumberedHeader(rows []row) bool {
	return len(rows) > 1 && countsColumns(rows[0]) && len(rows[0].fields) == len(rows[1].fields) &&
		!slices.ContainsFunc(rows[1:], func(r row) bool { return r.integers(0, 1) > 0 })
}

// takeHeader takes the names from the first row.
func (l *layout) takeHeader(in *input, rows []row) {
	header, body := rows[0], rows[1:]
	l.skip, l.names = header.line, header.fields
	if in.opt.Header == "" && in.opt.Source == "" && labelledAlike(header, body) {
		in.opt.warn("%s, line %d: %q is read as a header, but looks like an edge; set header to true or false",
			in.name, header.line, header.fields[:min(len(header.fields), 8)])
	}
}

// takeColumns takes the endpoint columns that the caller has named.
func (l *layout) takeColumns(in *input) error {
	for i, want := range []string{in.opt.Source, in.opt.Target} {
		column := columnOf(l.names, want)
		if position, ok := natural(want); column < 0 && ok && position < maxColumns {
			column = int(position)
		} else if column < 0 {
			return in.errorAt(l.skip, "there is no column %q; the columns are %q", want, l.names[:min(len(l.names), 20)])
		} else if l.width == len(l.names)+1 {
			l.doubts = []table.Doubt{{Message: "the rows have one field more than the header, which is taken to be the last; " +
				"if the first holds row names, give source and target as positions"}}
		}
		*[]*int{&l.source, &l.target}[i] = column
	}
	return nil
}

// findColumns works out the endpoint columns. With edges, the rows are known to be edges, whatever they look like.
func (l *layout) findColumns(in *input, sample []string, rows []row, edges bool) error {
	s := in.tableOf(l.names, rows)
	if l.names == nil && len(rows) > 0 {
		s.Names = commentedNames(sample, rows[0], l.delimiter)
	}
	if len(s.Names) == 1 || s.Names == nil && edges {
		return nil
	}
	if s.Names != nil && l.width == len(s.Names)+1 && table.BeginsWithRowNames(s, strings.HasPrefix(sample[rows[0].line-1], `"`)) {
		l.names = append([]string{""}, l.names...)
		s.Names = l.names
	}
	reading := table.FindEndpoints(s)
	l.source, l.target, l.doubts = reading.Source, reading.Target, reading.Doubts
	if l.names != nil && l.delimiter == ' ' && l.width > len(l.names)+1 && table.NamesEndpoints(l.names) {
		l.doubts = append(l.doubts, table.Doubt{If: table.Disjoint, Message: "the rows have more words than the header, " +
			"as when labels hold spaces; quote those, or part the columns by commas. If the columns are right, give source and target"})
	}
	if edges {
		l.doubts = slices.DeleteFunc(l.doubts, func(d table.Doubt) bool { return !d.Refuse })
	}
	for _, doubt := range l.doubts {
		if doubt.Refuse && doubt.If == table.Always {
			return in.errorAt(l.skip, "%s", doubt.Message)
		}
	}
	if l.names != nil || len(rows) == 0 {
		return nil
	}
	if in.opt.Delimiter == "" {
		l.doubtDelimiter(sample, rows[0])
	}
	l.dicts = l.delimiter == ' ' && !slices.ContainsFunc(rows, func(r row) bool { return r.fields[len(r.fields)-1] != "{}" }) &&
		slices.ContainsFunc(rows, func(r row) bool { return len(r.fields) != 4 || r.integers(2) == 0 })
	return refuseFragments(in, sample, rows, func(r row) []string { return r.fields[:min(len(r.fields), 2)] })
}
