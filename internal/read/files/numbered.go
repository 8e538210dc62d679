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

// scoreList is a growing list of scores, which goes side by side with a list of endpoints.
type scoreList []float64

func (s *scoreList) add(scores ...float64) { *s = memory.Extend(doubled(*s, len(scores)), scores...) }

// numbered gathers a graph whose header gives its order, and whose vertices are 1 to n.
type numbered struct {
	in      *input
	n       int64
	line    int // of the header
	ends    endpoints
	weighed []int32 // the vertices that have a weight, in the order of weights
	weights []float64
}

func newNumbered(in *input, n int64) *numbered {
	if n > graph.MaxVertices {
		panic(in.Errorf("%d vertices are more than the limit of %d", n, graph.MaxVertices))
	}
	return &numbered{in: in, n: n, line: in.Line}
}

// vertex parses the first word of a text as the number of a vertex, and returns that less 1.
func (b *numbered) vertex(text []byte) (v int32, rest []byte) {
	text, rest = word(text)
	number, ok := natural(text)
	switch {
	case len(text) == 0:
		panic(b.in.Errorf("a vertex number is missing"))
	case !ok:
		panic(b.in.Errorf("%s is not a vertex number from 1 to %d", cells.Excerpt(text), b.n))
	case number < 1 || number > b.n:
		panic(b.in.Errorf("vertex %d is out of range: the header allows 1 to %d", number, b.n))
	}
	return int32(number - 1), rest
}

// edge adds the edge that the first two words of text give.
func (b *numbered) edge(text []byte) {
	u, rest := b.vertex(text)
	v, _ := b.vertex(rest)
	b.ends.add(u, v)
}

// weigh gives a vertex the weight in the first word of a text.
func (b *numbered) weigh(v int32, text []byte) {
	const spareRepeats = 1024
	text, _ = word(text[:min(len(text), cells.MaxQuoted)])
	w, err := strconv.ParseFloat(string(text), 64)
	whole, wholeErr := strconv.ParseInt(string(text), 10, 64)
	switch {
	case int64(len(b.weights)) > 2*b.n+spareRepeats:
		panic(b.in.Errorf("there are far more weights than the %d vertices", b.n))
	case err != nil || math.IsNaN(w) || math.IsInf(w, 0):
		panic(b.in.Errorf("the weight of vertex %d must be a finite number, not %s", v+1, cells.Excerpt(text)))
	case wholeErr == nil && max(whole, -whole) > table.MaxExactInteger:
		panic(b.in.Errorf("the weight of vertex %d is an integer above the limit of 2^53", v+1))
	}
	b.weighed, b.weights = memory.Append(b.weighed, v), memory.Append(b.weights, w)
}

// expect refuses a file that has another number of entries than its header claims.
func (b *numbered) expect(claimed, found int64, what string) {
	if found < claimed {
		panic(table.Refusal("the header promises %d %s, but the file has %d: is it cut short?", claimed, what, found).At(b.line))
	} else if found > claimed {
		panic(table.Refusal("the header promises %d %s, but the file has %d", claimed, what, found).At(b.line))
	}
}

// build returns the graph. Vertices without a weight, beside some that have one, weigh 1.
func (b *numbered) build() *graph.Graph {
	if b.n > maxUnmentioned+int64(len(b.ends)+len(b.weighed)) {
		panic(table.Refusal("the header claims %d vertices for %d edges; the limit is %d isolated vertices", b.n, len(b.ends)/2, maxUnmentioned).At(b.line))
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
	return must(must(graph.FromEdges(b.in.Ctx, int(b.n), b.ends)).WithAttributes(a))
}

func must[T any](value T, err error) T {
	table.Must(err)
	return value
}
