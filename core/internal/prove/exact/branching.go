package exact

import (
	"math/bits"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/internal/system/memory"
)

// Branch and bound on rows of bits, in the line of San Segundo's BBMC and of Li,
// Jiang and Manyà's MoMC, seen in the complement.
//
// At each node the candidates are split into those that provably cannot, among
// themselves, beat the best set, and the rest. A better set must hold one of the
// rest, so the search branches on those alone. colouring.go makes the split.

type branching struct {
	*effort
	n, words int
	order    []int32 // vertex i here is order[i] of the graph
	rows     []uint64
	weights  []int64 // nil when all are 1

	sparse bool   // use the nodes of sparse.go
	floor  *int64 // the weight to beat
	found  *bitset.Set
	chosen []int32
	levels []level
	colouring
	explainer *explainer // or nil
}

const (
	// The cost of a node, beside that of its colouring.
	nodeTicks = 40
	// The nodes of sparse.go pay where fewer than one pair in so many is an edge.
	sparsePairs = 7
)

// level is the scratch space of one depth.
type level struct {
	candidates bitset.Set
	branches   []int32
}

func newBranching(g *csr.Graph, e *effort) *branching {
	n := g.N()
	b := &branching{effort: e, n: n, words: bitset.Words(n)}
	b.order = degeneracyOrder(g)
	b.sparse = g.W == nil && g.Arcs() < n*n/sparsePairs
	rank := memory.Make[int32](n)
	for i, v := range b.order {
		rank[v] = int32(i)
		if g.W != nil {
			memory.Push(&b.weights, g.W[v])
		}
	}
	b.rows = memory.Make[uint64](n * b.words)
	for i, v := range b.order {
		row := b.row(int32(i))
		for _, u := range g.Row(v) {
			row.Add(rank[u])
		}
	}
	b.colouring.prepare(n)
	e.m.Add(n*n/2 + 3*g.Arcs())
	return b
}

// degeneracyOrder puts last, again and again, the vertex whose neighbours among
// the rest outweigh it the most: branching on it leaves the least.
func degeneracyOrder(g *csr.Graph) []int32 {
	order, load := bitset.Full(g.N()).Members(), memory.Make[int64](g.N())
	for _, v := range order {
		load[v] -= g.Weight(v)
		for _, u := range g.Row(v) {
			load[v] += g.Weight(u)
		}
	}
	for last := len(order) - 1; last > 0; last-- {
		most := last
		for i, v := range order[:last] {
			if load[v] > load[order[most]] {
				most = i
			}
		}
		order[most], order[last] = order[last], order[most]
		for _, u := range g.Row(order[last]) {
			load[u] -= g.Weight(order[last])
		}
	}
	return order
}

func (b *branching) row(v int32) bitset.Set { return b.rows[int(v)*b.words:][:b.words] }

func (b *branching) weight(v int32) int64 {
	if b.weights == nil {
		return 1
	}
	return b.weights[v]
}

// solve raises *floor and sets *found for each heavier set. *floor may be raised while it is paused.
func (b *branching) solve(floor *int64, found *bitset.Set) {
	b.floor, b.found = floor, found
	b.levels = memory.Append(memory.Empty[level](b.n+2), level{candidates: bitset.Full(b.n)})
	b.expand(0, 0)
}

func (b *branching) expand(depth int, weight int64) {
	if depth+1 == len(b.levels) {
		memory.Push(&b.levels, level{candidates: bitset.New(b.n)})
	}
	here, next := &b.levels[depth], b.levels[depth+1].candidates
	b.ticks = nodeTicks
	if b.sparse {
		weight += b.simplify(here.candidates)
	}
	if weight > *b.floor {
		*b.floor, *b.found = weight, bitset.New(b.n)
		for _, v := range b.chosen {
			b.found.Add(b.order[v])
		}
	}
	here.branches = b.split(here.candidates, *b.floor-weight, here.branches[:0])
	if !b.spend(b.ticks) {
		return
	}
	chosen := len(b.chosen)
	for _, v := range slices.Backward(here.branches) {
		here.candidates.Remove(v)
		for i, w := range b.row(v) {
			next[i] = here.candidates[i] &^ w
		}
		b.chosen = append(b.chosen, v) // fits
		b.expand(depth+1, weight+b.weight(v))
		b.chosen = b.chosen[:chosen]
		if b.ended {
			return
		}
	}
}

// split appends the candidates to branch on. The others weigh at most room in any set.
func (b *branching) split(candidates bitset.Set, room int64, branches []int32) []int32 {
	switch {
	case b.sparse:
		return b.splitByDegree(candidates, int(room), branches)
	case b.weights == nil:
		return b.splitByCount(candidates, int(room), branches)
	}
	return b.splitByWeight(candidates, room, branches)
}

// firstFrom returns the smallest member of s, whose words before from are 0, or -1.
func firstFrom(s bitset.Set, from int) int32 {
	for i := from; i < len(s); i++ {
		if s[i] != 0 {
			return int32(i<<6 + bits.TrailingZeros64(s[i]))
		}
	}
	return -1
}
