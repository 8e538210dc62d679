package files

import (
	"bufio"
	"io"
	"math/bits"
	"slices"
	"strings"

	"mincover/core/graph"
	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// DIMACS and PACE: "c" comments, one line "p <kind> n m", then edges as "e u v",
// "a u v" or a bare "u v", and vertex weights as "n v w" or "v v w". Published
// files mix these freely, so one reader serves both formats.

// graphKinds may have a weight after the two vertices of a bare row. In any other kind that could be a third vertex.
var graphKinds = []string{"edge", "edges", "col", "clq", "graph", "td", "tw", "vc", "ds", "sp", "cep", "mat", "max", "min"}

// otherKinds share the line "p", but their rows are no edges, even those of two numbers.
var otherKinds = map[string]string{"cnf": "a formula", "wcnf": "a formula", "sat": "a formula", "hs": "a hypergraph", "htd": "a hypergraph"}

func readDIMACS(in *input) *graph.Graph {
	var b *numbered
	var claimed int64
	var kind string
	for line, ok := in.Next(); ok; line, ok = in.Next() {
		first, rest := word(line)
		if len(first) == 0 || strings.IndexByte("cC%#", first[0]) >= 0 {
			continue
		}
		switch tag := cells.Lower(first[0]); {
		case tag == 'p' && b == nil:
			b, claimed, kind = problem(in, start(line))
		case b == nil:
			panic(in.Errorf(`expected the line "p edge <vertices> <edges>", not %s`, cells.Excerpt(line)))
		case cells.IsDigit(first[0]):
			if b.edge(line); !slices.Contains(graphKinds, kind) && len(words(start(line))) > 2 {
				panic(in.Errorf(`"p %s" is no kind of graph that is known, and %s is no pair of vertices`, kind, cells.Excerpt(line)))
			}
		case len(first) == 1 && tag == 'n' && kind == "max": // the source or the sink of a flow
		case len(first) == 1 && (tag == 'e' || tag == 'a'):
			b.edge(rest)
		case len(first) == 1 && (tag == 'n' || tag == 'v'):
			b.weigh(b.vertex(rest))
		default:
			panic(in.Errorf("expected an edge or a vertex weight, not %s", cells.Excerpt(line)))
		}
	}
	if b == nil {
		panic(table.Refusal(`the line "p edge <vertices> <edges>" is missing`))
	}
	const tooManyForChance = 100
	found := int64(len(b.ends) / 2)
	if 2*found == claimed && found >= tooManyForChance { // as in the DSJC graphs
		in.tell(table.Warning("the header promises exactly twice the edges that follow, and is taken to count both directions"))
	} else if found != 2*claimed {
		b.expect(claimed, found, "edges")
	}
	g := b.build()
	if g.M() > claimed { // else each edge may have been listed both ways
		b.expect(claimed, found, "edges")
	}
	return g
}

// problem reads the line "p <kind> n m".
func problem(in *input, line string) (b *numbered, edges int64, kind string) {
	const sizeAt, length = 2, 4
	fields := words(strings.ToLower(line))
	if len(fields) < length || naturals(fields[sizeAt:length]) == nil {
		panic(in.Errorf(`expected "p edge <vertices> <edges>", not %s`, cells.Excerpt(line)))
	} else if what := otherKinds[fields[1]]; what != "" {
		panic(in.Errorf(`"p %s" begins %s, not a graph`, fields[1], what))
	}
	size := naturals(fields[sizeAt:length])
	return newNumbered(in, size[0]), size[1], fields[1]
}

// readBinaryDIMACS reads the length of a text preamble, the preamble, and then the
// lower triangle of the matrix: row v has v/8+1 bytes, most significant bit first.
func readBinaryDIMACS(in *input) *graph.Graph {
	const longestPreamble, byteBits = 1 << 20, 8
	r := bufio.NewReader(in.Raw)
	fill := func(buffer []byte) {
		_, err := io.ReadFull(r, buffer)
		table.Must(in.StreamError(err))
	}
	first, _ := r.ReadSlice('\n')
	length, ok := natural(strings.TrimSpace(string(first)))
	if !ok || length > longestPreamble {
		panic(table.Refusal("expected the length of the preamble, not %s", cells.Excerpt(first)).At(1))
	}
	preamble := memory.Make[byte](int(length))
	fill(preamble)
	_, line, found := strings.Cut("\n"+string(preamble), "\np")
	if !found {
		panic(table.Refusal(`the line "p edge <vertices> <edges>" is missing`))
	}
	b, _, _ := problem(in, "p"+strings.NewReplacer("\n", " ", "\r", " ").Replace(start([]byte(line))))
	var row []byte
	for v := int32(0); int64(v) < b.n && in.Ctx.Err() == nil; v++ {
		row = memory.Lengthen(row, int(v/byteBits)+1)
		fill(row)
		for i, c := range row {
			for ; c != 0; c &= c - 1 {
				if u := int32(byteBits*(i+1) - 1 - bits.TrailingZeros8(c)); u <= v {
					b.ends.add(v, u)
				}
			}
		}
	}
	return b.build()
}

func writeDIMACS(out *output) {
	out.printf("p edge %d %d\n", out.g.N(), out.edgeCount())
	for v, w := range out.g.Attributes().Weights {
		out.printf("n %d %s\n", v+1, number(w))
	}
	out.numberedEdges("e ")
}

func writePACE(out *output) {
	out.printf("p td %d %d\n", out.g.N(), out.edgeCount())
	out.numberedEdges("")
}
