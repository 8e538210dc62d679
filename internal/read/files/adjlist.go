package files

import (
	"bytes"
	"slices"
	"strings"

	"mincover/core/graph"
	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// Adjacency lists, as networkx writes them: a vertex, then any number of its
// neighbours. A colon may follow the vertex. Cytoscape's SIF is the same, with the kind
// of the edges between the vertex and its neighbours.

func readAdjList(in *input) (*graph.Graph, error) {
	t := cells.NewTable(in.Input, nil)
	switch {
	case in.Request.Delimiter != "":
	case in.format == "sif" && strings.Contains(strings.Join(t.Lines, ""), "\t"):
		t.Delimiter = '\t'
	case in.format == "sif", t.Delimiter == '\t' && !partsByTabsAlone(t.Lines):
		t.Delimiter = ' '
	}
	t.Numeric = true
	t.Top = nil // every line is read
	t.Begin(0, false)
	delete(in.Reading.Options, "header")
	in.Reading.Note("Each row is a vertex and its neighbours")
	withoutColon := func(r cells.Row) []string {
		vertex, first, _ := strings.Cut(r.Fields[0], ": ")
		return memory.Extend([]string{strings.TrimSuffix(vertex, ":"), first}, r.Fields[1:]...)
	}
	rows := t.SampleRows(t.Lines, in.Line)
	if err := refuseFragments(in, rows, withoutColon); err != nil {
		return nil, err
	}
	guessedSpaces := t.Delimiter == ' ' && in.Request.Delimiter == ""
	if guessedSpaces && in.format != "sif" && pairsWords(rows) {
		in.Reading.Doubt(table.Warning("each word is read as a vertex, but the words always come in the same pairs, as in names that hold a space; " +
			"write such a file with a tab as its delimiter").Or(table.Set("delimiter", " ").To("if they are vertices")))
	}
	b := newLabelled(in)
	for t.Scan() {
		if err := readNeighbours(in, t, b); err != nil {
			return nil, err
		}
	}
	if t.Fault != nil {
		return nil, t.Fault
	}
	return b.build()
}

// pairsWords reports whether every row consists of pairs of words, which recur and never change partners.
func pairsWords(rows []cells.Row) bool {
	partner, pairs := map[string]string{}, 0
	for _, r := range rows {
		if len(r.Fields)%2 != 0 || r.Integers(0) > 0 {
			return false
		}
		for i := 0; i < len(r.Fields); i += 2 {
			if known, found := partner[r.Fields[i]]; found && known != r.Fields[i+1] && !cells.Integer.MatchString(known) {
				return false
			}
			partner[r.Fields[i]] = r.Fields[i+1]
			pairs++
		}
	}
	return pairs > len(partner) && pairs > len(rows)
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

func readNeighbours(in *input, t *cells.Table, b *labelled) error {
	line := t.Record
	if colon := bytes.Index(line, []byte(": ")); colon >= 0 && t.Delimiter != ' ' && bytes.IndexByte(line, '"') < 0 {
		line[colon], line[colon+1] = ' ', t.Delimiter
		t.Fields, t.Rest, _ = t.Split(t.Fields[:0], line)
	}
	var vertex []byte
	place := 0
	err := t.EachField(func(field []byte) error {
		place++
		switch {
		case len(field) == 0, place == 2 && in.format == "sif":
			return nil
		case place == 1:
			vertex = unguard(field)
			if bytes.HasPrefix(line, field) { // not quoted
				vertex = bytes.TrimSuffix(vertex, []byte(":"))
			}
			if len(vertex) > 0 {
				return b.vertex(vertex)
			}
		case len(vertex) > 0:
			b.edge(vertex, unguard(field))
			return nil
		}
		return in.Errorf("the vertex is missing in %s", cells.Excerpt(line))
	})
	lacksNeighbours := in.format == "sif" && place == 2
	if err == nil && lacksNeighbours && len(t.Fields[1]) > 0 {
		return in.Errorf("expected a vertex, the kind of its edges and its neighbours, not %s", cells.Excerpt(line))
	}
	b.acceptQuotedWord(line)
	return err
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
