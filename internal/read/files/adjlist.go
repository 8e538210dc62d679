package files

import (
	"bytes"
	"cmp"
	"slices"
	"strings"

	"mincover/core/graph"
	"mincover/internal/read/cells"
)

// Adjacency lists, as networkx writes them: a vertex, then any number of its
// neighbours. A colon may follow the vertex. Cytoscape's SIF is the same, with the kind
// of the edges between the vertex and its neighbours.

func readAdjList(in *input) *graph.Graph {
	t := cells.NewTable(in.Input, nil)
	switch {
	case in.Request.Delimiter != "":
	case in.format == "sif" && strings.Contains(strings.Join(t.Lines, ""), "\t"):
		t.Delimiter = '\t'
	case in.format == "sif", t.Delimiter == '\t' && !partsByTabsAlone(t.Lines):
		t.Delimiter = ' '
	}
	t.Numeric = true
	t.Top = t.SampleRows(t.Lines, in.Line)
	if in.format == "sif" {
		in.Request.Header = cmp.Or(in.Request.Header, "false")
	}
	t.Begin(t.FindHeaderOfLists())
	in.Reading.Note("lists")
	in.outcome.Top, in.outcome.Lists = t.Sample(nil, t.Top), true
	for _, row := range in.outcome.Top.Rows {
		row[0] = strings.Replace(strings.TrimSuffix(row[0], ":"), ": ", " ", 1)
	}
	b := newLabelled(in)
	const rowsPerLook, repeatsAllowed = 1 << 22, 1 << 12 // so that a packed file of one row over and over does not take hours
	for rows := 1; t.Scan(); rows++ {
		readNeighbours(in, t, b)
		if few := rows / repeatsAllowed; rows%rowsPerLook == 0 && len(b.ends)+len(members(b.named)) < few && (b.index == nil || b.index.Len() < few) {
			panic(in.Errorf("%d rows have named hardly any vertices: this is no adjacency list", rows))
		}
	}
	return b.build()
}

// partsByTabsAlone reports whether the spaces of an adjacency list stand within its labels:
// some vertex holds one, and is a whole field of another row too.
func partsByTabsAlone(sample []string) bool {
	rows := cells.Dialect{Delimiter: '\t', Quote: '"', Numeric: true}.SampleRows(sample, 0)
	const mostLookedAt = 50
	return slices.ContainsFunc(rows[:min(len(rows), mostLookedAt)], func(r cells.Row) bool {
		return strings.Contains(r.Fields[0], " ") &&
			slices.ContainsFunc(rows, func(other cells.Row) bool { return slices.Contains(other.Fields[1:], r.Fields[0]) })
	})
}

func readNeighbours(in *input, t *cells.Table, b *labelled) {
	line := t.Record
	if colon := bytes.Index(line, []byte(": ")); colon >= 0 && t.Delimiter != ' ' && bytes.IndexByte(line, '"') < 0 {
		line[colon], line[colon+1] = ' ', t.Delimiter
		t.Fields, t.Rest, _ = t.Split(t.Fields[:0], line)
	}
	var vertex []byte
	place := 0
	t.EachField(func(field []byte) {
		if place++; place == 1 && bytes.HasPrefix(line, field) { // not quoted
			field = bytes.TrimSuffix(field, []byte(":"))
		}
		switch {
		case len(field) == 0, place == 2 && in.format == "sif":
		case place == 1:
			vertex = unguard(field)
			b.mention(vertex)
		case vertex == nil:
			panic(in.Errorf("the vertex is missing in %s", cells.Excerpt(line)))
		default:
			b.edge(vertex, unguard(field))
		}
	})
	if in.format == "sif" && place == 2 && len(t.Fields[1]) > 0 {
		panic(in.Errorf("expected a vertex, the kind of its edges and its neighbours, not %s", cells.Excerpt(line)))
	}
	b.acceptQuotedWord(line)
}

func writeAdjList(out *output) {
	labels := out.labels()
	for v, row := range out.rows() {
		out.text(labels[v])
		for _, u := range row {
			if u >= v {
				out.text(" ", labels[u])
			}
		}
		out.text("\n")
	}
}
