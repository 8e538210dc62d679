package format

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"mincover/core/graph"
	"mincover/core/internal/bitset"
	"mincover/internal/table"
)

// Edge lists, CSV and TSV: one edge a row, in two of its columns. layout.go works
// out which, where the rows begin, and whether the table has another shape.

var (
	snapCount   = regexp.MustCompile(`^#\s*Nodes:\s*\d+\s+Edges:\s*(\d+)`)
	konectKind  = regexp.MustCompile(`^%\s*(sym|asym|bip)\s`)
	konectCount = regexp.MustCompile(`^%\s*(\d+)\s+\d+\s+\d+\s*$`)
)

// readTable reads rows and columns, in whichever way they hold a graph.
func readTable(in *input) (*graph.Graph, error) {
	sample := in.sample()
	l, err := findLayout(in, sample)
	switch {
	case err != nil:
		return nil, err
	case l.notation != nil:
		return l.notation.read(in)
	case l.matrix != nil:
		return l.readMatrix(in)
	case l.edgeIndex:
		return l.readEdgeIndex(in)
	}
	b := newLabelled(in)
	b.numeric = l.numeric
	// KONECT numbers both sides of a bipartite graph from 1.
	if err := l.readEdges(in, b, konectKind.MatchString(sample[0]) && strings.Contains(sample[0], "bip")); err != nil {
		return nil, err
	}
	if err := checkCount(in, sample, len(b.ends)/2); err != nil {
		return nil, err
	}
	if len(b.ends) == 0 && l.names == nil && in.opt.Format == "" && !snapCount.MatchString(sample[0]) {
		return nil, in.errorAt(0, `the file holds no edges; set format="edgelist" if it is meant to be empty`)
	}
	if err := l.settleFirstRow(in, b); err != nil {
		return nil, err
	}
	g, err := b.build()
	if err != nil {
		return nil, err
	}
	return g, l.settleDoubts(in, b, g)
}

func (l *layout) readEdges(in *input, b *labelled, twoSides bool) (err error) {
	var fields, firstFields [][]byte
	needed := max(l.source, l.target) + 1
	for line, ok := in.next(); ok; line, ok = in.next() {
		if in.line <= l.skip || isComment(line, l.numeric) {
			continue
		}
		var rest []byte
		if fields, rest, err = l.record(in, fields[:0], line); err != nil {
			return err
		}
		if rest != nil && !in.opt.settled() {
			return in.errorf(`the row has more than %d fields; set format to "edge-index", "adjlist" or "edgelist"`, maxColumns)
		}
		if len(fields) < needed || len(fields[l.source]) == 0 || len(fields[l.target]) == 0 {
			if rest == nil && len(bytes.Join(fields, nil)) == 0 || isComment(line, true) {
				continue
			}
			return in.errorf("an endpoint is missing in %s%s", excerpt(line), l.adjacencyHint(in))
		}
		if l.dicts && len(fields) > 2 && !bytes.HasPrefix(fields[2], []byte("{")) {
			return in.errorf("%s has more than two words before its attributes; quote labels that hold spaces, "+
				"or write the file with a tab as its delimiter", excerpt(line))
		}
		if firstFields == nil {
			for _, field := range fields {
				firstFields = append(firstFields, slices.Clone(field))
			}
		} else if len(fields) != len(firstFields) && l.adjacencyHint(in) != "" && isUneven(firstFields, fields) {
			err := in.errorf(`this row has %d fields and the first has %d; set format="edgelist" to read two of each`+
				`, or format="adjlist" for an adjacency list`, len(fields), len(firstFields))
			if l.unsure == nil || len(b.ends) > 2 {
				return err
			}
			// The first row may yet turn out to hold counts.
			l.unevenFirst, firstFields = err, nil
		}
		u, v := unguard(fields[l.source]), unguard(fields[l.target])
		if twoSides {
			u, v = append([]byte("left "), u...), append([]byte("right "), v...)
		}
		if err := b.edge(u, v); err != nil {
			return err
		}
		b.acceptQuotedWord(line)
	}
	return nil
}

// adjacencyHint is empty unless uneven rows could mean an adjacency list.
func (l *layout) adjacencyHint(in *input) string {
	if l.names != nil || l.delimiter != ' ' || in.opt.Format != "" || in.opt.Source != "" {
		return ""
	}
	return `; for an adjacency list, set format="adjlist"`
}

// isUneven reports whether two rows of different lengths differ in more than their attributes.
// A word in the third place, before a weight, is a piece of a name that holds spaces.
func isUneven(first, other [][]byte) bool {
	hasWord := func(fields [][]byte) bool {
		return len(fields) > 2 && !isAttribute(fields[2]) && !decimal.Match(fields[2])
	}
	commented := slices.ContainsFunc(other[2:], func(field []byte) bool { return bytes.HasPrefix(field, []byte("#")) })
	return !slices.ContainsFunc(other[2:], isAttribute) || hasWord(first) != hasWord(other) && !commented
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

// settleDoubts tells of the doubts whose conditions hold for the whole file.
func (l *layout) settleDoubts(in *input, b *labelled, g *graph.Graph) error {
	rows := len(b.ends) / 2
	for _, doubt := range l.doubts {
		switch {
		case doubt.If == table.Disjoint && !disjoint(b.ends, g.N()),
			doubt.If == table.Square && rows != l.width,
			doubt.If == table.AllPairs && (rows != g.N()*g.N() || g.Loops() < g.N()):
		case doubt.Refuse:
			return in.errorAt(0, "%s", doubt.Message)
		default:
			in.opt.warn("%s: %s", in.name, doubt.Message)
			return nil
		}
	}
	if l.names != nil && l.target < len(l.names) && l.source < len(l.names) && in.opt.Header == "" && g.N() > 2 {
		labels := g.Attributes().Names
		u, v := slices.Index(labels, l.names[l.source]), slices.Index(labels, l.names[l.target])
		if u >= 0 && v >= 0 && len(g.AppendNeighbors(nil, int32(u))) == 1 && slices.Equal(g.AppendNeighbors(nil, int32(v)), []int32{int32(u)}) {
			in.opt.warn("%s: the header stands again further down, where it is read as an edge; remove it, or set header to true if it is one", in.name)
		}
	}
	return nil
}

// disjoint reports whether no vertex is both a source and a target.
func disjoint(ends []int32, n int) bool {
	sources := bitset.New(n)
	for i := 0; i < len(ends); i += 2 {
		sources.Add(ends[i])
	}
	for i := 1; i < len(ends); i += 2 {
		if sources.Has(ends[i]) {
			return false
		}
	}
	return true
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
