package reduce

// Neighbourhood removal (Lamm, Schulz, Strash, Williger and Zhang).
//
// A vertex at least as heavy as all its neighbours together can replace them in
// any set, so it is taken. There is nothing to undo.

func (r *reducer) neighborhood(v int32) bool {
	if !r.mayScan(v) {
		r.putOff(v)
		return false
	}
	return r.takeIfHeavy(v)
}

func (r *reducer) takeIfHeavy(v int32) bool {
	spare := r.w[v]
	r.scan(v, false, func(u int32) bool {
		spare -= r.w[u]
		return spare >= 0
	})
	if spare < 0 {
		return false
	}
	r.reportHeavy(v)
	return r.take(v)
}

// scan visits the living neighbours of v until visit returns false. It clears
// out the dead entries that it meets, so an early end is cheap on a hub too.
// With unmarkedOnly it passes over the marked ones, which is quicker than a call for each.
func (r *reducer) scan(v int32, unmarkedOnly bool, visit func(u int32) bool) {
	row, marks, stamp, i := r.rows[v], r.marks, r.stamp, 0
	for i < len(row) {
		u := row[i]
		if unmarkedOnly && marks[u] == stamp { // a marked vertex is alive
			i++
			continue
		}
		if !r.alive(u) {
			row[i] = row[len(row)-1]
			row = row[:len(row)-1]
			r.rows[v] = row
			continue
		}
		i++
		if !visit(u) {
			break
		}
	}
	if i > hubDegree {
		r.hubs.scans.pay(int64(i))
		r.limit += 2 * int64(i) // so that hubs do not use up the other rules' ticks
	}
	r.m.Add(12 + 2*i)
}
