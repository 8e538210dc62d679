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

func readDIMACS(in *input) (*graph.Graph, error) {
	var b *numbered
	var claimed int64
	var kind string
	var isGraphKind bool
	for line, ok := in.Next(); ok; line, ok = in.Next() {
		first, rest := word(line)
		if len(first) == 0 || beginsDIMACSComment(first[0]) {
			continue
		}
		var err error
		switch tag := cells.Lower(first[0]); {
		case tag == 'p' && b == nil:
			name, _ := word(rest)
			kind = strings.ToLower(start(name))
			isGraphKind = slices.Contains(graphKinds, kind)
			b, claimed, err = problem(in, start(line))
		case b == nil:
			err = in.Errorf(`expected the line "p edge <vertices> <edges>", not %s`, cells.Excerpt(line))
		case first[0] >= '0' && first[0] <= '9':
			err = b.edge(line)
			if err == nil && !isGraphKind && len(words(start(line))) > 2 {
				err = in.Errorf(`"p %s" is no kind of graph that is known, and %s is no pair of vertices`, kind, cells.Excerpt(line))
			}
		case len(first) == 1 && tag == 'n' && kind == "max": // the source or the sink of a flow
		case len(first) == 1 && (tag == 'e' || tag == 'a'):
			err = b.edge(rest)
		case len(first) == 1 && (tag == 'n' || tag == 'v'):
			err = dimacsWeight(b, rest)
		default:
			err = in.Errorf("expected an edge or a vertex weight, not %s", cells.Excerpt(line))
		}
		if err != nil {
			return nil, err
		}
	}
	if b == nil {
		return nil, in.ErrorAt(0, `the line "p edge <vertices> <edges>" is missing`)
	}
	found := int64(len(b.ends) / 2)
	mismatch := b.expect(claimed, found, "edges")
	const tooManyForChance = 100
	if mismatch != nil && 2*found == claimed && found >= tooManyForChance { // as in the DSJC graphs
		in.tell(table.Warning("the header promises exactly twice the edges that follow, and is taken to count both directions"))
		mismatch = nil
	}
	if mismatch != nil && found != 2*claimed {
		return nil, mismatch
	}
	g, err := b.build()
	if err == nil && mismatch != nil && g.M() > claimed { // else each edge was listed both ways
		return nil, mismatch
	}
	return g, err
}

func beginsDIMACSComment(c byte) bool { return cells.Lower(c) == 'c' || c == '%' || c == '#' }

// problem reads the line "p <kind> n m".
func problem(in *input, line string) (b *numbered, edges int64, err error) {
	const sizeAt, length = 2, 4
	fields := words(line)
	if len(fields) < length || naturals(fields[sizeAt:length]) == nil {
		return nil, 0, in.Errorf(`expected "p edge <vertices> <edges>", not %s`, cells.Excerpt(line))
	}
	if what := otherKinds[strings.ToLower(fields[1])]; what != "" {
		return nil, 0, in.Errorf(`"p %s" begins %s, not a graph`, fields[1], what)
	}
	size := naturals(fields[sizeAt:length])
	b, err = newNumbered(in, size[0])
	return b, size[1], err
}

func dimacsWeight(b *numbered, text []byte) error {
	id, rest := word(text)
	v, err := b.vertex(id)
	if err != nil {
		return err
	}
	weight, _ := word(rest)
	return b.weigh(v, weight)
}

// readBinaryDIMACS reads the length of a text preamble, the preamble, and then the
// lower triangle of the matrix: row v has v/8+1 bytes, most significant bit first.
func readBinaryDIMACS(in *input) (*graph.Graph, error) {
	const longestPreamble, byteBits = 1 << 20, 8
	r := bufio.NewReader(in.Raw)
	first, _ := r.ReadSlice('\n')
	length, ok := natural(strings.TrimSpace(string(first)))
	if !ok || length > longestPreamble {
		return nil, in.ErrorAt(1, "expected the length of the preamble, not %s", cells.Excerpt(first))
	}
	preamble := memory.Make[byte](int(length))
	if _, err := io.ReadFull(r, preamble); err != nil {
		return nil, in.StreamError(err)
	}
	_, line, found := strings.Cut("\n"+string(preamble), "\np")
	if !found {
		return nil, in.ErrorAt(0, `the line "p edge <vertices> <edges>" is missing`)
	}
	b, _, err := problem(in, "p"+strings.NewReplacer("\n", " ", "\r", " ").Replace(start([]byte(line))))
	if err != nil {
		return nil, err
	}
	var row []byte
	for v := int32(0); int64(v) < b.n && in.Ctx.Err() == nil; v++ {
		if v%byteBits == 0 {
			row = memory.Append(row, 0)
		}
		if _, err := io.ReadFull(r, row); err != nil {
			return nil, in.StreamError(err)
		}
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
