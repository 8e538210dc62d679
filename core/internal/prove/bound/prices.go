package bound

import (
	"iter"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/internal/system/memory"
)

// Prices is a fractional clique cover in whole numbers. For each vertex v,
//
//	weight(v) << Shift == Rest[v] + the prices of the cliques that hold v.
//
// An independent set meets a clique once at most, so it weighs Total less its losses:
// the price of each clique that it misses, each positive rest that it leaves out, and
// the size of each negative rest that it holds.
type Prices struct {
	Shift int
	Rest  []int64

	members []int32
	ends    []int
	prices  []int64 // all positive
}

// NoPrices returns the cover of g that has no clique.
func NoPrices(g *csr.Graph) *Prices {
	p := &Prices{Rest: memory.Make[int64](g.N())}
	for v := range p.Rest {
		p.Rest[v] = g.Weight(int32(v))
	}
	return p
}

func (p *Prices) add(members []int32, price int64) {
	p.members = memory.Extend(p.members, members...)
	p.ends, p.prices = memory.Append(p.ends, len(p.members)), memory.Append(p.prices, price)
}

// Cliques yields the members and the price of each clique.
func (p *Prices) Cliques() iter.Seq2[[]int32, int64] {
	return func(yield func([]int32, int64) bool) {
		start := 0
		for i, end := range p.ends {
			if !yield(p.members[start:end], p.prices[i]) {
				return
			}
			start = end
		}
	}
}

// Total returns the sum of the prices and the positive rests.
func (p *Prices) Total() (sum int64) {
	for _, price := range p.prices {
		sum += price
	}
	for _, rest := range p.Rest {
		sum += max(rest, 0)
	}
	return sum
}

// Bound returns a weight that no independent set exceeds.
func (p *Prices) Bound() int64 { return p.Total() >> p.Shift }

// Forced returns the vertices that every set heavier than floor holds, and those that none holds:
// for these the loss of the other choice alone is too much. This is fixing by reduced cost.
func (p *Prices) Forced(floor int64) (in, out bitset.Set) {
	in, out = bitset.New(len(p.Rest)), bitset.New(len(p.Rest))
	affordable := max(p.Total()-(floor+1)<<p.Shift, 0)
	for v, rest := range p.Rest {
		if rest > affordable {
			in.Add(int32(v))
		} else if -rest > affordable {
			out.Add(int32(v))
		}
	}
	return in, out
}
