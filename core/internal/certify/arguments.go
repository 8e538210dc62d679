package certify

import (
	"math"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/flow"
	"mincover/core/internal/base/proof"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
	"mincover/core/internal/prove/certificate"
	"mincover/core/internal/prove/exact"
	"mincover/internal/system/memory"
)

// argument is a bound on the sets of a graph, with a way to tell why it holds.
// Finding one is far cheaper than writing it down, so only the best is told.
type argument struct {
	limit int64
	// tell adds the bound to the open sum. It reports false, and may leave sums open, if m stops.
	tell func(part *certificate.Part, m *work.Meter) bool
}

// byCover is the argument of a cover by whole cliques, each of which counts its heaviest vertex. of gives the clique of each vertex.
func byCover(g *csr.Graph, of []int32) argument {
	heaviest, limit := memory.Make[int64](g.N()+1), int64(0)
	for v, clique := range of {
		more := max(g.Weight(int32(v))-heaviest[clique], 0)
		heaviest[clique] += more
		limit += more
	}
	return argument{limit, func(part *certificate.Part, _ *work.Meter) bool {
		members := memory.Make[[]int32](g.N() + 1)
		for v, clique := range of {
			memory.Push(&members[clique], int32(v))
			part.Refund(int32(v), heaviest[clique]-g.Weight(int32(v)))
		}
		for clique, list := range members {
			part.Clique(list, heaviest[clique])
		}
		return true
	}}
}

// byRows is the argument of the linear program. A row that is no clique has a few vertices, and a search proves its rank.
func byRows(priced *bound.PricedRows) argument {
	return argument{priced.Bound, func(part *certificate.Part, m *work.Meter) bool {
		part.Open()
		for _, row := range priced.Rows {
			if m.Stopped() {
				return false
			}
			if row.Rank == 1 {
				part.Clique(row.Members, row.Price)
				continue
			}
			explain := func(subgraph *csr.Graph, listener proof.Bounds) bool {
				return exact.Explain(subgraph, row.Rank, m, math.MaxInt64, listener)
			}
			if !part.Count(row.Members, row.Price, explain) {
				return false
			}
		}
		for v, rest := range priced.Rest {
			part.Clique([]int32{int32(v)}, max(rest, 0))
			part.Refund(int32(v), max(-rest, 0))
		}
		part.Close(1 << priced.Shift)
		return true
	}}
}

// byFlow is the argument of a largest flow in the double cover, which solves the LP of the edges. It reports false if that takes too long.
//
// The arcs count each vertex twice at most. Each component of those that carry something is halved
// by itself, so that an odd cycle rounds down.
func byFlow(g *csr.Graph, m *work.Meter) (argument, bool) {
	var solver flow.Solver
	double := flow.Bipartite{Off: g.Off, Adj: g.Adj, Right: g.N(), LeftW: g.W, RightW: g.W}
	_, ended := solver.Surplus(&double, m, m.Ticks+flowEffort*int64(g.Size())+leastFlowTicks)
	if !ended {
		return argument{}, false
	}
	type arc struct {
		to      int32
		carried int64
	}
	arcs, unused := memory.Make[[]arc](g.N()), memory.Make[int64](g.N())
	for v := range int32(g.N()) {
		unused[v] += 2 * g.Weight(v)
		for i, u := range g.Row(v) {
			if carried := solver.Carried(&double, v, i); carried > 0 {
				memory.Push(&arcs[v], arc{u, carried})
				memory.Push(&arcs[u], arc{v, 0}) // only to find the components by
				unused[v] -= carried
				unused[u] -= carried
			}
		}
	}
	var components [][]int32
	seen, limit := memory.Make[bool](g.N()), int64(0)
	for root := range int32(g.N()) {
		if seen[root] {
			continue
		}
		seen[root] = true
		component, twice := []int32{root}, int64(0)
		for i := 0; i < len(component); i++ {
			twice += unused[component[i]]
			for _, a := range arcs[component[i]] {
				twice += a.carried
				if !seen[a.to] {
					seen[a.to] = true
					component = memory.Append(component, a.to)
				}
			}
		}
		components = memory.Append(components, component)
		limit += twice / 2
	}
	return argument{limit, func(part *certificate.Part, _ *work.Meter) bool {
		for _, component := range components {
			part.Open()
			for _, v := range component {
				part.Clique([]int32{v}, unused[v])
				for _, a := range arcs[v] {
					part.Clique([]int32{v, a.to}, a.carried)
				}
			}
			part.Close(2)
		}
		return true
	}}, true
}
