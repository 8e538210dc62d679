package files

import (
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

// metisFields is the most numbers that a header has.
const metisFields = 4

// layoutOf returns what a header says of the rows, and whether it is one.
func layoutOf(header []int64) (l metisLayout, ok bool) {
	if len(header) < 2 || len(header) > metisFields {
		return l, false
	}
	optional := memory.Extend(memory.Clone(header[2:]), 0, 0)
	format, weightsEach := optional[0], max(optional[1], 1)
	sizes, weights, edgeWeights := format/100, format/10%10, format%10
	return metisLayout{sizes, weights * weightsEach, edgeWeights == 1}, max(sizes, weights, edgeWeights) <= 1
}

func readMETIS(in *input) *graph.Graph {
	line, found := in.nextEntry(nil)
	header := naturals(words(start(line)))
	layout, isHeader := layoutOf(header)
	if !found {
		panic(table.Refusal("the METIS header is missing"))
	} else if !isHeader {
		panic(in.Errorf(`expected the METIS header "<vertices> <edges> [fmt [ncon]]", not %s`, cells.Excerpt(line)))
	}
	b, claimed := newNumbered(in, header[0]), header[1]
	var lines []int32 // of the rows
	for line, ok := in.Next(); ok; line, ok = in.Next() {
		switch first, _ := word(line); {
		case len(first) > 0 && (first[0] == '%' || first[0] == '#'):
		case int64(len(lines)) < b.n:
			layout.readRow(b, int32(len(lines)), line)
			lines = memory.Append(lines, int32(in.Line))
		case len(first) > 0:
			panic(in.Errorf("a METIS file of %d vertices has no further row", b.n).Or(table.AsEdges))
		}
	}
	arcs := int64(len(b.ends) / 2)
	// Editors trim the blank lines of isolated vertices at the end, which loses no edge.
	if arcs != 2*claimed || layout.weights > 0 {
		b.expect(b.n, int64(len(lines)), "vertices")
	}
	g := b.build()
	// Writers count a loop as one edge, as half of one, or not at all.
	symmetric := arcs == 2*g.M()+int64(g.Loops())
	counted := arcs == 2*claimed || symmetric && (claimed == g.M() || claimed == g.M()+int64(g.Loops()) || claimed == arcs/2)
	if v, u, found := oneWay(b.ends, symmetric); found {
		d := table.Refusal("vertex %d lists %d, but METIS lists each edge at both ends, and %[2]d does not list %[1]d", v+1, u+1).At(int(lines[v]))
		if !counted {
			panic(d)
		}
		in.tell(d.Or(table.AsEdges))
	} else if !counted {
		panic(table.Refusal("the header promises %d edges, each listed at both ends, but the rows have %d entries", claimed, arcs).At(b.line))
	}
	return g
}

// oneWay returns the first arc that lacks its mirror image, unless they are known to be symmetric.
func oneWay(ends []int32, symmetric bool) (tail, head int32, found bool) {
	const endBits = 32 // an arc is its two ends in one integer
	var arcs []int64
	for i := 0; i < len(ends) && !symmetric; i += 2 {
		arcs = memory.Append(arcs, int64(ends[i])<<endBits|int64(ends[i+1]))
	}
	slices.Sort(arcs)
	for _, arc := range arcs {
		if _, mirrored := slices.BinarySearch(arcs, arc&math.MaxUint32<<endBits|arc>>endBits); !mirrored {
			return int32(arc >> endBits), int32(arc), true
		}
	}
	return 0, 0, false
}

func (l metisLayout) readRow(b *numbered, v int32, line []byte) {
	var text []byte
	for i := range l.sizes + l.weights {
		if text, line = word(line); len(text) == 0 {
			panic(b.in.Errorf("the size or weight of vertex %d is missing", v+1))
		} else if i == l.sizes {
			b.weigh(v, text)
		}
	}
	for text, line = word(line); len(text) > 0; text, line = word(line) {
		u, _ := b.vertex(text)
		if b.ends.add(v, u); l.edgeWeights {
			if text, line = word(line); len(text) == 0 {
				panic(b.in.Errorf("the edge from %d to %d lacks its weight", v+1, u+1))
			}
		}
	}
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
		space := ""
		if len(weights) > 0 {
			out.printf("%s", number(weights[v]))
			space = " "
		}
		for _, u := range row {
			out.vertex(space, u)
			space = " "
		}
		out.printf("\n")
	}
}
