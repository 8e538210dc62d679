package bound

import (
	"math"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
)

// Fractional clique covers: the linear program with a constraint for every clique.
//
// Give each of some cliques a price y >= 0, and call what the cliques of a vertex
// leave of its weight its rest. No independent set outweighs the sum of the prices
// and the positive rests. Any prices give a true bound, so floating point only
// chooses them, and the bound is then added up in integers (rounding.go).
//
// The best prices are the dual of giving each vertex a share x from 0 to 1, with at most 1 in
// any clique. Both are found by the proximal point method. Each vertex has a level,
//
//	level = its last share + step * its rest,
//
// and its new share is that level, cut to the range from 0 to 1. A sweep moves each price in turn
// to where its clique's shares sum to 1, and then the new shares become the last ones. The step is
// inverse to the weight, so that hubs a thousand times heavier than their neighbours settle as
// fast as those do. Between sweeps, cliques whose shares pass 1 are added (separate.go).
//
// Every product is converted before it is added to anything. Otherwise some processors would
// fuse the two, round differently, and give another answer for the same seed.

// Fractional is a fractional clique cover under improvement.
type Fractional struct {
	g    *csr.Graph
	unit float64 // the mean weight, in which prices are counted

	vertices []vertex
	shares   []float32 // the last ones
	members  []int32
	cliques  []clique
	separator
}

type vertex struct{ level, step float32 }

type clique struct {
	end   int // its members end here, and start where the last clique's end
	price float32
	sum   float32 // of its shares, in the last sweep
}

const (
	sweepsPerPass = 4
	// The step of a vertex, times its weight. From 1 to 3 it makes little difference.
	relativeStep = 2
	// When a price falls, members without a share may come to have one. They count so much in its slope.
	weightOfIdle = 0.5
	// A clique without a price is kept while its shares are this close to 1.
	slackKept = 0.02
)

// NewFractional returns an empty cover of g.
func NewFractional(g *csr.Graph, seed uint64) *Fractional {
	return &Fractional{g: g, unit: float64(g.Total()) / float64(g.N()),
		vertices: make([]vertex, g.N()), shares: make([]float32, g.N()), separator: newSeparator(g, seed)}
}

// Pass adds cliques, adjusts the prices, and returns them; or nil if m stops.
func (f *Fractional) Pass(m *work.Meter) *Prices {
	f.setLevels()
	f.separate(m)
	for i := 0; i < sweepsPerPass && !m.Stopped(); i++ {
		f.sweep(m)
		f.takeShares()
	}
	m.Add((2*sweepsPerPass+8)*len(f.members) + (12*sweepsPerPass+30)*len(f.cliques) + 50*f.g.N())
	if m.Stopped() {
		return nil
	}
	f.dropIdle()
	return f.exactPrices()
}

// share cuts a level to the range from 0 to 1. It works on the bits, since no branch could guess the sign.
func share(level float32) float32 {
	const one = 0x3f800000
	return math.Float32frombits(min(math.Float32bits(level)&^signMask(level), one))
}

// signMask returns all ones for a negative number, and otherwise 0.
func signMask(x float32) uint32 { return uint32(int32(math.Float32bits(x)) >> 31) }

// setLevels works them out anew, so that errors of rounding do not add up.
func (f *Fractional) setLevels() {
	for v := range f.vertices {
		weight := float32(float64(f.g.Weight(int32(v))) / f.unit)
		f.vertices[v] = vertex{level: weight, step: relativeStep / weight}
	}
	start := 0
	for _, k := range f.cliques {
		for _, v := range f.members[start:k.end] {
			f.vertices[v].level -= k.price
		}
		start = k.end
	}
	for v, x := range f.vertices {
		f.vertices[v].level = f.shares[v] + float32(x.step*x.level)
	}
}

func (f *Fractional) takeShares() {
	for v, x := range f.vertices {
		next := share(x.level)
		f.vertices[v].level, f.shares[v] = x.level+next-f.shares[v], next
	}
}

func (f *Fractional) sweep(m *work.Meter) {
	start := 0
	for i := 0; i < len(f.cliques) && !m.Stopped(); i++ {
		k := &f.cliques[i]
		f.adjust(k, f.members[start:k.end])
		start = k.end
	}
}

// adjust moves the price of a clique by one step of Newton's method, towards a sum of 1.
func (f *Fractional) adjust(k *clique, members []int32) {
	var sum, slope, allSteps float32
	vertices := f.vertices
	for _, v := range members {
		x := vertices[v]
		sum += share(x.level)
		slope += math.Float32frombits(math.Float32bits(x.step) &^ signMask(x.level))
		allSteps += x.step
	}
	if k.sum = sum; sum <= 1 && k.price == 0 {
		return
	}
	if sum < 1 {
		slope += float32(weightOfIdle * (allSteps - slope))
	}
	change := max((sum-1)/slope, -k.price)
	k.price += change
	for _, v := range members {
		vertices[v].level -= float32(change * vertices[v].step)
	}
}

func (f *Fractional) dropIdle() {
	kept, start, end := f.cliques[:0], 0, 0
	clear(f.known)
	for _, k := range f.cliques {
		members := f.members[start:k.end]
		if start = k.end; k.price > 0 || k.sum > 1-slackKept {
			f.remember(members)
			end += copy(f.members[end:], members)
			k.end = end
			kept = append(kept, k)
		}
	}
	f.cliques, f.members = kept, f.members[:end]
}
