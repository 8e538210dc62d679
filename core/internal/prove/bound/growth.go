package bound

import (
	"math"
	"slices"

	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Growing cliques with a large sum of shares: greedily, with some noise in each choice.

// grower is the memory for that.
type grower struct {
	isCandidate      []uint8
	candidates, next []int32
}

const (
	// A clique is grown from each vertex with this share.
	leastShare = 0.05
	// Looking up a candidate in a row costs about as much as scanning this many entries, and pays only in long rows.
	entriesALookup, hubDegree = 24, 200
)

// growClique makes the row a clique around v, and reports whether its shares pass 1.
// If so it is maximal: vertices without a share cost it nothing, and its price helps to keep them so.
func (k *finder) growClique(v int32, m *work.Meter) bool {
	if k.vertices[v].level < leastShare {
		return false
	}
	if k.isCandidate == nil {
		k.isCandidate = memory.Make[uint8](k.g.N())
	}
	k.row = memory.Append(k.row[:0], v)
	sum := share(k.vertices[v].level)
	for candidates := k.g.Row(v); len(candidates) > 0; {
		best := k.pick(candidates)
		m.Add(30 + 3*len(candidates))
		if k.vertices[best].level <= 0 && sum <= 1+leastExcess {
			return false
		}
		memory.Push(&k.row, best)
		sum += share(k.vertices[best].level)
		if len(candidates) == 1 {
			break
		}
		candidates = k.neighboursAmong(candidates, best, m)
	}
	return sum > 1+leastExcess
}

// pick returns the candidate whose level is highest, once each is multiplied by a random factor.
func (k *finder) pick(candidates []int32) int32 {
	var most uint64 // the bits of a product, in an order that integers share, above its vertex
	vertices, noise := k.vertices, uint32(k.rand.Uint64())|1
	for _, u := range candidates {
		factor := float32(int32(uint32(u+1)*noise>>8) + 1) // a multiplicative hash is random enough here
		product := vertices[u].level * factor
		ordered := math.Float32bits(product) ^ (signMask(product) | 1<<31)
		most = max(most, uint64(ordered)<<32|uint64(u))
	}
	return int32(uint32(most))
}

// neighboursAmong returns the candidates that are next to v, in the buffer that they do not use.
func (k *finder) neighboursAmong(candidates []int32, v int32, m *work.Meter) []int32 {
	k.candidates, k.next = resized(k.next, len(candidates)+1), k.candidates
	row, kept, count := k.g.Row(v), k.candidates, 0
	if len(row) > max(entriesALookup*len(candidates), hubDegree) {
		sorted := k.hubRows[v]()
		for _, u := range candidates {
			if _, found := slices.BinarySearch(sorted, u); found {
				kept[count] = u
				count++
			}
		}
		m.Add(2 * entriesALookup * len(candidates))
		return kept[:count]
	}
	isCandidate := k.isCandidate
	for _, u := range candidates {
		isCandidate[u] = 1
	}
	for _, u := range row {
		kept[count] = u
		count += int(isCandidate[u])
	}
	for _, u := range candidates {
		isCandidate[u] = 0
	}
	m.Add(20 + len(row))
	return kept[:count]
}
