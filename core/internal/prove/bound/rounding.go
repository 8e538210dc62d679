package bound

import (
	"math"
	"math/bits"
)

// exactPrices rounds the prices to fixed point, and moves each to its best value given the others.
func (f *Fractional) exactPrices() *Prices {
	total := f.g.Total()
	shift := max(min(52-bits.Len64(uint64(total)), 24), 0)
	rest, prices := make([]int64, f.g.N()), make([]int64, len(f.cliques))
	for v := range rest {
		rest[v] = f.g.Weight(int32(v)) << shift
	}
	budget, start := total<<shift, 0
	for i, k := range f.cliques {
		if k.price > 0 { // and so no NaN
			prices[i] = min(int64(math.Ldexp(min(f.unit*float64(k.price), float64(total)), shift)), budget)
		}
		budget -= prices[i] // so that no sum can overflow
		for _, v := range f.members[start:k.end] {
			rest[v] -= prices[i]
		}
		start = k.end
	}
	exact := &Prices{Shift: shift, Rest: rest}
	start = 0
	for i, k := range f.cliques {
		// The bound is least, and level, from the second largest rest to the largest.
		first, second := int64(math.MinInt64), int64(math.MinInt64)
		for _, v := range f.members[start:k.end] {
			first, second = max(first, rest[v]), max(second, min(first, rest[v]))
		}
		change := max(min(first, max(second, 0)), -prices[i])
		for _, v := range f.members[start:k.end] {
			rest[v] -= change
		}
		if price := prices[i] + change; price > 0 {
			exact.add(f.members[start:k.end], price)
		}
		start = k.end
	}
	return exact
}
