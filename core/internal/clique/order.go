package clique

import (
	"slices"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// ordered is a graph renumbered in degeneracy order, in which each vertex has the
// least degree among itself and those after it. Rows hold only later neighbours,
// ascending, so none is longer than the degeneracy.
type ordered struct {
	csr.Graph
	ids []int32 // the input's number of each vertex
}

// order peels the graph by buckets of degree (Batagelj and Zaveršnik). It returns nil if m stops.
func order(g *csr.Graph, m *work.Meter) *ordered {
	n := g.N()
	degree, place, ids := memory.Make[int32](n), memory.Make[int32](n), memory.Make[int32](n)
	degrees := g.MaxDegree() + 1
	start := memory.Make[int32](degrees + 2) // after the counting sort, where each degree begins in ids
	for v := range int32(n) {
		degree[v] = int32(g.Degree(v))
		start[degree[v]+2]++
	}
	for d := 2; d < len(start); d++ {
		start[d] += start[d-1]
	}
	for v, d := range degree {
		place[v], ids[start[d+1]] = start[d+1], int32(v)
		start[d+1]++
	}
	for _, v := range ids {
		if m.Stopped() {
			return nil
		}
		for _, u := range g.Row(v) {
			if d := degree[u]; d > degree[v] {
				first := ids[start[d]]
				ids[place[u]], place[first] = first, place[u]
				ids[start[d]], place[u] = u, start[d]
				start[d]++
				degree[u]--
			}
		}
	}
	o := &ordered{csr.Graph{Off: memory.Empty[int64](n + 1)[:1], Adj: memory.Empty[int32](g.Arcs() / 2)}, ids}
	for i, v := range ids {
		if m.Stopped() {
			return nil
		}
		for _, u := range g.Row(v) {
			if place[u] > int32(i) {
				memory.Push(&o.Adj, place[u])
			}
		}
		slices.Sort(o.Adj[o.Off[i]:])
		memory.Push(&o.Off, int64(len(o.Adj)))
		if g.W != nil {
			memory.Push(&o.W, g.W[v])
		}
	}
	m.Add(orderTicks * g.Size())
	return o
}
