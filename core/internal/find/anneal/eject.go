package anneal

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Ejection chains, for weights.
//
// With weights a local gain often lies behind a high barrier: a heavy member must go
// before two or three lighter vertices can come. Heat enough to cross it melts the
// rest. A chain crosses it on purpose: it forces a vertex in, then the cheapest
// vertex near those evicted, and so on, never evicting its own, in the manner of Lin
// and Kernighan. It stops as soon as it has gained, and is otherwise undone.

const (
	longestChain = 40
	// In units of the scale: the loss at which a chain is given up, and the noise in its choices.
	deepestLoss = 1.25
	choiceNoise = 0.1
	// The share of the vertices far from any change that are tried again.
	retriedShare = 0.15
)

type chains struct {
	barred     []uint32 // barred[v] == stamp: v was evicted by this chain, or is next to a vertex of it
	stamp      uint32
	evicted    []int32
	inserted   []int32
	candidates []int32
}

// eject tries a chain from each vertex that is not too dear. Chains have already been tried on the
// set before, if that is not nil, so most of the vertices that are far from any change are skipped.
func (l *loads) eject(before bitset.Set, rand *rng.Rand, m *work.Meter) {
	l.barred = memory.Make[uint32](len(l.cost))
	l.stamp = 0
	l.ticks = 0
	bearable, near := int64(min(deepestLoss*l.scale, 1<<60)), l.nearChanges(before)
	for v := int32(0); int(v) < len(l.cost) && !m.Stopped(); v++ {
		if l.cost[v] < bearable && (near.Has(v) || rand.Float() < retriedShare) {
			l.chainFrom(v, bearable, rand)
		}
	}
	m.Add(l.ticks + 2*len(l.cost))
}

// nearChanges returns the vertices that have joined or left the set, and their neighbours.
func (l *loads) nearChanges(before bitset.Set) bitset.Set {
	if before == nil {
		return bitset.Full(len(l.cost))
	}
	near := bitset.New(len(l.cost))
	for _, v := range bitset.AppendDifference(bitset.AppendDifference(nil, before, l.set), l.set, before) {
		near.AddEach(l.g.Row(v))
		l.ticks += l.g.Degree(v)
	}
	return near
}

func (l *loads) chainFrom(v int32, bearable int64, rand *rng.Rand) {
	l.stamp++
	l.evicted = l.evicted[:0]
	l.inserted = l.inserted[:0]
	l.candidates = l.candidates[:0]
	noise := int64(choiceNoise*l.scale) >> 8
	for loss := int64(0); v >= 0 && len(l.inserted) < longestChain; {
		loss += l.cost[v]
		for _, u := range l.g.Row(v) {
			l.barred[u] = l.stamp
			if l.set.Has(u) {
				l.remove(u)
				l.evicted, l.candidates = memory.Append(l.evicted, u), memory.Extend(l.candidates, l.g.Row(u)...)
			}
		}
		l.insert(v)
		l.inserted, l.barred[v] = memory.Append(l.inserted, v), l.stamp
		if loss < 0 {
			return
		}
		v = -1
		least, kept := bearable-loss, l.candidates[:0]
		for _, u := range l.candidates {
			if l.barred[u] != l.stamp && l.cost[u] < bearable {
				kept = memory.Append(kept, u)
				if cost := l.cost[u] + noise*int64(uint8(rand.Uint64())); cost < least {
					v, least = u, cost
				}
			}
		}
		l.ticks += 2 * len(l.candidates)
		l.candidates = kept
	}
	for _, v := range l.inserted {
		l.remove(v)
	}
	for _, u := range l.evicted {
		l.insert(u)
	}
}
