// Package graphtest draws small graphs for property tests and solves them by brute force.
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
	rows := make([][]int32, n)
	for _, e := range edges {
		if u, v := e[0], e[1]; u != v && !slices.Contains(rows[u], v) {
			rows[u], rows[v] = append(rows[u], v), append(rows[v], u)
		}
	}
	g := &csr.Graph{Off: []int64{0}}
	for _, row := range rows {
		g.Adj = append(g.Adj, row...)
		g.Off = append(g.Off, int64(len(g.Adj)))
	}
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
	rows := make([]uint64, g.N())
	for v := range rows {
		for _, u := range g.Row(int32(v)) {
			rows[v] |= 1 << u
		}
	}
	var best func(left uint64) int64
	best = func(left uint64) int64 {
		if left == 0 {
			return 0
		}
		v := int32(bits.TrailingZeros64(left))
		left &= left - 1
		with := g.Weight(v) + best(left&^rows[v])
		if left&rows[v] == 0 {
			return with
		}
		return max(with, best(left))
	}
	return best(1<<g.N() - 1)
}

// Weigh returns the weight of set, and fails the test if it is not independent.
func Weigh(t rapid.TB, g *csr.Graph, set bitset.Set) int64 {
	t.Helper()
	for v := range set.All() {
		if g.Touches(v, set) {
			t.Fatalf("vertex %d has a neighbour in the set %v", v, set.Members())
		}
	}
	return g.WeightOf(set)
}
