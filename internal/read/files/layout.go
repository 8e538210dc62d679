package files

import (
	"slices"
	"strings"

	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// layout is how a text table holds a graph, as worked out from its first lines.
type layout struct {
	*cells.Table
	table.Roles
	edgeIndex bool // unless this or Matrix is set, each row is a pair
	triangle  triangle
	top       *table.Sample // from which the roles were chosen

	vouched     bool         // a comment counts the edges, so the rows are those, whatever they look like
	dicts       bool         // the rows end in networkx's attributes, in the third column
	unsure      *cells.Row   // the first row, if nothing so far shows whether it is an edge
	firstFields [][]byte     // of the first edge
	unevenFirst *table.Doubt // what is wrong with the unsure row, if it is an edge
}

// rowsAreEdges reports whether the caller has said so, in one way or another.
func (in *input) rowsAreEdges() bool {
	q := in.Request
	return q.Format == "edgelist" || q.Source != nil || q.Tests != nil && q.Role == table.Edges
}

func findLayout(in *input) *layout {
	q := in.Request
	l := &layout{Table: cells.NewTable(in.Input, nil), edgeIndex: in.format == "edge-index"}
	if q.Role == table.Adjacency && len(l.Top) == 0 {
		panic(table.Refusal("the file holds no matrix"))
	}
	if l.edgeIndex {
		l.Begin(0, false)
		return l
	}
	l.vouched = slices.ContainsFunc(l.Lines[:min(len(l.Lines), countingLines)], snapCount.MatchString) || konectKind.MatchString(l.Lines[0])
	if q.Role == table.Adjacency {
		l.findScoreMatrix(in)
		return l
	}
	first, named := l.FindHeader()
	surelyEdges := l.vouched || in.rowsAreEdges()
	if len(l.Top) > 0 && !surelyEdges && l.findOtherShape(in, first) {
		return l
	}
	l.Begin(first, named || q.Header == "" && cells.IsNumberedHeader(l.Top[first:]))
	headerIsGuessed := l.Names != nil && q.Header == "" && q.Source == nil && q.Tests == nil
	if headerIsGuessed && cells.LabelledAlike(cells.Row{Fields: l.Names}, l.Top) && !cells.HeadsNumbers(cells.Row{Fields: l.Names}, l.Top) {
		in.Reading.Doubt(table.Warning("%q is read as a header, but looks like an edge", l.Names[:min(len(l.Names), mostCellsShown)]).At(l.HeaderLine).Or(table.SayHeader...))
	}
	if l.Names == nil && len(l.Top) > 0 && q.Tests == nil && (q.Header == "counts" || q.Header == "" && (l.Top[0].Integers(0, 1) == 0 || !surelyEdges)) {
		l.unsure = &l.Top[0]
	}
	l.findColumns(in)
	return l
}

// findOtherShape reports whether the rows are a matrix or an edge index. Those above first may be a title.
func (l *layout) findOtherShape(in *input, first int) bool {
	header := in.Request.Header
	for top := 0; top <= first; top++ {
		s := l.Sample(nil, l.Top[top:])
		m, found := table.FindMatrix(s, in.Request)
		found = found && (header == "" || m.Header == (header == "true"))
		if !found && top == first && in.format == "matrix" {
			m, found = l.guessMatrix(l.Top[top:]), true
		}
		switch {
		case found:
			l.Matrix = &m
		case top == first && header != "true" && table.IsEdgeIndex(s):
			l.edgeIndex = true
		default:
			continue
		}
		l.Begin(top, m.Header)
		return true
	}
	return false
}

// findColumns works out the roles of the columns.
func (l *layout) findColumns(in *input) {
	q, names := new(*in.Request), l.Names
	if l.vouched {
		q.Format = "edgelist"
	}
	// The rows have one field more than the header, and it matters which that is.
	oneMore := names != nil && l.Width == len(names)+1 && !byPosition(q, names)
	mayHaveRowNames := oneMore && len(names) > 1 && q.Header != "false"
	switch {
	case names == nil && (q.Source == nil || len(q.NamedColumns(l.Width)) > 0):
		names = l.CommentedNames()
	case q.Tests != nil:
		l.AlignNames()
		names = l.Names
	case mayHaveRowNames && table.BeginsWithRowNames(l.Sample(names, l.Top), l.Top[0].IsQuoted()):
		l.Names = memory.Extend([]string{""}, names...)
		names = l.Names
		in.Reading.Note("row names")
	case oneMore && q.Source != nil && q.Header == "":
		in.Reading.Doubt(table.Warning("the rows have one field more than the header, which is taken to be the last").
			Or(table.Set("source target header", []any{nil, nil, true}).To("by position if the first holds row names")))
	}
	l.top = l.Sample(names, l.Top)
	roles, err := table.Choose(l.top, q, in.Reading)
	if d, ok := err.(*table.Doubt); ok {
		d.Line = l.HeaderLine
	}
	table.Must(err)
	l.Roles, l.Rows.Labels = roles, memory.Concat(roles.Source, roles.Target)
	// networkx ends each row with its attributes, so any further word before those is a piece of a label, unless it is a time.
	const withTime = 4
	l.dicts = q.Source == nil && q.Format != "edgelist" && q.Tests == nil && l.Names == nil && l.Delimiter == ' ' &&
		!slices.ContainsFunc(l.Top, func(r cells.Row) bool { return r.Fields[len(r.Fields)-1] != "{}" }) &&
		slices.ContainsFunc(l.Top, func(r cells.Row) bool { return len(r.Fields) != withTime || r.Integers(2) == 0 })
}

// byPosition reports whether the caller has given the endpoints, and by none of the names.
func byPosition(q *table.Request, names []string) bool {
	isName := func(c table.Column) bool {
		return slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, c.Name) })
	}
	return q.Source != nil && !slices.ContainsFunc(memory.Concat(q.Source, q.Target), isName)
}
