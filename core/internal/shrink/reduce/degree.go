package reduce

// Degrees 0, 1 and 2.
//
// A vertex of degree 0 or 1, or of degree 2 in a triangle, is simplicial: see
// that rule. Any other vertex v of degree 2 is folded (Chen, Kanj and Jia): some
// best set holds either v or both its neighbours, so the three become one
// vertex that stands for the pair, and v is in the set when that one is not.
//
// LinCom's quadrilateral, two vertices with the same two neighbours, needs no
// rule here: folding one leaves the other with degree 1.

func (r *reducer) lowDegree(v int32) bool {
	switch r.deg[v] {
	case 0:
		return r.try(Degree0, (*reducer).take, v)
	case 1:
		return r.try(Degree1, (*reducer).removeSimplicial, v)
	case 2:
		row := r.row(v)
		a, b := row[0], row[1]
		if r.deg[a] < r.deg[b] {
			a, b = b, a
		}
		betweenHubs := r.deg[b] > hubDegree
		if betweenHubs && !r.hubs.folds.pay(int64(r.deg[b])) {
			return false
		}
		if r.adjacent(a, b) {
			return r.try(Triangle, (*reducer).removeSimplicial, v)
		}
		if !betweenHubs && !r.mayJoin(a, b) {
			return false
		}
		return r.try(Fold, (*reducer).fold, v)
	}
	return false
}

func (r *reducer) fold(v int32) bool {
	a, b := r.rows[v][0], r.rows[v][1]
	if r.weight(a) > r.weight(b) {
		a, b = b, a
	}
	w := r.weight(v)
	switch {
	case w < r.weight(a):
		return false
	case w >= r.weight(a)+r.weight(b):
		r.reportHeavy(v)
		return r.take(v)
	case w < r.weight(b):
		// The lighter neighbour is worth having only beside the heavier, so it
		// takes on that one's conflicts; the heavier pays for displacing v.
		if !r.mayCopy(b) {
			return false
		}
		r.reportFold(v, a, b)
		r.drop(v)
		r.inherit(a, r.row(b))
		r.w[b] -= w
		r.log.unless(v, b)
		r.log.follow(b, a)
	default:
		if r.deg[a] < r.deg[b] {
			a, b = b, a
		}
		r.reportFold(v, a, b)
		r.drop(v)
		r.log.unless(v, a)
		r.merge(a, b)
		if r.w != nil {
			r.w[a] += r.w[b] - w
		}
	}
	r.gained += w
	return true
}
