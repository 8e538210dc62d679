// Package graph holds the solver's input: an immutable undirected graph in
// compressed sparse rows, which owns its arrays or borrows the caller's.
//
// Vertices are numbered from 0. A vertex may have a loop, which puts it in every
// cover. A Graph is safe for concurrent use.
package graph

import (
	"fmt"
	"math"
	"strconv"

	"mincover/core/internal/base/seal"
	"mincover/internal/system/memory"
)

// MaxVertices is the largest number of vertices that a Graph can have.
const MaxVertices = math.MaxInt32 - 1

// CSR is a matrix in compressed sparse rows: the entries of row v are
// indices[indptr[v]:indptr[v+1]]. Of each pair of fields, set one.
type CSR struct {
	Indptr32  []int32
	Indptr64  []int64
	Indices32 []int32
	Indices64 []int64
}

func (c *CSR) rows() int    { return len(c.Indptr32) + len(c.Indptr64) - 1 }
func (c *CSR) entries() int { return len(c.Indices32) + len(c.Indices64) }

func (c *CSR) offset(v int) int64 {
	if len(c.Indptr32) > 0 {
		return int64(c.Indptr32[v])
	}
	return c.Indptr64[v]
}

// Attributes is what a file or a caller knows about the vertices. Each list is
// nil or has one entry a vertex.
type Attributes struct {
	IDs     []int64  // integer labels
	Names   []string // text labels
	Weights []float64
}

// Graph is an undirected graph. Its rows are symmetric and hold no repeats.
type Graph struct {
	csr        CSR
	edges      int64
	loops      int
	hideLoops  bool // the diagonal entries of the rows do not count
	borrowed   bool
	attributes Attributes
	sealOfArrays
}

// sealOfArrays is set if they are borrowed.
type sealOfArrays = seal.Seal

// N returns the number of vertices.
func (g *Graph) N() int { return g.csr.rows() }

// M returns the number of edges between different vertices.
func (g *Graph) M() int64 { return g.edges }

// Loops returns the number of vertices that have a loop.
func (g *Graph) Loops() int { return g.loops }

// Borrowed reports whether g reads arrays that belong to the caller.
func (g *Graph) Borrowed() bool { return g.borrowed }

// CSR returns the arrays of g, which must not be changed. They still hold the
// loops that WithoutLoops hides.
func (g *Graph) CSR() CSR { return g.csr }

// AppendNeighbors appends the neighbours of v to list; v is one if it has a loop.
func (g *Graph) AppendNeighbors(list []int32, v int32) []int32 {
	first, end := g.csr.offset(int(v)), g.csr.offset(int(v)+1)
	skip := int32(-1)
	if g.hideLoops {
		skip = v
	}
	if len(g.csr.Indices64) > 0 {
		return appendExcept(list, g.csr.Indices64[first:end], skip)
	}
	if g.hideLoops {
		return appendExcept(list, g.csr.Indices32[first:end], skip)
	}
	return memory.Extend(list, g.csr.Indices32[first:end]...)
}

func appendExcept[I int32 | int64](list []int32, row []I, skip int32) []int32 {
	for _, u := range row {
		if int32(u) != skip {
			list = memory.Append(list, int32(u))
		}
	}
	return list
}

// WithoutLoops returns g less its loops. It copies nothing.
func (g *Graph) WithoutLoops() *Graph {
	h := *g
	h.hideLoops, h.loops = g.hideLoops || g.loops > 0, 0
	return &h
}

// Attributes returns the labels and weights of g, which must not be changed.
func (g *Graph) Attributes() Attributes { return g.attributes }

// WithAttributes returns g with other labels and weights. It copies nothing.
func (g *Graph) WithAttributes(a Attributes) (*Graph, error) {
	for _, list := range []struct {
		name   string
		length int
	}{{"ids", len(a.IDs)}, {"names", len(a.Names)}, {"weights", len(a.Weights)}} {
		if list.length != 0 && list.length != g.N() {
			return nil, fmt.Errorf("%d %s for %d vertices", list.length, list.name, g.N())
		}
	}
	h := *g
	h.attributes = a
	return &h, nil
}

// Label returns the name of v, or else its id, or else its number.
func (g *Graph) Label(v int32) string {
	switch a := g.attributes; {
	case len(a.Names) > 0:
		return a.Names[v]
	case len(a.IDs) > 0:
		return strconv.FormatInt(a.IDs[v], 10)
	}
	return strconv.Itoa(int(v))
}

func (g *Graph) String() string { return fmt.Sprintf("Graph(n=%d, m=%d)", g.N(), g.M()) }
