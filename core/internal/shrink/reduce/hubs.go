package reduce

import "mincover/internal/system/memory"

// Hubs.
//
// A rule that reads or copies the row of a hub after each change next to it takes quadratic
// time. So such work is paid from budgets that are linear in the graph, and large enough
// that only a graph built around hubs runs out. Then the rule is skipped, which is always safe.

const hubDegree = 256

type budget int64

// pay takes cost from the budget, and reports whether it was covered.
func (b *budget) pay(cost int64) bool {
	*b -= budget(cost)
	return *b > 0
}

type hubWork struct {
	folds, copies, scans budget  // in entries of rows
	putOff               []int32 // the hubs that the neighbourhood rule has still to see
}

func newHubWork(size int) hubWork {
	return hubWork{folds: budget(1<<24 + 2*size), copies: budget(1<<20 + 4*size), scans: budget(1<<22 + 128*size)}
}

// mayJoin pays for finding which neighbours of b, which is no hub, are also a's.
func (r *reducer) mayJoin(a, b int32) bool {
	if r.deg[a] <= hubDegree {
		return true
	}
	cost := int64(r.deg[b])
	for _, x := range r.row(b) {
		cost += int64(min(r.deg[x], r.deg[a]))
	}
	return cost <= hubDegree || r.hubs.folds.pay(cost)
}

// mayCopy pays for giving the row of v to another vertex.
func (r *reducer) mayCopy(v int32) bool {
	return r.deg[v] <= hubDegree || r.hubs.copies.pay(int64(r.deg[v]))
}

// mayScan reports whether scan, which pays afterwards, may read the row of v.
func (r *reducer) mayScan(v int32) bool { return r.deg[v] <= hubDegree || r.hubs.scans > 0 }

func (r *reducer) putOff(hub int32) {
	if r.flags[hub]&waiting == 0 {
		r.flags[hub] |= waiting
		memory.Push(&r.hubs.putOff, hub)
	}
}

// catchUp tries the neighbourhood rule once on each hub that was put off.
func (r *reducer) catchUp() {
	hubs := r.hubs.putOff
	r.hubs.putOff = nil
	for _, v := range hubs {
		r.flags[v] &^= waiting
		if r.alive(v) && !r.m.Stopped() {
			r.try(Neighborhood, (*reducer).takeIfHeavy, v)
		}
	}
	r.drain()
}
