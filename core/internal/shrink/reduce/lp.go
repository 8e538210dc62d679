package reduce

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/flow"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// The LP rule (Nemhauser and Trotter), which subsumes crowns.
//
// The smallest set that outweighs its neighbours by the most is independent and
// lies in a best set, so it is taken. When no such set is left, half the weight
// of each component solves its linear relaxation; a bipartite component attains
// that with either side, and one side is taken. There is nothing to undo.

// The flow may spend this many ticks for each vertex and arc of a large graph.
const lpEffort = 4

// promising reports whether the rule is worth its flow on a graph in breadth-first order. That takes an
// independent set not far from half the weight, which a greedy pass shows. On a very large graph
// the flow ends within its effort only where the set is nearer still.
func promising(g *csr.Graph, m *work.Meter) bool {
	blocked, gained, least := bitset.New(g.N()), int64(0), 0.36
	if g.N() > sampleFrom {
		least = 0.42
	}
	for v := int32(0); int(v) < g.N() && !m.Stopped(); v++ {
		if !blocked.Has(v) {
			gained += g.Weight(v)
			blocked.AddEach(g.Row(v))
		}
	}
	m.Add(g.Size() / 2)
	return float64(gained) > least*float64(g.Total())
}

// lp applies the rule: always to a small graph, and to others if that is promising.
func (r *reducer) lp(small bool) bool {
	if r.left == 0 {
		return false
	}
	g, ids, starts := r.extract()
	if g == nil {
		return false
	}
	r.final = &Kernel{Graph: g, Starts: starts, ids: ids}
	if !small && !promising(g, r.m) {
		return false
	}
	double := flow.Bipartite{Off: g.Off, Adj: g.Adj, Right: g.N(), LeftW: g.W, RightW: g.W}
	var solver flow.Solver
	sure, ok := solver.Surplus(&double, r.m, r.m.Ticks+lpEffort*int64(g.Size())+1<<25)
	if !ok {
		return false
	}
	if len(sure) == 0 {
		sure = bipartiteSides(g, starts)
	}
	if len(sure) == 0 {
		r.final.Halved = true
		return false
	}
	r.final = nil
	r.reportFlow(&solver, &double, sure, ids)
	for _, v := range sure {
		r.take(ids[v])
	}
	return true
}

// bipartiteSides returns one side of each bipartite component. In breadth-first
// order every vertex but the first has its side before its turn comes.
func bipartiteSides(g *csr.Graph, starts []int32) (sides []int32) {
	side := memory.Make[int8](g.N())
components:
	for c, first := range starts[:len(starts)-1] {
		side[first] = 1
		for v := first; v < starts[c+1]; v++ {
			for _, u := range g.Row(v) {
				if side[u] == side[v] {
					continue components
				}
				side[u] = -side[v]
			}
		}
		for v := first; v < starts[c+1]; v++ {
			if side[v] == 1 {
				sides = memory.Append(sides, v)
			}
		}
	}
	return sides
}
