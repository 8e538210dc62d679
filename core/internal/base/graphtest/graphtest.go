// Package graphtest gives tests graphs whose optimum is known without the solver: small ones by
// brute force, and large ones by their construction (known.go).
package graphtest

import (
	"flag"
	"math"
	"math/bits"
	"os"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
)

// Main runs a package's tests with a fixed seed, unless -rapid.seed gives another.
func Main(m *testing.M, checks string) {
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": checks} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// Scaled takes how many examples of some kind a property test must meet. Under -short it draws a fifth as many in all.
func Scaled(examples int) int {
	if testing.Short() {
		return examples / 5
	}
	return examples
}

// FromEdges builds a graph; loops and repeats are skipped.
func FromEdges(n int, edges [][2]int32) *csr.Graph {
	ends := make([]int, n+2) // once the arcs are in place, the row of v ends at ends[v+1]
	for _, e := range edges {
		ends[e[0]+2]++
		ends[e[1]+2]++
	}
	for v := range n {
		ends[v+2] += ends[v+1]
	}
	arcs := make([]int32, 2*len(edges))
	for _, e := range edges {
		for i, v := range e {
			arcs[ends[v+1]] = e[1-i]
			ends[v+1]++
		}
	}
	g, lastRow := &csr.Graph{Off: make([]int64, 1, n+1), Adj: arcs[:0]}, slices.Repeat([]int32{-1}, n)
	for v := range int32(n) {
		for _, u := range arcs[ends[v]:ends[v+1]] {
			if u != v && lastRow[u] != v {
				lastRow[u], g.Adj = v, append(g.Adj, u)
			}
		}
		g.Off = append(g.Off, int64(len(g.Adj)))
	}
	g.Adj = slices.Clip(g.Adj)
	return g
}

// Random returns a graph of n vertices and up to m random edges.
func Random(n, m int, seed uint64) *csr.Graph {
	r := rng.New(seed)
	edges := make([][2]int32, m)
	for i := range edges {
		edges[i] = [2]int32{int32(r.Below(n)), int32(r.Below(n))}
	}
	return FromEdges(n, edges)
}

// Kings returns a square of the given side on which kings attack each other, with a
// fifth of the squares cut off and weights from 1 to 100.
func Kings(side int32, seed uint64) *csr.Graph {
	const cutOneIn, heaviest = 5, 100
	r := rng.New(seed)
	var edges [][2]int32
	var kept []int32
	for v := range side * side {
		for _, step := range [][2]int32{{1, 0}, {-1, 1}, {0, 1}, {1, 1}} {
			if x, y := v%side+step[0], v/side+step[1]; x >= 0 && x < side && y < side {
				edges = append(edges, [2]int32{v, y*side + x})
			}
		}
		if r.Below(cutOneIn) > 0 {
			kept = append(kept, v)
		}
	}
	g := FromEdges(int(side*side), edges).Induced(kept)
	for range kept {
		g.W = append(g.W, 1+int64(r.Below(heaviest)))
	}
	return g
}

// DrawMoment returns a number of looks at the meter for work.StopAfter: half the time no
// limit, and otherwise up to most, with every order of size as likely.
func DrawMoment(t *rapid.T, most int) int {
	r := rng.New(rapid.Uint64().Draw(t, "moment"))
	if r.Below(2) == 0 {
		return math.MaxInt
	}
	return int(math.Pow(float64(most), r.Float())) - 1
}

// Draw returns an unweighted graph of at most the given order, from sparse to
// dense. Some have planted twins, which chance alone seldom makes.
func Draw(t *rapid.T, most int) *csr.Graph {
	r := rng.New(rapid.Uint64().Draw(t, "graph"))
	n := 1 + r.Below(most)
	degree := oneOf(&r, 1, 2, 3, 3, 4, 4, 5, 6, 8, n/2, 2*n)
	const mostTwins, verticesPerTwin, twinDegree = 2, 8, 3
	twins := min(r.Below(mostTwins+1), n/verticesPerTwin)
	plain := n - 2*twins
	var edges [][2]int32
	for range plain * degree / 2 {
		edges = append(edges, [2]int32{int32(r.Below(plain)), int32(r.Below(plain))})
	}
	for v := int32(plain); v < int32(n); v += 2 {
		for range twinDegree {
			u := int32(r.Below(plain))
			edges = append(edges, [2]int32{v, u}, [2]int32{v + 1, u})
		}
	}
	return FromEdges(n, edges)
}

func oneOf(r *rng.Rand, choices ...int) int { return choices[r.Below(len(choices))] }

// DrawWeighted is Draw, with weights two times in three.
func DrawWeighted(t *rapid.T, most int) *csr.Graph {
	g := Draw(t, most)
	r := rng.New(rapid.Uint64().Draw(t, "weights"))
	heaviest := oneOf(&r, 0, 0, 2, 5, 200, 1<<50)
	if heaviest > 0 {
		g.W = make([]int64, g.N())
		for v := range g.W {
			g.W[v] = 1 + int64(r.Below(heaviest))
		}
	}
	return g
}

// DrawSet returns a random maximal independent set.
func DrawSet(t *rapid.T, g *csr.Graph) bitset.Set {
	r := rng.New(rapid.Uint64().Draw(t, "set"))
	return RandomSet(g, &r)
}

// Disguised returns g as a caller might hold it: in 64 bits, with shuffled rows, with loops, and with an absent vertex
// before each of its own, so that vertex v is 2v + 1. The absent vertices have edges too.
func Disguised(g *csr.Graph, r *rng.Rand) *csr.View {
	view := &csr.View{Off32: []int32{0}, Absent: bitset.New(2 * g.N()), Loops: true, Unsorted: true}
	for v := range int32(g.N()) {
		row := []int32{2 * v, 2*v + 1}
		for _, u := range g.Row(v) {
			row = append(row, 2*u+1)
		}
		r.Shuffle(row)
		view.Absent.Add(2 * v)
		view.Adj64 = append(view.Adj64, int64(2*v+1))
		view.Off32 = append(view.Off32, int32(len(view.Adj64)))
		for _, u := range row {
			view.Adj64 = append(view.Adj64, int64(u))
		}
		view.Off32 = append(view.Off32, int32(len(view.Adj64)))
		if g.W != nil {
			view.W = append(view.W, 0, g.W[v])
		}
	}
	return view
}

// RandomSet is DrawSet outside a property test.
func RandomSet(g *csr.Graph, r *rng.Rand) bitset.Set {
	order, set := bitset.Full(g.N()).Members(), bitset.New(g.N())
	r.Shuffle(order)
	for _, v := range order {
		if !g.Touches(v, set) {
			set.Add(v)
		}
	}
	return set
}

// Best returns the weight of a heaviest independent set of at most 64 vertices.
func Best(g *csr.Graph) int64 {
	weight, _ := bestSet(g)
	return weight
}

// bestSet also returns the members of that set, as bits.
func bestSet(g *csr.Graph) (weight int64, members uint64) {
	rows := make([]uint64, g.N())
	for v := range rows {
		for _, u := range g.Row(int32(v)) {
			rows[v] |= 1 << u
		}
	}
	var best func(left uint64) (int64, uint64)
	best = func(left uint64) (int64, uint64) {
		if left == 0 {
			return 0, 0
		}
		v := int32(bits.TrailingZeros64(left))
		left &= left - 1
		with, others := best(left &^ rows[v])
		with += g.Weight(v)
		if left&rows[v] != 0 {
			if without, members := best(left); without > with {
				return without, members
			}
		}
		return with, others | 1<<v
	}
	return best(1<<g.N() - 1)
}

// Weigh returns the weight of set, and fails the test if it is not independent.
func Weigh(t rapid.TB, g *csr.Graph, set bitset.Set) int64 {
	t.Helper()
	for v := range set.All() {
		if i := slices.IndexFunc(g.Row(v), set.Has); i >= 0 {
			t.Fatalf("the set holds both ends of the edge (%d, %d)", v, g.Row(v)[i])
		}
	}
	return g.WeightOf(set)
}

// CheckGraph fails the test unless g is all that a csr.Graph must be.
func CheckGraph(t rapid.TB, g *csr.Graph) {
	t.Helper()
	var edges [][2]int32
	spare := int64(csr.MaxTotal)
	for v := range int32(g.N()) {
		if spare -= g.Weight(v); g.Weight(v) <= 0 || spare < 0 {
			t.Fatalf("vertex %d weighs %d, which leaves %d of the largest total", v, g.Weight(v), spare)
		}
		for _, u := range g.Row(v) {
			edges = append(edges, [2]int32{v, u})
		}
	}
	simple, lastRow := FromEdges(g.N(), edges), slices.Repeat([]int32{-1}, g.N())
	for v := range int32(g.N()) {
		sound := g.Degree(v) == simple.Degree(v)
		for _, u := range g.Row(v) {
			sound = sound && u != v && lastRow[u] != v
			lastRow[u] = v
		}
		if !sound {
			t.Fatalf("the row of vertex %d has a loop or a repeat, or lacks an edge that another row has", v)
		}
	}
}
