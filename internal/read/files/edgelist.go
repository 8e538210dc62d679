package files

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mincover/core/graph"
	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// Edge lists, CSV and TSV: one edge a row, in two of its columns. layout.go works
// out which, where the rows begin, and whether the table has another shape.

var (
	snapCount   = regexp.MustCompile(`^#\s*Nodes:\s*\d+\s+Edges:\s*(\d+)`)
	konectKind  = regexp.MustCompile(`^%\s*(sym|asym|bip)\s`)
	konectCount = regexp.MustCompile(`^%\s*(\d+)\s+\d+\s+\d+\s*$`)
)

const (
	countingLines  = 10 // at the top of a file, in which such a comment is looked for
	mostCellsShown = 8  // of a row, in a message
)

// readTable reads rows and columns, in whichever way they hold a graph.
func readTable(in *input) *graph.Graph {
	if q := in.Request; q.Source == nil && q.Delimiter == "" && q.Header != "true" && q.Tests == nil && q.Skip == nil { // which only a table has
		if n := findNotation(in.Sample()); n != nil {
			return n.read(in)
		}
	}
	l := findLayout(in)
	if l.Matrix != nil {
		return l.readMatrix(in)
	} else if l.edgeIndex {
		return l.readEdgeIndex(in)
	}
	in.hasOwnSides = konectKind.MatchString(l.Lines[0]) && strings.Contains(l.Lines[0], "bip")
	pairs := newPairs(in, l)
	pairs.b.numeric = l.Numeric && in.Request.Tests == nil
	pairs.b.side(1).numeric = pairs.b.numeric
	in.Reading.State("format", "edgelist")
	l.readEdges(in, pairs)
	checkCount(in, l.Lines, pairs.rows())
	mayBeEmpty := l.Names != nil || in.Request.Format != "" || snapCount.MatchString(l.Lines[0])
	if pairs.rows() == 0 && !mayBeEmpty {
		panic(table.Refusal("the file holds no edges").Or(table.AsEdges.To("if it is meant to be empty")))
	}
	l.settleFirstRow(in, pairs.b)
	if l.vouched {
		in.Request.Format = "edgelist"
	}
	return pairs.finish()
}

func (l *layout) readEdges(in *input, p *pairs) {
	take, labelsAreCells := func() { l.takeRow(in, p) }, len(l.Source) == 1 && !in.hasOwnSides && p.b.right == nil && !l.dicts
	for wait := rowsBeforeSkimming; l.Scan(); wait-- {
		take()
		for more := wait == 0 && labelsAreCells; more; wait = rowsAfterCut {
			more = p.skim(take)
		}
	}
}

// takeRow checks the current row, and adds it.
func (l *layout) takeRow(in *input, p *pairs) {
	fields, u, v := l.Fields, p.label(0), p.label(1)
	mayBeLists := l.Names == nil && l.Delimiter == ' ' && in.Request.Format == "" && in.Request.Source == nil && l.Scores == nil
	switch lacksEnd := len(u) == 0 || len(v) == 0; {
	case l.Rest != nil && !in.rowsAreEdges():
		panic(in.Errorf("the row has more than %d fields", cells.MaxColumns).Or(table.Set("format", "edge-index"), table.AsLists, table.AsEdges))
	case lacksEnd && (l.IsBlank() && !(p.allowsMissing && len(fields) > 1) || cells.IsComment(l.Record, true)):
		return
	case lacksEnd && p.allowsMissing:
	case lacksEnd && mayBeLists:
		panic(in.Errorf("an endpoint is missing in %s", cells.Excerpt(l.Record)).Or(table.AsLists, table.SkipMissing))
	case lacksEnd:
		panic(in.Errorf("an endpoint is missing in %s", cells.Excerpt(l.Record)).Or(table.SkipMissing))
	case l.dicts && len(fields) > 2 && !bytes.HasPrefix(fields[2], []byte("{")):
		panic(in.Errorf("%s has more than two words before its attributes; quote labels that hold spaces, "+
			"or write the file with a tab as its delimiter", cells.Excerpt(l.Record)))
	case l.firstFields == nil:
		for _, field := range fields {
			memory.Push(&l.firstFields, memory.Clone(field))
		}
		p.routineWidth = len(fields)
	case len(fields) != len(l.firstFields) && mayBeLists && isUneven(l.firstFields, fields):
		l.unevenFirst = in.Errorf("this row has %d fields and the first has %d", len(fields), len(l.firstFields)).Or(table.AsEdges.To("to read two of each"), table.AsLists)
		if l.firstFields = nil; l.unsure == nil || p.rows() > 1 { // or else the first row may yet turn out to hold counts
			panic(l.unevenFirst)
		}
	}
	for _, score := range l.Scores {
		if len(u) > 0 && len(v) > 0 {
			if l.CheckWidth(); score.Position >= len(l.Fields) {
				panic(in.Errorf("the row has no column %s", score.Title))
			}
		}
	}
	p.add(u, v, p.parseScore)
	p.b.acceptQuotedWord(l.Record)
	p.b.side(1).acceptQuotedWord(l.Record)
}

// isUneven reports whether two rows of different lengths differ in more than their attributes.
// A word in the third place, before a weight, is a piece of a name that holds spaces.
func isUneven(first, other [][]byte) bool {
	hasWord := func(fields [][]byte) bool {
		return len(fields) > 2 && !isAttribute(fields[2]) && !table.Decimal.Match(fields[2])
	}
	commented := slices.ContainsFunc(other[2:], func(field []byte) bool { return bytes.HasPrefix(field, []byte("#")) })
	return !slices.ContainsFunc(other[2:], isAttribute) || hasWord(first) != hasWord(other) && !commented
}

// isAttribute reports whether a field is a comment, a dict or a real number, and so no neighbour.
func isAttribute(field []byte) bool {
	return len(field) > 0 && (field[0] == '#' || field[0] == '{' || bytes.IndexByte(field, '.') >= 0 && table.Decimal.Match(field))
}

// checkCount compares the rows with the count in a SNAP or KONECT comment.
func checkCount(in *input, sample []string, rows int) {
	for i, line := range sample[:min(len(sample), countingLines)] {
		match := snapCount.FindStringSubmatch(line)
		if i == 1 && konectKind.MatchString(sample[0]) {
			match = konectCount.FindStringSubmatch(line)
		}
		if match != nil {
			if claimed, _ := strconv.Atoi(match[1]); rows < claimed {
				panic(table.Refusal("the comment promises %d edges, but the file has %d: is it cut short? "+
					"If that is meant, remove the comment", claimed, rows).At(i + 1))
			}
		}
	}
}

func writeEdgeList(out *output) {
	delimiter := map[string]string{"edgelist": " ", "csv": ",", "tsv": "\t"}[out.format]
	labels := out.labels()
	if out.format == "edgelist" {
		out.printf("# Nodes: %d Edges: %d\n", out.g.N(), out.edgeCount())
	}
	if out.format != "edgelist" || len(out.g.Attributes().Names) > 0 {
		out.printf("source%starget\n", delimiter)
	}
	isolated := 0
	for v, row := range out.rows() {
		if len(row) == 0 {
			isolated++
		}
		for _, u := range row {
			if u >= v {
				out.text(labels[v], delimiter, labels[u], "\n")
			}
		}
	}
	if isolated > 0 {
		out.warn("an edge list cannot hold the %d isolated vertices; the format adjlist can", isolated)
	}
}
