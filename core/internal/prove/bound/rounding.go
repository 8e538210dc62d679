package bound

import (
	"math"
	"math/bits"

	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// exactCover is a fractional cover in fixed point, from which its bound is added up without error.
type exactCover struct {
	rows   *rows
	shift  int
	prices []int64 // by row
	rest   []int64 // by vertex
}

// exactPrices rounds the prices to fixed point, and moves each clique's to its best value given the others.
// The result holds until the rows next change.
func (f *Fractional) exactPrices(m *work.Meter) *exactCover {
	total, r := f.g.Total(), &f.rows
	shift := max(min(52-bits.Len64(uint64(total)), 24), 0)
	rest, prices := memory.Make[int64](f.g.N()), memory.Make[int64](r.count())
	for v := range rest {
		rest[v] = f.g.Weight(int32(v)) << shift
	}
	budget, scale := total<<shift, math.Ldexp(1, shift)
	for i, price := range r.prices {
		if !(price > 0) { // and so no NaN
			continue
		}
		rank := int64(r.ranks[i])
		prices[i] = int64(min(f.unit*float64(price), float64(total)) * scale)
		if prices[i] > budget/mostMembers {
			prices[i] = min(prices[i], budget/rank)
		}
		budget -= rank * prices[i] // so that no sum can overflow
		for _, v := range r.members(i) {
			rest[v] -= prices[i]
		}
	}
	for i, rank := range r.ranks {
		if rank == 1 {
			prices[i] = bestPrice(r.members(i), prices[i], rest)
		}
	}
	m.Add(3*len(rest) + 12*len(prices) + 3*len(r.entries))
	return &exactCover{rows: r, shift: shift, prices: prices, rest: rest}
}

// bestPrice returns a price for a clique at which the bound is least, and updates its members' rests.
func bestPrice(members []int32, price int64, rest []int64) int64 {
	// The bound is least, and level, from the second largest rest to the largest.
	first, second := int64(math.MinInt64), int64(math.MinInt64)
	for _, v := range members {
		first, second = max(first, rest[v]), max(second, min(first, rest[v]))
	}
	change := max(min(first, max(second, 0)), -price)
	for _, v := range members {
		rest[v] -= change
	}
	return price + change
}

// bound returns a weight that no independent set exceeds.
func (c *exactCover) bound() int64 {
	var sum int64
	for i, price := range c.prices {
		sum += price * int64(c.rows.ranks[i])
	}
	for _, rest := range c.rest {
		sum += max(rest, 0)
	}
	return sum >> c.shift
}

// ofCliques returns a lasting copy of the cover, all of whose rows must be cliques.
func (c *exactCover) ofCliques() *Prices {
	p := &Prices{Shift: c.shift, Rest: c.rest, members: memory.Empty[int32](len(c.rows.entries))}
	p.ends, p.prices = memory.Empty[int](len(c.prices)), memory.Empty[int64](len(c.prices))
	for i, price := range c.prices {
		if price > 0 {
			p.add(c.rows.members(i), price)
		}
	}
	return p
}
