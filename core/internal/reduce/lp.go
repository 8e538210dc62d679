package reduce

import (
	"mincover/core/internal/csr"
	"mincover/core/internal/flow"
)

// The LP rule (Nemhauser and Trotter), which subsumes crowns.
//
// The smallest set that outweighs its neighbours by the most is independent and
// lies in a best set, so it is taken. When no such set is left, half the weight
// of each component solves its linear relaxation; a bipartite component attains
// that with either side, and one side is taken. There is nothing to undo.

// The flow may spend this many ticks for each vertex and arc of a large graph.
const lpEffort = 4

// promising reports whether the rule is worth its flow. On a large graph that takes
// an independent set not far from half the weight, which a greedy pass shows.
func (r *reducer) promising(small bool) bool {
	if small || !r.rules.has(LP) {
		return true
	}
	var gained, total int64
	r.mark(nil)
	for v := range int32(len(r.rows)) {
		if !r.alive(v) || r.m.Stopped() {
			continue
		}
		if total += r.weight(v); !r.marked(v) {
			gained += r.weight(v)
			for _, u := range r.row(v) {
				r.marks[u] = r.stamp
			}
		}
	}
	return float64(gained) > 0.36*float64(total)
}

func (r *reducer) lp() bool {
	if r.left == 0 {
		return false
	}
	g, ids, starts := r.extract()
	if g == nil {
		return false
	}
	double := flow.Bipartite{Off: g.Off, Adj: g.Adj, Right: g.N(), LeftW: g.W, RightW: g.W}
	sure, ok := new(flow.Solver).Surplus(&double, r.m, r.m.Ticks+lpEffort*int64(g.Size())+1<<25)
	if !ok {
		r.final = &Kernel{Graph: g, Starts: starts, ids: ids}
		return false
	}
	if len(sure) == 0 {
		sure = bipartiteSides(g, starts)
	}
	if len(sure) == 0 {
		r.final = &Kernel{Graph: g, Starts: starts, Halved: true, ids: ids}
	}
	for _, v := range sure {
		r.take(ids[v])
	}
	return len(sure) > 0
}

// bipartiteSides returns one side of each bipartite component. In breadth-first
// order every vertex but the first has its side before its turn comes.
func bipartiteSides(g *csr.Graph, starts []int32) (sides []int32) {
	side := make([]int8, g.N())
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
				sides = append(sides, v)
			}
		}
	}
	return sides
}
