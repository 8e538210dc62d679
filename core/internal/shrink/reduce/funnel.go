package reduce

import "mincover/internal/system/memory"

// Funnels (Xiao and Nagamochi), without weights.
//
// If the neighbours of v other than u form a clique, some best set holds v or u.
// Remove both and their common neighbours, and join each other neighbour of v to
// each other neighbour of u: one side then always stays out of the set. On
// lifting, v joins unless one of its clique did, and otherwise u does.
//
// The rule trades two vertices for new edges, so it runs only where they are no more
// than it removes. Allowing more shrinks kernels further, but tangles their cliques,
// and with them the bounds.

const funnelDegree = 8

func (r *reducer) funnel(v int32) bool {
	if r.w != nil || r.deg[v] < 3 || r.deg[v] > funnelDegree {
		return false
	}
	row := r.row(v)
	u, other := r.nonEdge(row, -1)
	if u < 0 {
		r.reportSimplicial(v)
		return r.take(v)
	}
	if a, _ := r.nonEdge(row, u); a >= 0 {
		u = other
		a, _ = r.nonEdge(row, u)
		if a >= 0 {
			return false
		}
	}
	var buffers [2][funnelDegree]int32
	own, common := buffers[0][:0], buffers[1][:0]
	for _, x := range row {
		if x != u && r.adjacent(x, u) {
			common = memory.Append(common, x)
		} else if x != u {
			own = memory.Append(own, x)
		}
	}
	far := int(r.deg[u]) - 1 - len(common)
	if len(own)*far-len(own)-far > 0 || len(own) > 0 && !r.mayCopy(u) {
		return false
	}
	r.reportFunnel(v, u, own, common)
	r.gained++
	r.log.unless(u, v)
	r.log.unless(v, own...)
	for _, x := range memory.Append(common, v) {
		r.drop(x)
	}
	beyond := memory.Clone(r.row(u))
	r.drop(u)
	for _, x := range own {
		r.inherit(x, beyond)
	}
	return true
}
