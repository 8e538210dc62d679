// Package gonumgraph converts between gonum's graphs and the solver's.
package gonumgraph

import (
	"context"
	"slices"

	gonum "gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/simple"

	"mincover/core"
	"mincover/core/graph"
	"mincover/internal/system/memory"
)

// From returns the graph of any gonum graph. Direction is ignored. Its vertices
// are the nodes in ascending order of ID, and carry those IDs as labels.
func From(ctx context.Context, g gonum.Graph) (_ *graph.Graph, err error) {
	defer memory.Catch(&err)
	var ids []int64
	for nodes := g.Nodes(); nodes.Next(); {
		ids = memory.Append(ids, nodes.Node().ID())
	}
	slices.Sort(ids)
	var ends []int32
	for v, id := range ids {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for next := g.From(id); next.Next(); {
			u, _ := slices.BinarySearch(ids, next.Node().ID())
			ends = memory.Extend(ends, int32(v), int32(u))
		}
	}
	built, err := graph.FromEdges(ctx, len(ids), ends)
	if err != nil {
		return nil, err
	}
	return built.WithAttributes(graph.Attributes{IDs: ids})
}

func id(g *graph.Graph, v int32) int64 {
	if ids := g.Attributes().IDs; len(ids) > 0 {
		return ids[v]
	}
	return int64(v)
}

// To returns g as a gonum graph, without its loops, which that type cannot hold.
// A node's ID is the vertex's integer label, or else its number.
func To(g *graph.Graph) *simple.UndirectedGraph {
	out := simple.NewUndirectedGraph()
	var row []int32
	for v := range int32(g.N()) {
		out.AddNode(simple.Node(id(g, v)))
		row = g.AppendNeighbors(row[:0], v)
		for _, u := range row {
			if u < v {
				out.SetEdge(simple.Edge{F: simple.Node(id(g, v)), T: simple.Node(id(g, u))})
			}
		}
	}
	return out
}

// Result is an answer with its vertices as the gonum graph's own nodes.
type Result struct {
	*core.Result
	Nodes []gonum.Node
}

// Solve is core.Solve for a gonum graph. Weights and vertices in opt go by
// position among the nodes in ascending order of ID.
func Solve(ctx context.Context, g gonum.Graph, opt core.Options) (_ *Result, err error) {
	defer memory.Catch(&err)
	converted, err := From(ctx, g)
	if err != nil {
		return nil, err
	}
	r, err := core.Solve(ctx, converted, opt)
	if err != nil {
		return nil, err
	}
	nodes := memory.Make[gonum.Node](r.Size())
	for i, v := range r.Vertices {
		nodes[i] = g.Node(id(converted, v))
	}
	return &Result{r, nodes}, nil
}
