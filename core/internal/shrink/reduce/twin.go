package reduce

// Twins (Xiao and Nagamochi).
//
// Two vertices with the same neighbours are in a maximal set together or not at
// all. With weights they become one vertex. Without, twins of degree 3 are worth
// giving up only for all three neighbours: if two of those are adjacent the twins
// are taken, and otherwise the five fold into one vertex that stands for the three.

const (
	twinDegree = 8   // twins of higher degree are rare
	twinSearch = 256 // the longest row searched for a twin
)

func (r *reducer) twin(v int32) bool {
	const unweightedDegree = 3
	if r.deg[v] == 0 || r.deg[v] > twinDegree {
		return false
	}
	if r.w == nil && r.deg[v] != unweightedDegree {
		return false
	}
	row := r.row(v)
	u := r.findTwin(v, row)
	if u < 0 {
		return false
	}
	r.reportTwins(v, u)
	if r.w != nil {
		r.drop(u)
		r.w[v] += r.w[u]
		r.touch(v)
		r.log.follow(u, v)
		return true
	}
	a, b, c := row[0], row[1], row[2]
	if r.adjacent(a, b) || r.adjacent(a, c) || r.adjacent(b, c) {
		return r.take(v) && r.take(u)
	}
	r.drop(v)
	r.drop(u)
	r.gained += 2
	r.log.unless(v, a)
	r.log.unless(u, a)
	r.merge(a, b)
	r.merge(a, c)
	return true
}

func (r *reducer) findTwin(v int32, row []int32) int32 {
	via := row[0]
	for _, x := range row {
		if r.deg[x] < r.deg[via] {
			via = x
		}
	}
	if r.deg[via] > twinSearch {
		return -1
	}
	r.mark(row)
candidates:
	for _, u := range r.row(via) {
		if u == v || r.deg[u] != r.deg[v] {
			continue
		}
		for _, x := range r.row(u) {
			if !r.marked(x) {
				continue candidates
			}
		}
		return u
	}
	return -1
}
