package files

import (
	"math"
	"strconv"

	"mincover/core/graph"
	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// A header may claim this many vertices beyond those that the body could mention.
const maxUnmentioned = 1 << 24

// endpoints is a growing list of edges, two entries each.
type endpoints []int32

func (e *endpoints) add(u, v int32) {
	if len(*e)+2 > cap(*e) {
		*e = doubled(*e, 2)
	}
	*e = append(*e, u, v) // fits
}

// doubled returns a list that grows with the file, with room for so many more items. It is copied less often than by append.
func doubled[T int32 | float64](list []T, more int) []T {
	if len(list)+more <= cap(list) {
		return list
	}
	const leastGrowth = 1024
	return memory.Extend(memory.Scattered[T](0, 2*len(list)+more+leastGrowth), list...)
}

// numbered gathers a graph whose header gives its order, and whose vertices are 1 to n.
type numbered struct {
	in      *input
	n       int64
	line    int // of the header
	ends    endpoints
	weighed []int32 // the vertices that have a weight, in the order of weights
	weights []float64
}

func newNumbered(in *input, n int64) (*numbered, error) {
	if n > graph.MaxVertices {
		return nil, in.Errorf("%d vertices are more than the limit of %d", n, graph.MaxVertices)
	}
	return &numbered{in: in, n: n, line: in.Line}, nil
}

// vertex parses a vertex number and returns it less 1.
func (b *numbered) vertex(text []byte) (int32, error) {
	v, ok := natural(text)
	switch {
	case len(text) == 0:
		return 0, b.in.Errorf("a vertex number is missing")
	case !ok:
		return 0, b.in.Errorf("%s is not a vertex number from 1 to %d", cells.Excerpt(text), b.n)
	case v < 1 || v > b.n:
		return 0, b.in.Errorf("vertex %d is out of range: the header allows 1 to %d", v, b.n)
	}
	return int32(v - 1), nil
}

// pair parses the first two words of text as vertices.
func (b *numbered) pair(text []byte) (u, v int32, rest []byte, err error) {
	first, rest := word(text)
	second, rest := word(rest)
	u, err = b.vertex(first)
	if err == nil {
		v, err = b.vertex(second)
	}
	return u, v, rest, err
}

// edge adds the edge that the first two words of text give.
func (b *numbered) edge(text []byte) error {
	u, v, _, err := b.pair(text)
	if err == nil {
		b.ends.add(u, v)
	}
	return err
}

func (b *numbered) weigh(v int32, text []byte) error {
	const spareRepeats = 1024
	if int64(len(b.weights)) > 2*b.n+spareRepeats {
		return b.in.Errorf("there are far more weights than the %d vertices", b.n)
	}
	text = text[:min(len(text), cells.MaxQuoted)]
	w, err := strconv.ParseFloat(string(text), 64)
	if err != nil || math.IsNaN(w) || math.IsInf(w, 0) {
		return b.in.Errorf("the weight of vertex %d must be a finite number, not %s", v+1, cells.Excerpt(text))
	}
	if whole, err := strconv.ParseInt(string(text), 10, 64); err == nil && max(whole, -whole) > table.MaxExactInteger {
		return b.in.Errorf("the weight of vertex %d is an integer above the limit of 2^53", v+1)
	}
	b.weighed, b.weights = memory.Append(b.weighed, v), memory.Append(b.weights, w)
	return nil
}

// expect compares the entries found with the header's claim.
func (b *numbered) expect(claimed, found int64, what string) error {
	if found < claimed {
		return b.in.ErrorAt(b.line, "the header promises %d %s, but the file has %d: is it cut short?", claimed, what, found)
	}
	if found > claimed {
		return b.in.ErrorAt(b.line, "the header promises %d %s, but the file has %d", claimed, what, found)
	}
	return nil
}

// build returns the graph. Vertices without a weight, beside some that have one, weigh 1.
func (b *numbered) build() (*graph.Graph, error) {
	if b.n > maxUnmentioned+int64(len(b.ends)+len(b.weighed)) {
		return nil, b.in.ErrorAt(b.line, "the header claims %d vertices for %d edges; the limit is %d isolated vertices",
			b.n, len(b.ends)/2, maxUnmentioned)
	}
	a := graph.Attributes{IDs: memory.Make[int64](int(b.n))}
	for v := range a.IDs {
		a.IDs[v] = int64(v) + 1
	}
	if len(b.weights) > 0 {
		a.Weights = memory.Repeat(float64(1), int(b.n))
		for i, v := range b.weighed {
			a.Weights[v] = b.weights[i]
		}
	}
	g, err := graph.FromEdges(b.in.Ctx, int(b.n), b.ends)
	if err != nil {
		return nil, err
	}
	return g.WithAttributes(a)
}
