package exact

import (
	"math"
	"math/bits"

	"mincover/core/internal/base/bitset"
)

// Nodes of the branch and bound on sparse graphs without weights.
//
// There a few choices change the degrees so much that an order fixed at the root is
// soon useless. So each node counts degrees, takes the vertices that need no branch,
// and builds its cliques from the low degrees up, which leaves the high ones to branch on.

const (
	// Higher degrees are not told apart in the queue.
	sortedDegrees = 32
	// Every degree fits in so many bits, since the order is at most MaxBits.
	degreeBits = 12
)

func common(a, b bitset.Set) (n int32) {
	for i, w := range a {
		n += int32(bits.OnesCount64(w & b[i]))
	}
	return n
}

// simplify takes simplicial vertices of degree up to 2 and returns their number.
// It leaves the candidates in queue, by ascending degree.
func (b *branching) simplify(candidates bitset.Set) (taken int64) {
	for again := true; again; {
		again, b.queue = false, b.queue[:0]
		for i := range candidates {
			for w := candidates[i]; w != 0; w &= (w - 1) & candidates[i] {
				v := int32(i<<6 + bits.TrailingZeros64(w))
				row := b.row(v)
				b.degree[v] = common(row, candidates)
				if b.degree[v] > 2 || b.degree[v] == 2 && !b.inTriangle(row, candidates) {
					b.queue = append(b.queue, v) // fits
					continue
				}
				if b.explainer != nil {
					b.explainer.tellSimplicial(v, candidates)
				} else {
					b.chosen = append(b.chosen, v) // fits
				}
				taken++
				again = again || b.degree[v] > 0
				candidates.Remove(v)
				for j, x := range row {
					candidates[j] &^= x
				}
			}
		}
		b.ticks += len(b.queue) * (2 + b.words)
	}
	var next [sortedDegrees + 2]int32
	for _, v := range b.queue {
		next[min(b.degree[v], sortedDegrees)+1]++
	}
	for d := range sortedDegrees + 1 {
		next[d+1] += next[d]
	}
	b.members = append(b.members[:0], b.queue...) // fits
	for _, v := range b.members {
		d := min(b.degree[v], sortedDegrees)
		b.queue[next[d]] = v
		next[d]++
	}
	return taken
}

func (b *branching) inTriangle(row, candidates bitset.Set) bool {
	for i, w := range row {
		b.open[i] = w & candidates[i]
	}
	return common(b.row(b.open.First()), b.open) > 0
}

// splitByDegree is splitByCount in the order that simplify left.
func (b *branching) splitByDegree(candidates bitset.Set, room int, branches []int32) []int32 {
	left, open := b.left, b.open
	copy(left, candidates)
	b.members, b.start, b.size = b.members[:0], append(b.start[:0], 0), b.size[:0] // fits
	for _, v := range b.queue {
		if !left.Has(v) {
			continue
		}
		c := int32(len(b.size))
		if int(c) == room {
			return b.absorb(candidates, b.queue, branches)
		}
		copy(open, left)
		for v >= 0 {
			left.Remove(v)
			b.members, b.of[v] = append(b.members, v), c // fits
			for i, w := range b.row(v) {
				open[i] &= w
			}
			// The next member keeps the most others open, and then has the least degree.
			best := int32(math.MinInt32)
			v = -1
			for u := range open.All() {
				if merit := common(b.row(u), open)<<degreeBits - b.degree[u]; merit > best {
					v, best = u, merit
				}
				b.ticks += 4 + b.words
			}
			b.ticks += 6 + b.words
		}
		b.start, b.size = append(b.start, int32(len(b.members))), append(b.size, int32(len(b.members))-b.start[c]) // fits
	}
	return branches
}
