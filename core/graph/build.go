package graph

import (
	"context"
	"fmt"
	"runtime"
	"slices"

	"mincover/core/internal/memory"
	"mincover/core/internal/work"
)

// FromEdges returns the graph on n vertices whose i-th edge joins ends[2i] and
// ends[2i+1]. Direction and repeats are ignored. Its rows are sorted, so the
// order of the edges makes no difference to any answer.
func FromEdges(ctx context.Context, n int, ends []int32) (*Graph, error) {
	if n < 0 || n > MaxVertices {
		return nil, fmt.Errorf("the number of vertices must be from 0 to %d, not %d", MaxVertices, n)
	}
	if len(ends)%2 != 0 {
		return nil, fmt.Errorf("the last of the %d endpoints has no partner", len(ends))
	}
	if err := memory.Check("building the graph", 12*int64(n)+4*int64(len(ends))); err != nil {
		return nil, err
	}
	m, release := work.Watch(ctx)
	defer release()

	off := memory.Make[int64](n+2, n+2)
	for i, v := range ends {
		if uint32(v) >= uint32(n) {
			return nil, fmt.Errorf("edge %d has the endpoint %d, out of range for %d vertices", i/2, v, n)
		}
		if m.Stopped() {
			return nil, ctx.Err()
		}
		off[int(v)+2]++
	}
	for v := range n {
		off[v+2] += off[v+1]
	}
	adj := memory.Make[int32](len(ends), len(ends))
	for i, v := range ends {
		if m.Stopped() {
			return nil, ctx.Err()
		}
		adj[off[v+1]] = ends[i^1]
		off[v+1]++
	}
	off = off[:n+1]

	const batch = 1 << 12
	distinct := make([]int32, n)
	work.NewTeam(runtime.GOMAXPROCS(0)).Each((n+batch-1)/batch, func(b int) {
		for v := b * batch; v < min(n, (b+1)*batch) && !m.Stopped(); v++ {
			row := adj[off[v]:off[v+1]]
			slices.Sort(row)
			distinct[v] = int32(len(slices.Compact(row)))
		}
	})
	if m.Stopped() {
		return nil, ctx.Err()
	}

	g, end := new(Graph), int64(0)
	for v, count := range distinct {
		row := adj[off[v] : off[v]+int64(count)]
		if _, loop := slices.BinarySearch(row, int32(v)); loop {
			g.loops++
		}
		off[v] = end
		end += int64(copy(adj[end:], row))
	}
	off[n] = end
	if adj = adj[:end]; len(adj) < cap(adj)*3/4 {
		adj = slices.Clone(adj)
	}
	g.csr, g.edges = CSR{Indptr64: off, Indices32: adj}, (end-int64(g.loops))/2
	return g, nil
}
