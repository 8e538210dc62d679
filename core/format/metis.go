package format

import (
	"mincover/core/graph"
)

// METIS: "%" comments, "n m [fmt [ncon]]", then one line a vertex, blank if it is
// isolated. The digits of fmt say whether a line starts with a size, whether ncon
// weights follow, and whether each neighbour comes with an edge weight. The first
// vertex weight is kept.

type metisLayout struct {
	sizes, weights int64
	edgeWeights    bool
}

func readMETIS(in *input) (*graph.Graph, error) {
	var b *numbered
	var layout metisLayout
	var claimed, rows int64
	for line, ok := in.next(); ok; line, ok = in.next() {
		first, _ := word(line)
		var err error
		switch {
		case len(first) > 0 && (first[0] == '%' || first[0] == '#'):
		case len(first) == 0 && (b == nil || rows == b.n):
		case b == nil:
			header := append(naturals(words(string(line))), 0, 0)
			if len(header) < 4 || len(header) > 6 || header[2] > 111 || header[2]%10 > 1 || header[2]/10%10 > 1 {
				return nil, in.errorf(`expected the METIS header "<vertices> <edges> [fmt [ncon]]", not %s`, excerpt(line))
			}
			claimed = header[1]
			layout = metisLayout{header[2] / 100, header[2] / 10 % 10 * max(header[3], 1), header[2]%10 == 1}
			b, err = newNumbered(in, header[0])
		case rows == b.n:
			err = in.errorf(`a METIS file of %d vertices has no further row; if it is an edge list, set format="edgelist"`, b.n)
		default:
			err = layout.readRow(b, int32(rows), line)
			rows++
		}
		if err != nil {
			return nil, err
		}
	}
	if b == nil {
		return nil, in.errorAt(0, "the METIS header is missing")
	}
	arcs := int64(len(b.ends) / 2)
	// Editors trim the blank lines of isolated vertices at the end, which loses no edge.
	if rows < b.n && (arcs != 2*claimed || layout.weights > 0) {
		return nil, in.errorAt(b.line, "the header promises %d vertices, but the file has %d: is it cut short?", b.n, rows)
	}
	g, err := b.build()
	if err != nil {
		return nil, err
	}
	if edges := g.M() + int64(g.Loops()); arcs != 2*claimed && (edges != claimed || arcs != 2*g.M()+int64(g.Loops())) {
		return nil, in.errorAt(b.line, "the header promises %d edges, each listed at both ends, but the rows have %d entries",
			claimed, arcs)
	}
	return g, nil
}

func (l metisLayout) readRow(b *numbered, v int32, line []byte) error {
	var text []byte
	for i := range l.sizes + l.weights {
		if text, line = word(line); len(text) == 0 {
			return b.in.errorf("the size or weight of vertex %d is missing", v+1)
		}
		if i == l.sizes {
			if err := b.weigh(v, text); err != nil {
				return err
			}
		}
	}
	for text, line = word(line); len(text) > 0; text, line = word(line) {
		u, err := b.vertex(text)
		if err == nil {
			err = b.ends.add(v, u)
		}
		if err != nil {
			return err
		}
		if l.edgeWeights {
			if text, line = word(line); len(text) == 0 {
				return b.in.errorf("the edge from %d to %d lacks its weight", v+1, u+1)
			}
		}
	}
	return nil
}

func writeMETIS(out *output) {
	weights := out.g.Attributes().Weights
	out.printf("%d %d", out.g.N(), out.edgeCount())
	if len(weights) > 0 {
		out.printf(" 10")
	}
	out.printf("\n")
	for v, row := range out.rows() {
		gap := ""
		if len(weights) > 0 {
			out.printf("%s", number(weights[v]))
			gap = " "
		}
		for _, u := range row {
			out.vertex(gap, u)
			gap = " "
		}
		out.printf("\n")
	}
}
