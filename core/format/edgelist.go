package format

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mincover/core/graph"
)

// Edge lists, CSV and TSV: one edge a row, in two of its columns. layout.go works
// out which, and where the rows begin.

var (
	snapCount   = regexp.MustCompile(`^#\s*Nodes:\s*\d+\s+Edges:\s*(\d+)`)
	konectKind  = regexp.MustCompile(`^%\s*(sym|asym|bip)\s`)
	konectCount = regexp.MustCompile(`^%\s*(\d+)\s+\d+\s+\d+\s*$`)
)

// A quoted field may span lines up to this many bytes; past that its quote is unclosed.
const maxQuoted = 1 << 16

func readEdgeList(in *input) (*graph.Graph, error) {
	sample := in.sample()
	l, err := findLayout(in, sample)
	if err != nil {
		return nil, err
	}
	// KONECT numbers both sides of a bipartite graph from 1.
	bipartite := konectKind.MatchString(sample[0]) && strings.Contains(sample[0], "bip")
	b := newLabelled(in)
	b.numeric = l.numeric
	var fields [][]byte
	width, needed := 0, max(l.source, l.target)+1
	for line, ok := in.next(); ok; line, ok = in.next() {
		if in.line <= l.skip || isComment(line, l.numeric) {
			continue
		}
		if fields, err = l.record(in, fields[:0], line); err != nil {
			return nil, err
		}
		if len(fields) < needed || len(fields[l.source]) == 0 || len(fields[l.target]) == 0 {
			if len(bytes.Join(fields, nil)) == 0 || isComment(line, true) {
				continue
			}
			return nil, in.errorf("an endpoint is missing in %s%s", excerpt(line), l.adjacencyHint(in))
		}
		if width == 0 {
			width = len(fields)
		} else if len(fields) != width && l.adjacencyHint(in) != "" && !slices.ContainsFunc(fields[2:], isAttribute) {
			return nil, in.errorf(`this row has %d fields and the first has %d; set format="edgelist" to read two of each`+
				`, or format="adjlist" for an adjacency list`, len(fields), width)
		}
		u, v := unguard(fields[l.source]), unguard(fields[l.target])
		if bipartite {
			u, v = append([]byte("left "), u...), append([]byte("right "), v...)
		}
		if err := b.edge(u, v); err != nil {
			return nil, err
		}
		b.acceptQuotedWord(line)
	}
	if err := checkCount(in, sample, len(b.ends)/2); err != nil {
		return nil, err
	}
	if len(b.ends) == 0 && !l.named && in.opt.Format == "" && !snapCount.MatchString(sample[0]) {
		return nil, in.errorAt(0, `the file holds no edges; set format="edgelist" if it is meant to be empty`)
	}
	if err := l.settleDoubt(in, b); err != nil {
		return nil, err
	}
	return b.build()
}

// record splits the row that starts with line, and reads on while a quote is open.
func (l *layout) record(in *input, fields [][]byte, line []byte) ([][]byte, error) {
	fields, open := split(fields, line, l.delimiter)
	if !open {
		return fields, nil
	}
	first, whole := in.line, slices.Clone(line)
	for open {
		more, ok := in.next()
		if !ok || len(whole) > maxQuoted {
			return nil, in.errorAt(first, "a quote is never closed")
		}
		if whole = append(append(whole, '\n'), more...); bytes.IndexByte(more, '"') >= 0 {
			fields, open = split(fields[:0], whole, l.delimiter)
		}
	}
	return fields, nil
}

// adjacencyHint is empty unless uneven rows could mean an adjacency list.
func (l *layout) adjacencyHint(in *input) string {
	if l.named || l.delimiter != ' ' || in.opt.Format != "" || in.opt.Source != "" {
		return ""
	}
	return `; for an adjacency list, set format="adjlist"`
}

// isAttribute reports whether a field is a comment, a dict or a real number, and so no neighbour.
func isAttribute(field []byte) bool {
	return len(field) > 0 && (field[0] == '#' || field[0] == '{' || bytes.IndexByte(field, '.') >= 0 && decimal.Match(field))
}

// checkCount compares the rows with the count in a SNAP or KONECT comment.
func checkCount(in *input, sample []string, rows int) error {
	for i, line := range sample[:min(len(sample), 10)] {
		match := snapCount.FindStringSubmatch(line)
		if i == 1 && konectKind.MatchString(sample[0]) {
			match = konectCount.FindStringSubmatch(line)
		}
		if match != nil {
			if claimed, _ := strconv.Atoi(match[1]); rows < claimed {
				return in.errorAt(i+1, "the comment promises %d edges, but the file has %d: is it cut short? "+
					"If that is meant, remove the comment", claimed, rows)
			}
		}
	}
	return nil
}

// settleDoubt looks at a first row of names that was read as an edge. If neither
// name occurs again it may be a header: likely so, where most names do recur.
func (l *layout) settleDoubt(in *input, b *labelled) error {
	if l.doubted == nil || len(b.ends) < 4 || slices.Contains(b.ends[2:], b.ends[0]) || slices.Contains(b.ends[2:], b.ends[1]) {
		return nil
	}
	err := in.errorAt(l.doubted.line, "is %q a header or an edge? Neither name occurs again. Set header to true or false",
		l.doubted.fields[:min(len(l.doubted.fields), 8)])
	if len(b.ends) > len(b.names) {
		return err
	}
	in.opt.warn("%v; it is read as an edge", err)
	return nil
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
		out.opt.warn("an edge list cannot hold the %d isolated vertices; the format adjlist can", isolated)
	}
}
