package bound

import (
	"math"
	"math/bits"
	"slices"

	"mincover/core/internal/csr"
	"mincover/core/internal/rng"
	"mincover/core/internal/work"
)

// Fractional clique covers.
//
// Give each of some cliques a price y >= 0, and call what the cliques of a vertex
// leave of its weight its rest. No independent set outweighs the sum of the prices
// and the positive rests. Any prices give a true bound, so floating point only
// chooses them, and the bound is then added up in integers.
//
// The prices come from smoothing the problem with a temperature T. Each vertex gets
// the share x = exp(rest/T), and a clique's price moves until its shares, with a
// slack of exp(-y/T), sum to 1, as in Sinkhorn's scaling. Cliques whose shares sum
// to more than 1 are found greedily and added, and those without a price are dropped.
// As T falls, the bound nears that of the LP with every clique constraint.

// Fractional is a fractional clique cover under improvement.
type Fractional struct {
	g       *csr.Graph
	rand    rng.Rand
	members []int32
	cliques []clique
	share   []float64
	unit    float64 // a typical weight
	passes  int

	marks      []uint32
	stamp      uint32
	candidates []int32
}

type clique struct {
	end          int // its members end here, and start where the last clique's end
	price, slack float64
}

const (
	sweepsPerPass = 6
	// Past this many entries for each vertex and arc, or fewer on a massive graph, no clique is added.
	familyLimit = 2
)

// NewFractional returns an empty cover of g.
func NewFractional(g *csr.Graph, seed uint64) *Fractional {
	return &Fractional{g: g, rand: rng.New(seed), share: make([]float64, g.N()), marks: make([]uint32, g.N()),
		unit: float64(g.Total()) / float64(g.N())}
}

// Pass adds cliques, adjusts the prices at a lower temperature, and returns them; or nil if m stops.
func (f *Fractional) Pass(m *work.Meter) *Prices {
	f.passes++
	temperature := f.unit * 0.6 / (2 + float64(f.passes))
	f.setShares(temperature)
	f.separate(m)
	for i := 0; i < sweepsPerPass && !m.Stopped(); i++ {
		f.sweep(temperature, m)
	}
	f.dropIdle(temperature)
	m.Add((2*sweepsPerPass+8)*len(f.members) + (12*sweepsPerPass+30)*len(f.cliques) + 50*f.g.N())
	if m.Stopped() {
		return nil
	}
	return f.exactPrices()
}

func clampedExp(x float64) float64 { return math.Exp(max(min(x, 200), -200)) }

func (f *Fractional) setShares(temperature float64) {
	for v := range f.share {
		f.share[v] = float64(f.g.Weight(int32(v)))
	}
	start := 0
	for i := range f.cliques {
		k := &f.cliques[i]
		for _, v := range f.members[start:k.end] {
			f.share[v] -= k.price
		}
		start, k.slack = k.end, clampedExp(-k.price/temperature)
	}
	for v, rest := range f.share {
		f.share[v] = clampedExp(rest / temperature)
	}
}

func (f *Fractional) sweep(temperature float64, m *work.Meter) {
	start := 0
	for i := 0; i < len(f.cliques) && !m.Stopped(); i++ {
		k := &f.cliques[i]
		members, sum := f.members[start:k.end], 1e-200
		for _, v := range members {
			sum += f.share[v]
		}
		// The slack keeps the price from falling below 0.
		scale := min(1/sum, 1/k.slack)
		if start = k.end; scale == 1 {
			continue
		}
		for _, v := range members {
			f.share[v] *= scale
		}
		k.slack = max(k.slack*scale, 1e-200)
		k.price = max(k.price-temperature*math.Log(scale), 0)
	}
}

func (f *Fractional) dropIdle(temperature float64) {
	kept, start, end := f.cliques[:0], 0, 0
	for _, k := range f.cliques {
		members := f.members[start:k.end]
		if start = k.end; k.price > temperature*1e-6 {
			end += copy(f.members[end:], members)
			k.end = end
			kept = append(kept, k)
		}
	}
	f.cliques, f.members = kept, f.members[:end]
}

// separate grows a clique from each vertex, by noisy shares, and keeps it if its shares exceed 1.
func (f *Fractional) separate(m *work.Meter) {
	g := f.g
	for v := range int32(g.N()) {
		if len(f.members) > min(familyLimit*g.Size(), 1<<22+4*g.N()) || m.Stopped() {
			return
		}
		if f.share[v] < 0.02 {
			continue
		}
		start, sum := len(f.members), f.share[v]
		f.members = append(f.members, v)
		candidates := append(f.candidates[:0], g.Row(v)...)
		for len(candidates) > 0 {
			best, most := int32(0), -1.0
			for _, u := range candidates {
				if x := f.share[u] * (0.5 + f.rand.Float()); x > most {
					best, most = u, x
				}
			}
			f.members, sum = append(f.members, best), sum+f.share[best]
			m.Add(20 + 5*len(candidates))
			if len(candidates) == 1 || g.Degree(best) > 64*g.Degree(v) { // a hub is too dear to scan
				break
			}
			f.stamp++
			for _, u := range g.Row(best) {
				f.marks[u] = f.stamp
			}
			m.Add(g.Degree(best))
			candidates = slices.DeleteFunc(candidates, func(u int32) bool { return f.marks[u] != f.stamp })
		}
		if f.candidates = candidates; f.stamp > 1<<31 {
			clear(f.marks)
			f.stamp = 0
		}
		if sum > 1.03 {
			f.cliques = append(f.cliques, clique{end: len(f.members), slack: 1})
		} else {
			f.members = f.members[:start]
		}
	}
}

// bestFactor returns the factor on all prices that gives the least bound. The temperature
// makes them all a little too high, which moving one at a time undoes only in part.
// It uses up the shares, which the next pass sets anew.
func (f *Fractional) bestFactor() float64 {
	paid, sum, start := f.share, 0.0, 0
	clear(paid)
	for _, k := range f.cliques {
		for _, v := range f.members[start:k.end] {
			paid[v] += k.price
		}
		start, sum = k.end, sum+k.price
	}
	low, high := 0.5, 1.0
	for range 24 {
		middle, slope := (low+high)/2, sum
		for v, x := range paid {
			if middle*x < float64(f.g.Weight(int32(v))) {
				slope -= x
			}
		}
		if slope > 0 {
			high = middle
		} else {
			low = middle
		}
	}
	return high
}

// exactPrices rounds the prices to fixed point, and moves each to its best value given the others.
func (f *Fractional) exactPrices() *Prices {
	total := f.g.Total()
	shift := max(min(52-bits.Len64(uint64(total)), 24), 0)
	rest, prices := make([]int64, f.g.N()), make([]int64, len(f.cliques))
	for v := range rest {
		rest[v] = f.g.Weight(int32(v)) << shift
	}
	budget, start, factor := total<<shift, 0, f.bestFactor()
	for i, k := range f.cliques {
		if k.price > 0 { // and so no NaN
			prices[i] = min(int64(math.Ldexp(min(factor*k.price, float64(total)), shift)), budget)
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
