package format

import (
	"bytes"
	"slices"
	"strings"

	"mincover/core/graph"
)

// Adjacency lists, as networkx writes them: a vertex, then any number of its
// neighbours. A colon may follow the vertex. Cytoscape's SIF is the same, with the kind
// of the edges between the vertex and its neighbours.

func readAdjList(in *input) (*graph.Graph, error) {
	sample := in.sample()
	l := layout{delimiter: ' '}
	switch found := findDelimiter(sample); {
	case in.opt.Delimiter != "":
		l.delimiter = in.opt.Delimiter[0]
	case in.format == "sif" && strings.Contains(strings.Join(sample, ""), "\t"):
		l.delimiter = '\t'
	case in.format != "sif" && found != '\t':
		l.delimiter = found
	case found == '\t' && partsByTabsAlone(sample):
		l.delimiter = found
	}
	withoutColon := func(r row) []string {
		vertex, first, _ := strings.Cut(r.fields[0], ": ")
		return append([]string{strings.TrimSuffix(vertex, ":"), first}, r.fields[1:]...)
	}
	rows := sampleRows(sample, l.delimiter, true)
	if err := refuseFragments(in, sample, rows, withoutColon); err != nil {
		return nil, err
	}
	if l.delimiter == ' ' && in.opt.Delimiter == "" && in.format != "sif" && pairsWords(rows) {
		in.opt.warn("%s: each word is read as a vertex, but the words always come in the same pairs, as in names that hold a space; "+
			"write the file with a tab as its delimiter, or set delimiter to a space if they are vertices", in.name)
	}
	b := newLabelled(in)
	for line, ok := in.next(); ok; line, ok = in.next() {
		if isComment(line, true) {
			continue
		}
		if err := l.readNeighbours(in, b, line); err != nil {
			return nil, err
		}
	}
	return b.build()
}

// pairsWords reports whether every row consists of pairs of words, which recur and never change partners.
func pairsWords(rows []row) bool {
	partner, pairs := map[string]string{}, 0
	for _, r := range rows {
		if len(r.fields)%2 != 0 || r.integers(0) > 0 {
			return false
		}
		for i := 0; i < len(r.fields); i += 2 {
			if known, found := partner[r.fields[i]]; found && known != r.fields[i+1] && !integer.MatchString(known) {
				return false
			}
			partner[r.fields[i]] = r.fields[i+1]
			pairs++
		}
	}
	return pairs > len(partner) && pairs > len(rows)
}

// partsByTabsAlone reports whether the spaces of an adjacency list stand within its labels:
// some vertex holds one, and is a whole field of another row too.
func partsByTabsAlone(sample []string) bool {
	rows := sampleRows(sample, '\t', true)
	return slices.ContainsFunc(rows[:min(len(rows), 50)], func(r row) bool {
		return strings.Contains(r.fields[0], " ") &&
			slices.ContainsFunc(rows, func(other row) bool { return slices.Contains(other.fields[1:], r.fields[0]) })
	})
}

func (l *layout) readNeighbours(in *input, b *labelled, line []byte) error {
	if colon := bytes.Index(line, []byte(": ")); colon >= 0 && l.delimiter != ' ' && bytes.IndexByte(line, '"') < 0 {
		line[colon], line[colon+1] = ' ', l.delimiter
	}
	var vertex []byte
	place := 0
	err := l.eachField(in, line, func(field []byte) error {
		place++
		switch {
		case len(field) == 0, place == 2 && in.format == "sif":
			return nil
		case place == 1:
			if vertex = unguard(field); bytes.HasPrefix(line, field) { // not quoted
				vertex = bytes.TrimSuffix(vertex, []byte(":"))
			}
			if len(vertex) > 0 {
				return b.vertex(vertex)
			}
		case len(vertex) > 0:
			return b.edge(vertex, unguard(field))
		}
		return in.errorf("the vertex is missing in %s", excerpt(line))
	})
	if err == nil && in.format == "sif" && place == 2 && len(l.fields[1]) > 0 {
		return in.errorf("expected a vertex, the kind of its edges and its neighbours, not %s", excerpt(line))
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
