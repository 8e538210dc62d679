package struction

import (
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
)

// Kernel is what is left of a graph, and the way back.
type Kernel struct {
	// Graph always has weights.
	Graph *csr.Graph
	// Gained plus the best set of Graph is the best set of the input.
	Gained int64
	// Names holds a different input vertex for each of Graph's: itself, or one that it replaced.
	Names []int32
	// Applied counts the structions and dropped vertices.
	Applied int

	ids          []int32
	log          []int32
	order, grown int // the vertices of the input, and all that ever were
}

// Kernel returns the graph as it stands. The Reducer must not run again.
func (r *Reducer) Kernel(m *work.Meter) *Kernel {
	k := &Kernel{Gained: r.gained, Applied: r.applied, log: r.log[:r.logged], order: r.order, grown: len(r.vertices)}
	rank := make([]int32, len(r.vertices))
	atHub := map[int32][]int32{} // a hub's own row is out of date, except for the other hubs in it
	for v, at := range r.vertices {
		if at.dead {
			continue
		}
		rank[v], k.ids, k.Names = int32(len(k.ids)), append(k.ids, int32(v)), append(k.Names, at.name)
		for _, u := range at.row {
			if r.vertices[u].hub {
				atHub[u] = append(atHub[u], int32(v))
			}
		}
	}
	g := &csr.Graph{Off: make([]int64, 1, r.living+1), Adj: make([]int32, 0, 2*r.edges), W: make([]int64, 0, r.living)}
	for _, v := range k.ids {
		row := r.vertices[v].row
		if r.vertices[v].hub {
			row = atHub[v]
		}
		for _, u := range row {
			g.Adj = append(g.Adj, rank[u])
		}
		g.Off, g.W = append(g.Off, int64(len(g.Adj))), append(g.W, r.vertices[v].weight)
	}
	m.Add(10*len(r.vertices) + 6*len(g.Adj))
	k.Graph = g
	return k
}

// Lift turns an independent set of the kernel into one of the input that is heavier by Gained.
func (k *Kernel) Lift(set bitset.Set) bitset.Set {
	all := bitset.New(k.grown)
	for v := range set.All() {
		all.Add(k.ids[v])
	}
	for log := k.log; len(log) > 0; {
		centre, length := log[len(log)-2], int(log[len(log)-1])
		start, chosen := len(log)-2-length, false
		for pair := range slices.Chunk(log[start:start+length], 2) {
			if all.Has(pair[0]) {
				all.Add(pair[1])
				chosen = true
			}
		}
		if !chosen {
			all.Add(centre)
		}
		log = log[:start]
	}
	return all.Below(k.order)
}
