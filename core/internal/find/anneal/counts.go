package anneal

import (
	"math"
	"math/bits"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// counts is the chain without weights.
//
// count[v] is the number of v's neighbours in the set, modulo 256. One byte a
// vertex keeps large graphs in the first-level cache, and lets a sweep skip the
// blocked vertices 64 at a time. A count that has wrapped only makes a vertex of
// high degree look movable, and such a vertex is recounted before it moves.
type counts struct {
	g     *csr.Graph
	set   bitset.Set
	count []uint8 // padded to whole blocks with a count that never moves
	ticks int
}

func newCounts(g *csr.Graph) *counts {
	c := &counts{g: g, set: bitset.New(g.N())}
	c.count = memory.Make[uint8](64 * len(c.set))
	for v := g.N(); v < len(c.count); v++ {
		c.count[v] = 100
	}
	return c
}

func (c *counts) members() bitset.Set { return c.set }

func (c *counts) remove(v int32) {
	c.set.Remove(v)
	row, count := c.g.Row(v), c.count
	for _, u := range row {
		count[u]--
	}
	c.ticks += 10 + len(row)
}

func (c *counts) insert(v int32) {
	row, count := c.g.Row(v), c.count
	for _, u := range row {
		// A member has count 0, and few other vertices do.
		count[u]++
		if count[u] == 1 && c.set.Has(u) {
			c.remove(u)
		}
	}
	c.set.Add(v)
	c.ticks += 10 + len(row)
}

// swap inserts v, which has exactly one neighbour in the set.
func (c *counts) swap(v int32, row []int32) {
	count, evicted, zeros := c.count, int32(0), 0
	for _, u := range row {
		k := count[u]
		count[u] = k + 1
		if k == 0 {
			evicted = u
		}
		zeros += int(uint32(int32(k)-1) >> 31)
	}
	if zeros > 1 { // a free vertex has count 0 too
		evicted = row[slices.IndexFunc(row, c.set.Has)]
	}
	c.remove(evicted)
	c.set.Add(v)
	c.ticks += 10 + len(row)
}

func (c *counts) sweep(beta float64, rand *rng.Rand, m *work.Meter) {
	// The AND of j random words has each bit set with chance 2^-j. Mixing j and j+1
	// from block to block gives exp(-beta) on average.
	halvings, fraction := math.Modf(beta / math.Ln2)
	more := uint64(2 * (1 - math.Exp2(-fraction)) * (1 << 32))
	c.ticks = 0
	for b := range c.set {
		if b&1023 == 1023 && m.Stopped() {
			break
		}
		block := (*[64]uint8)(c.count[b*64:])
		zero, one, two := classify(block)
		coin, hot := rand.Uint64(), two
		for j := int(halvings) + int((rand.Uint64()>>32-more)>>63); j > 0 && hot != 0; j-- {
			hot &= rand.Uint64()
		}
		for due := (zero | one&coin | hot) &^ c.set[b]; due != 0; due &= due - 1 {
			i := bits.TrailingZeros64(due) & 63
			v, k := int32(b*64+i), block[i]
			if uint64(k) > 1+hot>>i&1 {
				continue
			}
			switch row := c.g.Row(v); {
			case len(row) > math.MaxUint8 && c.recount(row) > math.MaxUint8:
			case k == 1:
				c.swap(v, row)
			default:
				c.insert(v)
			}
		}
	}
	m.Add(c.ticks + 24*len(c.set))
}

func (c *counts) recount(row []int32) (inSet int) {
	for _, u := range row {
		inSet += c.set.Bit(u)
	}
	c.ticks += len(row)
	return inSet
}
