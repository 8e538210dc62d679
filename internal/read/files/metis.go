package files

import (
	"cmp"
	"math"
	"slices"

	"mincover/core/graph"
	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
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
	var lines []int32 // of the rows
	for line, ok := in.Next(); ok; line, ok = in.Next() {
		first, _ := word(line)
		var err error
		switch {
		case len(first) > 0 && (first[0] == '%' || first[0] == '#'):
		case len(first) == 0 && (b == nil || rows == b.n):
		case b == nil:
			header := append(naturals(words(start(line))), 0, 0)
			if len(header) < 4 || len(header) > 6 || header[2] > 111 || header[2]%10 > 1 || header[2]/10%10 > 1 {
				return nil, in.Errorf(`expected the METIS header "<vertices> <edges> [fmt [ncon]]", not %s`, cells.Excerpt(line))
			}
			claimed = header[1]
			layout = metisLayout{header[2] / 100, header[2] / 10 % 10 * max(header[3], 1), header[2]%10 == 1}
			b, err = newNumbered(in, header[0])
		case rows == b.n:
			err = in.Errorf(`a METIS file of %d vertices has no further row; if it is an edge list, set format="edgelist"`, b.n)
		default:
			err = cmp.Or(layout.readRow(b, int32(rows), line), appendChecked(&lines, "reading the vertices", int32(in.Line)))
			rows++
		}
		if err != nil {
			return nil, err
		}
	}
	if b == nil {
		return nil, in.ErrorAt(0, "the METIS header is missing")
	}
	arcs := int64(len(b.ends) / 2)
	// Editors trim the blank lines of isolated vertices at the end, which loses no edge.
	if rows < b.n && (arcs != 2*claimed || layout.weights > 0) {
		return nil, in.ErrorAt(b.line, "the header promises %d vertices, but the file has %d: is it cut short?", b.n, rows)
	}
	g, err := b.build()
	if err != nil {
		return nil, err
	}
	// Writers count a loop as one edge, as half of one, or not at all.
	symmetric := arcs == 2*g.M()+int64(g.Loops())
	counted := arcs == 2*claimed || symmetric && (claimed == g.M() || claimed == g.M()+int64(g.Loops()) || claimed == arcs/2)
	if !symmetric {
		if v, u, found := oneWay(b.ends); found {
			err := in.ErrorAt(int(lines[v]), "vertex %d lists %d, but METIS lists each edge at both ends, and %[2]d does not list %[1]d", v+1, u+1)
			if !counted {
				return nil, err
			}
			in.tell(err.Or(table.AsEdges.To("if the file is an edge list")))
		}
	}
	if !counted {
		return nil, in.ErrorAt(b.line, "the header promises %d edges, each listed at both ends, but the rows have %d entries",
			claimed, arcs)
	}
	return g, nil
}

// oneWay returns the first arc that lacks its mirror image.
func oneWay(ends []int32) (tail, head int32, found bool) {
	if memory.Check("checking the rows", 4*int64(len(ends))) != nil {
		return 0, 0, false
	}
	arcs := make([]int64, len(ends)/2)
	for i := range arcs {
		arcs[i] = int64(ends[2*i])<<32 | int64(ends[2*i+1])
	}
	slices.Sort(arcs)
	for _, arc := range arcs {
		if _, mirrored := slices.BinarySearch(arcs, arc&0xffffffff<<32|arc>>32); !mirrored {
			return int32(arc >> 32), int32(arc), true
		}
	}
	return 0, 0, false
}

func (l metisLayout) readRow(b *numbered, v int32, line []byte) error {
	var text []byte
	for i := range l.sizes + l.weights {
		if text, line = word(line); len(text) == 0 {
			return b.in.Errorf("the size or weight of vertex %d is missing", v+1)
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
				return b.in.Errorf("the edge from %d to %d lacks its weight", v+1, u+1)
			}
		}
	}
	return nil
}

func writeMETIS(out *output) {
	weights := out.g.Attributes().Weights
	if v := slices.IndexFunc(weights, func(w float64) bool { return w < 0 || w != math.Trunc(w) }); v >= 0 {
		out.warn("METIS allows only whole weights from 0 up, and vertex %s weighs %s; mincover reads the file, but other programs may not",
			out.g.Label(int32(v)), number(weights[v]))
	}
	if out.g.Loops() > 0 {
		out.warn("METIS allows no loops, and the graph has %d; mincover reads the file, but other programs may not", out.g.Loops())
	}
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
