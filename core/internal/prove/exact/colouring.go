package exact

import (
	"math/bits"

	"mincover/core/internal/base/bitset"
	"mincover/internal/system/memory"
)

// The bound of the branch and bound.
//
// If the set may gain k more vertices without beating the best, k cliques of
// candidates (colour classes of the complement) need no branch. A vertex v left
// over needs none either if some of the cliques cannot each give a vertex beside v:
// with v, they still yield no more than their number. This is MaxSAT reasoning, with
// the cliques as clauses. Unit propagation from v looks for such cliques, and each
// serves in one argument only.

type colouring struct {
	left, open bitset.Set // scratch for building cliques
	free, live bitset.Set // the members of unspent cliques; those that propagation has not ruled out

	members []int32 // clique c is members[start[c]:start[c+1]]
	start   []int32
	size    []int32
	remain  []int32 // live members by clique
	of      []int32 // the clique of a vertex
	reason  []int32 // the clique whose last member ruled a vertex out, or -1 for v itself
	units   []int32
	blamed  []int32
	inBlame []bool
	rest    []int64 // with weights: what the cliques so far leave of a vertex's weight
	ticks   int
	queue   []int32 // the candidates, in the order in which to try them
	degree  []int32 // among the candidates
}

func (c *colouring) prepare(n int) {
	c.left, c.open, c.free, c.live = bitset.New(n), bitset.New(n), bitset.New(n), bitset.New(n)
	c.degree = memory.Make[int32](n)
	c.of, c.reason, c.inBlame, c.rest = memory.Make[int32](n), memory.Make[int32](n), memory.Make[bool](n), memory.Make[int64](n)
}

// growClique appends to members a greedy clique of left that starts at v, its smallest member.
func (b *branching) growClique(v int32) {
	open := b.open
	copy(open, b.left)
	for ; v >= 0; v = firstFrom(open, int(v>>6)) {
		b.members = append(b.members, v) // fits
		row := b.row(v)[:len(open)]
		for i := int(v >> 6); i < len(open); i++ {
			open[i] &= row[i]
		}
	}
}

// splitByCount appends the candidates to branch on, when room more vertices would not beat the best.
func (b *branching) splitByCount(candidates bitset.Set, room int, branches []int32) []int32 {
	copy(b.left, candidates)
	b.members, b.start, b.size = b.members[:0], append(b.start[:0], 0), b.size[:0] // fits
	v := b.left.First()
	for c := int32(0); v >= 0 && int(c) < room; c, v = c+1, firstFrom(b.left, int(v>>6)) {
		b.growClique(v)
		for _, u := range b.members[b.start[c]:] {
			b.left.Remove(u)
			b.of[u] = c
		}
		b.start, b.size = append(b.start, int32(len(b.members))), append(b.size, int32(len(b.members))-b.start[c]) // fits
	}
	b.ticks += len(b.members) * (6 + b.words/2)
	if v < 0 {
		return branches
	}
	b.queue = b.queue[:0]
	for v := range b.left.All() {
		b.queue = append(b.queue, v) // fits
	}
	return b.absorb(candidates, b.queue, branches)
}

// After this many failures the cliques are too spent for further tries to pay.
const patience = 2

// absorb appends the vertices of left, in the given order, that the cliques do not refute.
func (b *branching) absorb(candidates bitset.Set, order, branches []int32) []int32 {
	for i, w := range candidates {
		b.free[i] = w &^ b.left[i]
	}
	for _, v := range order {
		if b.left.Has(v) && (len(branches) > patience || !b.refute(v)) {
			branches = append(branches, v) // fits
		}
	}
	return branches
}

// refute reports whether unspent cliques conflict with v, and spends them if so.
func (b *branching) refute(v int32) bool {
	copy(b.live, b.free)
	b.remain = append(b.remain[:0], b.size...) // fits
	b.units = b.units[:0]
	for c, size := range b.size {
		if size == 1 {
			b.units = append(b.units, int32(c)) // fits
		}
	}
	b.ticks += 10 + len(b.size)
	empty := b.propagate(v)
	if empty < 0 {
		return false
	}
	b.blame(empty)
	if b.explainer != nil {
		b.explainer.tellConflict(v, empty)
	}
	for _, c := range b.blamed {
		b.size[c] = 0
		for _, u := range b.clique(c) {
			b.free.Remove(u)
		}
	}
	return true
}

func (c *colouring) clique(k int32) []int32 { return c.members[c.start[k]:c.start[k+1]] }

// propagate takes v, and then the last member of each clique in units.
// It returns a clique that is left empty, or -1.
func (b *branching) propagate(v int32) (empty int32) {
	live, remain, cause := b.live, b.remain, int32(-1)
	for next := 0; ; next++ {
		for i, w := range b.row(v)[:len(live)] {
			for w &= live[i]; w != 0; w &= w - 1 {
				live[i] &^= w & -w
				u := i<<6 + bits.TrailingZeros64(w)
				c := b.of[u]
				b.reason[u] = cause
				b.ticks += 4
				remain[c]--
				if remain[c] == 1 {
					b.units = append(b.units, c) // fits
				} else if remain[c] == 0 {
					return c
				}
			}
		}
		b.ticks += 12 + len(live)
		if next == len(b.units) {
			return -1
		}
		cause = b.units[next]
		for _, v = range b.clique(cause) {
			if live.Has(v) {
				break
			}
		}
	}
}

// blame lists in blamed the empty clique and those that emptied it.
func (b *branching) blame(empty int32) {
	b.blamed, b.inBlame[empty] = append(b.blamed[:0], empty), true // fits
	for i := 0; i < len(b.blamed); i++ {
		for _, u := range b.clique(b.blamed[i]) {
			if cause := b.reason[u]; !b.live.Has(u) && cause >= 0 && !b.inBlame[cause] {
				b.blamed, b.inBlame[cause] = append(b.blamed, cause), true // fits
			}
		}
	}
	for _, c := range b.blamed {
		b.inBlame[c] = false
	}
}

// splitByWeight is splitByCount with weights. Each clique is priced at the least
// rest among its members, and those that it pays off need no branch.
func (b *branching) splitByWeight(candidates bitset.Set, room int64, branches []int32) []int32 {
	copy(b.left, candidates)
	for v := range candidates.All() {
		b.rest[v] = b.weights[v]
	}
	for v := b.left.First(); v >= 0; v = firstFrom(b.left, int(v>>6)) {
		if b.rest[v] > room {
			b.left.Remove(v)
			branches = append(branches, v) // fits
			continue
		}
		b.members = b.members[:0]
		b.growClique(v)
		price := room
		for _, u := range b.members {
			price = min(price, b.rest[u])
		}
		for _, u := range b.members {
			b.rest[u] -= price
			if b.rest[u] == 0 {
				b.left.Remove(u)
			}
		}
		if b.explainer != nil {
			b.explainer.tellClique(b.members, price)
		}
		room -= price
		b.ticks += 10 + len(b.members)*(8+b.words/2)
	}
	return branches
}
