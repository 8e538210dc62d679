package reduce

import (
	"math"

	"mincover/internal/system/memory"
)

// Domination and unconfined vertices (Xiao and Nagamochi; with weights, Xiao,
// Huang, Zhou and Ding).
//
// Suppose that every best set holds S, at first {v}. Take a neighbour u of S
// that weighs at least as much as its neighbours in S. If u also outweighs its
// neighbours beyond N[S], swapping it in loses nothing, against the supposition:
// so some best set avoids v, and v is dropped. If u has just one neighbour beyond
// N[S], only that one can stand in the way of the swap, so it joins S.
//
// A contradiction while S is still {v} is domination. There is nothing to undo.

const (
	// Longer chains are rare, and each link costs a scan of N(S).
	confinedMost = 12
	// Chains go on only while they remove a vertex for about every so many ticks of theirs.
	chainWorth = 16000
	// In haste they must pay better. So must looking at neighbours u of high degree, which takes most
	// of the time on a social graph and finds next to nothing there. Among large cliques it finds much.
	hastyChainWorth, crowdWorth = 1500, 4000
	crowdedDegree               = 8
)

func (r *reducer) unconfined(v int32) bool {
	most := confinedMost
	if !r.rules.has(Unconfined) {
		most = 1
		if !r.rules.has(Domination) {
			return false
		}
	}
	r.chainBudget += int64(r.deg[v])
	if r.chainBudget < 0 {
		most = 1
	}
	worth, highest := int64(chainWorth), int32(math.MaxInt32)
	if r.inHaste() {
		worth = hastyChainWorth
		r.crowdBudget += int64(r.deg[v] / 8)
		if r.crowdBudget < 0 {
			highest = crowdedDegree
		}
	}
	promising := r.flags[v]&besideSparse != 0
	r.flags[v] &^= besideSparse
	if r.deg[v] > highest && !promising {
		return false
	}
	before := r.m.Ticks
	size := r.contradiction(v, most, highest)
	if most > 1 && size != 1 {
		r.chainBudget += worth*int64(min(size, 1)) - (r.m.Ticks - before)
	}
	if highest > crowdedDegree && r.deg[v] > crowdedDegree {
		r.crowdBudget -= r.m.Ticks - before
		if size > 0 && r.deg[r.chain[size-1].entrant] > crowdedDegree {
			r.crowdBudget += crowdWorth + 2*(r.m.Ticks-before)
		}
	}
	if size == 0 {
		return false
	}
	rule := Unconfined
	if size == 1 && r.rules.has(Domination) {
		rule = Domination
	}
	r.reportUnconfined(size)
	return r.apply(rule, func() bool {
		r.drop(v)
		return true
	})
}

// contradiction returns the size of S at which the supposition fails, or 0. It tries only neighbours u up to the highest degree.
func (r *reducer) contradiction(v int32, most int, highest int32) int {
	if r.hit == nil {
		r.hit, r.witnesses = memory.Scattered[int64](len(r.rows), len(r.rows)), memory.Scattered[[2]int32](len(r.rows), len(r.rows))
	}
	r.mark(nil) // the marks are N[S]; hit[u] is the weight of u's neighbours in S
	r.list = r.list[:0]
	around := 0 // the size of N(S)
	for size, joins := 1, v; joins >= 0 && size <= most; size++ {
		link := &r.chain[size-1]
		link.member = joins
		r.marks[joins] = r.stamp
		around += r.surround(joins, highest)
		joins = -1
		r.m.Add(3 * len(r.list))
		for _, u := range r.list {
			spare := r.weight(u) - r.hit[u]
			// Without weights, a degree above |N(S)| + 1 means two neighbours beyond.
			if spare < 0 || r.w == nil && int(r.deg[u]) > around+1 || !r.mayScan(u) {
				continue
			}
			// The two neighbours that ruled u out last time usually do so again,
			// which saves the cache misses of fetching its row.
			pair := &r.witnesses[u]
			if x, y := pair[0], pair[1]; x != y && r.areBeyond(x, y) && r.weight(x)+r.weight(y) > spare {
				continue
			}
			beyond, last := 0, int32(-1)
			r.scan(u, true, func(x int32) bool {
				if beyond > 0 {
					*pair = [2]int32{last, x}
				}
				beyond = beyond + 1
				last = x
				spare = spare - r.weight(x)
				return beyond < 2 || spare >= 0
			})
			if spare >= 0 {
				link.entrant = u
				return size
			}
			if beyond == 1 && joins < 0 {
				joins, link.entrant = last, u
			}
		}
	}
	return 0
}

// areBeyond reports whether both vertices are alive, and lie outside S and its neighbours.
func (r *reducer) areBeyond(x, y int32) bool {
	return r.alive(x) && r.alive(y) && !r.marked(x) && !r.marked(y)
}

// surround marks the neighbours of a vertex that joins S, and returns how many were not marked before.
// Those up to the highest degree are listed, and hit by its weight.
func (r *reducer) surround(joins, highest int32) (fresh int) {
	marks, deg := r.marks, r.deg[:len(r.marks)]
	stamp, weight := r.stamp, r.weight(joins)
	for _, u := range r.row(joins) {
		known := marks[u] == stamp
		marks[u] = stamp
		if !known {
			fresh++
		}
		if deg[u] > highest {
			continue
		}
		if !known {
			r.hit[u] = 0
			memory.Push(&r.list, u)
		}
		r.hit[u] += weight
	}
	return fresh
}

// noteIfSparse tells the neighbours of a changed vertex, if its degree is low, that the rule may now fit them.
// In haste, the other vertices of high degree are passed over.
func (r *reducer) noteIfSparse(v int32) {
	if r.rules&Haste != 0 && r.deg[v] <= crowdedDegree && r.alive(v) {
		for _, u := range r.rows[v] {
			r.flags[u] |= besideSparse
		}
	}
}
