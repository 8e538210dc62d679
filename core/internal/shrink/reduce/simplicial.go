package reduce

// Simplicial vertices.
//
// If the neighbours of v form a clique, a maximal set holds exactly one of v and
// them. So w(v) is certain: count it, and charge it to each neighbour. Those no
// heavier than v are dropped. On lifting, v joins unless a neighbour is in the set.

// Testing a larger neighbourhood pair by pair costs more than it finds.
const simplicialDegree = 32

func (r *reducer) simplicial(v int32) bool {
	if r.deg[v] > simplicialDegree {
		return false
	}
	a, _ := r.nonEdge(r.row(v), -1)
	return a < 0 && r.removeSimplicial(v)
}

func (r *reducer) removeSimplicial(v int32) bool {
	r.reportSimplicial(v)
	if r.w == nil {
		return r.take(v)
	}
	row := r.row(v)
	r.drop(v)
	r.gained += r.w[v]
	r.log.unless(v, row...)
	for _, u := range row {
		r.w[u] -= r.w[v]
		if r.w[u] <= 0 {
			r.drop(u)
		}
	}
	return true
}
