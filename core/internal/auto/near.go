package auto

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// The vertices of a thin subgraph.
//
// The tightness of a vertex is the number of its neighbours in the set. With weights it is their weight, rounded up, in
// units that lie midway between the vertex's own weight and that of the mean member.

// A subgraph that would leave out less than one entry in so many keeps them all, since a plain copy is quicker.
const leftOutOneIn = 5

// nearSet returns the members of a set, and the vertices up to the given tightness. It takes the looser first, and
// stops when their rows have about as many entries as allowed.
func nearSet(g *csr.View, set bitset.Set, most, allowed int, m *work.Meter) bitset.Set {
	tightness, near := tightnessIn(g, set, m), g.Present()
	var entries [math.MaxUint8 + 1]int // by tightness
	for v := range near.All() {
		entries[tightness[v]] += g.Degree(v)
	}
	limit, kept := 0, 0
	for ; limit < most && kept+entries[limit+1] <= allowed; limit++ {
		kept += entries[limit+1]
	}
	wider := 0 // the words of the set that take one tightness more
	if limit < most {
		wider = int(float64(len(near)) * float64(allowed-kept) / float64(entries[limit+1]))
	}
	m.Add(passesBeforeSetUp * g.N())
	if all := g.Size() - g.N(); all-kept-entries[0] < all/leftOutOneIn {
		return near
	}
	for i := range near {
		far, limit := uint64(0), limit
		if i < wider {
			limit++
		}
		for j, t := range tightness[i*bitset.WordSize : min((i+1)*bitset.WordSize, g.N())] {
			far |= uint64(limit-int(t)) >> (bitset.WordSize - 1) << j // without a branch, which could not be predicted
		}
		near[i] = near[i]&^far | set[i]
	}
	return near
}

// tightnessIn returns the tightness of each vertex, or 255 for any that is higher.
func tightnessIn(g *csr.View, set bitset.Set, m *work.Meter) []uint8 {
	tightness, members := memory.Scattered[uint8](g.N(), g.N()), set.Members()
	var around []float32
	if g.W != nil {
		around = memory.Scattered[float32](g.N(), g.N())
	}
	var buffer []int32
	for i, v := range members {
		g.FetchAhead(members, i)
		row := g.Row(v, &buffer)
		if g.W == nil {
			for _, u := range row {
				tightness[u] = min(tightness[u], math.MaxUint8-1) + 1
			}
		} else {
			weight := float32(g.W[v])
			for _, u := range row {
				around[u] += weight
			}
		}
		m.Add(csr.RowTicks + len(row))
		if m.Stopped() {
			break
		}
	}
	mean := max(float64(g.WeightOf(set))/float64(max(len(members), 1)), 1)
	for v, weight := range around {
		tightness[v] = uint8(min(math.Ceil(2*float64(weight)/(float64(g.W[v])+mean)), math.MaxUint8))
	}
	m.Add(len(around))
	return tightness
}
