package core

import (
	"cmp"
	"slices"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/borrowed"
	"mincover/internal/system/memory"
)

// subgraph returns a fresh copy of the graph on the free vertices, with sorted
// rows. It returns nil, and no error, if m stops.
func (in *instance) subgraph(m *work.Meter) (*csr.Graph, error) {
	return in.subgraphOn(work.NewTeam(1), m)
}

// subgraphOn is subgraph with a team. While borrowed arrays are copied, a second thread checks them.
func (in *instance) subgraphOn(team *work.Team, m *work.Meter) (g *csr.Graph, err error) {
	if !in.g.Borrowed() && in.free == nil && in.g.Loops() == 0 {
		return in.copyWhole(team, m), nil
	} else if !in.g.Borrowed() {
		return in.copyFree(m), nil
	}
	var fault error
	team.Each(2, func(task int) {
		if task == 0 {
			err = borrowed.Check(m.Context(), in.g)
		} else {
			fault = work.Guard(func() error {
				g = in.copyFree(m)
				return nil
			})
		}
	})
	switch {
	case m.Context().Err() != nil:
		return nil, nil
	case err != nil || fault != nil:
		return nil, cmp.Or(err, fault)
	}
	return g, nil
}

// roomForArcs returns the array for a copy's rows. A second try takes that of the first, since under a cap
// the gap that it would leave in the heap may not be found whole again.
func (in *instance) roomForArcs(count int) []int32 {
	spare := in.spareArcs
	in.spareArcs = nil
	if cap(spare) < count {
		return memory.Scattered[int32](count, count)
	}
	return spare[:count]
}

// copyFree returns nil if m stops, or if the arrays have been changed to hold more than they did.
func (in *instance) copyFree(m *work.Meter) *csr.Graph {
	n, most := in.order(), 2*int(in.g.M())+1
	var rank []int32 // 1 + the number of a free vertex
	if in.free != nil {
		rank = memory.Make[int32](in.g.N())
		for i, v := range in.free {
			rank[v] = int32(i) + 1
		}
	}
	g := &csr.Graph{Off: memory.Scattered[int64](n+1, n+1), Adj: in.roomForArcs(most)[:0], W: memory.Clone(in.wholes)}
	for v := range int32(n) {
		if m.Stopped() || len(g.Adj) > most {
			return nil
		}
		first := len(g.Adj)
		g.Adj = in.g.AppendNeighbors(g.Adj, in.vertex(v))
		if rank != nil || in.g.Loops() > 0 {
			kept := g.Adj[:first]
			for _, u := range g.Adj[first:] {
				if rank != nil {
					u = rank[u] - 1
				}
				if u >= 0 && u != v {
					kept = append(kept, u) // fits
				}
			}
			g.Adj = kept
		}
		if row := g.Adj[first:]; in.g.Borrowed() && !slices.IsSorted(row) {
			slices.Sort(row)
		}
		g.Off[v+1] = int64(len(g.Adj))
	}
	return g
}

// copyWhole is copyFree on all threads, for a graph that owns its arrays and has only free vertices.
// Each piece is copied to where the input has it. Hidden loops leave holes, which are closed afterwards.
func (in *instance) copyWhole(team *work.Team, m *work.Meter) *csr.Graph {
	const pieceOrder = 1 << 14                 // the vertices that one task copies
	n, starts := in.g.N(), in.g.CSR().Indptr64 // a graph builds its own in this width
	g := &csr.Graph{Off: memory.Scattered[int64](n+1, n+1), Adj: in.roomForArcs(int(starts[n])), W: memory.Clone(in.wholes)}
	pieces := memory.Make[[]int32]((n + pieceOrder - 1) / pieceOrder)
	team.Metered(len(pieces), m, func(i int, m *work.Meter) {
		rows := g.Adj[starts[i*pieceOrder]:][:0]
		for v := i * pieceOrder; v < min((i+1)*pieceOrder, n) && !m.Stopped(); v++ {
			rows = in.g.AppendNeighbors(rows, int32(v))
			g.Off[v+1] = int64(len(rows))
		}
		pieces[i] = rows
	})
	if m.Stopped() {
		return nil
	}
	g.Adj = g.Adj[:0]
	for i, rows := range pieces {
		for v := i * pieceOrder; v < min((i+1)*pieceOrder, n); v++ {
			g.Off[v+1] += int64(len(g.Adj))
		}
		g.Adj = memory.Extend(g.Adj, rows...)
	}
	return g
}
