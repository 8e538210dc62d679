// Package csr is the graph that the techniques work on: simple, with 32-bit
// ids and positive integer weights.
//
// Most techniques speak of the independent set, the cover's complement.
package csr

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
	"mincover/internal/system/prefetch"
)

// Graph is symmetric and has no loop and no repeated edge. Rows may be unsorted.
type Graph struct {
	Off []int64 // the neighbours of v are Adj[Off[v]:Off[v+1]]
	Adj []int32
	W   []int64 // positive, with a sum of at most MaxTotal; nil when all are 1
}

// MaxTotal limits the sum of the weights, so that twice the sum cannot overflow.
const (
	MaxTotal  = 1 << TotalBits
	TotalBits = 61
)

// N returns the number of vertices.
func (g *Graph) N() int { return len(g.Off) - 1 }

// Arcs returns twice the number of edges.
func (g *Graph) Arcs() int { return int(g.Off[g.N()] - g.Off[0]) }

// Size returns the ticks that one pass over the graph costs.
func (g *Graph) Size() int { return g.N() + g.Arcs() }

// RowTicks is the cost of fetching a row, beside a tick for each of its entries.
const RowTicks = 16

// Row returns the neighbours of v.
func (g *Graph) Row(v int32) []int32 { return g.Adj[g.Off[v]:g.Off[v+1]] }

// FetchAhead is for a loop that reads the rows of many vertices and has come to vertices[i].
// It asks the processor for the rows that follow.
func (g *Graph) FetchAhead(vertices []int32, i int) {
	if i%fetchStep == 0 {
		g.fetchAhead(vertices[i:])
	}
}

const fetchStep = 16

func (g *Graph) fetchAhead(vertices []int32) {
	if len(vertices) >= 3*fetchStep {
		prefetch.Items(g.Off, vertices[2*fetchStep:3*fetchStep])
		prefetch.Rows(g.Off, g.Adj, vertices[fetchStep:2*fetchStep])
	}
}

// Degree returns the number of neighbours of v.
func (g *Graph) Degree(v int32) int { return int(g.Off[v+1] - g.Off[v]) }

// MaxDegree returns the largest degree.
func (g *Graph) MaxDegree() (most int) {
	for v := range int32(g.N()) {
		most = max(most, g.Degree(v))
	}
	return most
}

// Weight returns the weight of v.
func (g *Graph) Weight(v int32) int64 {
	if g.W == nil {
		return 1
	}
	return g.W[v]
}

// Total returns the weight of all vertices.
func (g *Graph) Total() (sum int64) {
	if g.W == nil {
		return int64(g.N())
	}
	for _, w := range g.W {
		sum += w
	}
	return sum
}

// WeightOf returns the weight of a set.
func (g *Graph) WeightOf(s bitset.Set) (sum int64) {
	if g.W == nil {
		return int64(s.Count())
	}
	for v := range s.All() {
		sum += g.W[v]
	}
	return sum
}

// Touches reports whether v has a neighbour in s.
func (g *Graph) Touches(v int32, s bitset.Set) bool {
	for _, u := range g.Row(v) {
		if s.Has(u) {
			return true
		}
	}
	return false
}

// Extend adds vertices to the independent set s until it is maximal.
func (g *Graph) Extend(s bitset.Set) {
	for v := range int32(g.N()) {
		if !s.Has(v) && !g.Touches(v, s) {
			s.Add(v)
		}
	}
}

// Clone returns a copy that shares nothing with g.
func (g *Graph) Clone() *Graph {
	c := &Graph{Off: memory.Clone(g.Off), Adj: memory.Clone(g.Adj[g.Off[0]:g.Off[g.N()]]), W: memory.Clone(g.W)}
	for i := range c.Off {
		c.Off[i] -= g.Off[0]
	}
	return c
}

// Induced returns the subgraph on the given vertices; its vertex i is vertices[i].
func (g *Graph) Induced(vertices []int32) *Graph {
	rank := memory.Make[int32](g.N()) // 1 + the new id, or 0
	arcs := 0
	for i, v := range vertices {
		rank[v] = int32(i) + 1
		arcs += g.Degree(v)
	}
	sub := &Graph{Off: memory.Make[int64](len(vertices) + 1)}
	adj, end := memory.Make[int32](arcs+1), 0
	for i, v := range vertices {
		for _, u := range g.Row(v) {
			id := rank[u] - 1
			adj[end] = id
			end += int(^id>>31) & 1
		}
		sub.Off[i+1] = int64(end)
	}
	sub.Adj = adj[:end]
	if g.W != nil {
		sub.W = memory.Make[int64](len(vertices))
		for i, v := range vertices {
			sub.W[i] = g.W[v]
		}
	}
	return sub
}

// Complement returns the graph of the edges that g lacks, or nil if m stops.
func (g *Graph) Complement(m *work.Meter) *Graph {
	n := g.N()
	c := &Graph{Off: memory.Make[int64](n + 1), Adj: memory.Empty[int32](n*(n-1) - g.Arcs()), W: memory.Clone(g.W)}
	all, row := bitset.Full(n), bitset.New(n)
	for v := range int32(n) {
		if m.Stopped() {
			return nil
		}
		clear(row)
		row.Add(v)
		row.AddEach(g.Row(v))
		c.Adj = bitset.AppendDifference(c.Adj, all, row)
		c.Off[v+1] = int64(len(c.Adj))
	}
	return c
}
