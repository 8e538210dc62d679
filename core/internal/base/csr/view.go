package csr

import (
	"mincover/core/internal/base/bitset"
	"mincover/internal/system/memory"
	"mincover/internal/system/prefetch"
)

// View is a graph that is read where it lies, which may be in the caller's own arrays. Copying those takes as long as
// finding a good set does, so the first steps of a run work on a View.
//
// Its rows are symmetric and have no repeats. Unlike a Graph's, they may name the vertex itself and vertices that
// are absent, and whoever reads them must pass over those.
type View struct {
	// Of each pair of arrays, one is empty.
	Off32, Adj32 []int32
	Off64, Adj64 []int64

	W        []int64    // as in a Graph, for the vertices that are present
	Absent   bitset.Set // or nil
	Loops    bool       // some row names its own vertex
	Unsorted bool       // subgraphs must sort their rows, so that the caller's order changes no answer
}

// View returns a view of g.
func (g *Graph) View() *View { return &View{Off64: g.Off, Adj32: g.Adj, W: g.W} }

// N returns the number of vertices, with the absent ones.
func (g *View) N() int { return len(g.Off32) + len(g.Off64) - 1 }

// Size returns the ticks that one pass over the graph costs.
func (g *View) Size() int { return g.N() + int(g.offset(int32(g.N()))-g.offset(0)) }

func (g *View) offset(v int32) int64 {
	if len(g.Off32) > 0 {
		return int64(g.Off32[v])
	}
	return g.Off64[v]
}

// Degree returns the length of v's row.
func (g *View) Degree(v int32) int { return int(g.offset(v+1) - g.offset(v)) }

// Present returns a new set of the vertices that are not absent.
func (g *View) Present() bitset.Set {
	if g.Absent == nil {
		return bitset.Full(g.N())
	}
	return g.Absent.Complement(g.N())
}

// Row returns the row of v, which must not be changed. If it is not stored in 32 bits it is put in the buffer.
func (g *View) Row(v int32, buffer *[]int32) []int32 {
	first, end := g.offset(v), g.offset(v+1)
	if len(g.Adj64) == 0 {
		return g.Adj32[first:end]
	}
	wide := g.Adj64[first:end]
	*buffer = memory.Grow((*buffer)[:0], len(wide))
	row := (*buffer)[:len(wide)]
	for i, u := range wide {
		row[i] = int32(u)
	}
	return row
}

// Fetch asks the processor for the start of v's row.
func (g *View) Fetch(v int32) {
	if first, end := g.offset(v), g.offset(v+1); len(g.Adj64) == 0 {
		prefetch.Start(g.Adj32[first:end])
	} else {
		prefetch.Start(g.Adj64[first:end])
	}
}

// FetchAhead is for a loop that reads the rows of many vertices in ascending order, and has come to vertices[i].
func (g *View) FetchAhead(vertices []int32, i int) {
	// Where the rows follow closely, the processor fetches them by itself.
	if i+fetchStep < len(vertices) && g.offset(vertices[i+fetchStep])-g.offset(vertices[i]) > fetchStep*fetchStep {
		g.Fetch(vertices[i+fetchStep])
	}
}

// Weight returns the weight of v.
func (g *View) Weight(v int32) int64 {
	if g.W == nil {
		return 1
	}
	return g.W[v]
}

// WeightOf returns the weight of a set.
func (g *View) WeightOf(s bitset.Set) int64 { return (&Graph{W: g.W}).WeightOf(s) }
