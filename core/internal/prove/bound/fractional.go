package bound

import (
	"math"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Fractional covers: the linear program with a row for every clique, and for odd cycles too.
//
// A row is a set of vertices with a rank, the most of them that an independent set can hold: 1 for
// a clique. Give each row a price y >= 0, and call what the rows of a vertex leave of its weight
// its rest. No independent set outweighs the sum of the prices times the ranks, and of the positive
// rests. Any prices give a true bound, so floating point only chooses them, and the bound is then
// added up in integers (rounding.go).
//
// The best prices are the dual of giving each vertex a share x from 0 to 1, with at most the rank in
// any row. Both are found by the proximal point method. Each vertex has a level,
//
//	level = its last share + step * its rest,
//
// and its new share is that level, cut to the range from 0 to 1. A sweep (sweep.go) moves each price in
// turn to where its row's shares sum to the rank, and then the new shares become the last ones. The step
// is inverse to the weight, so that hubs a thousand times heavier than their neighbours settle as
// fast as those do. Between sweeps, rows whose shares pass their rank are added (separate.go).
//
// Every product is converted before it is added to anything. Otherwise some processors would
// fuse the two, round differently, and give another answer for the same seed.

// Fractional is a fractional cover under improvement.
type Fractional struct {
	g    *csr.Graph
	team *work.Team
	seed uint64
	unit float64 // the mean weight, in which prices are counted

	vertices []vertex
	shares   []float32 // the last ones
	rows     rows
	layout   layout
	passes   int
	separator
}

type vertex struct{ level, step float32 }

const (
	// The first passes change the rows so much that sweeps are soon out of date. Later ones have more.
	fewestSweeps, mostSweeps = 4, 24
	// The step of a vertex, times its weight. From 1 to 3 it makes little difference.
	relativeStep = 2
)

// NewFractional returns an empty cover of g, which works on one thread.
func NewFractional(g *csr.Graph, seed uint64) *Fractional {
	return &Fractional{g: g, team: work.NewTeam(1), seed: seed, unit: float64(g.Total()) / float64(g.N()),
		vertices: memory.Make[vertex](g.N()), shares: memory.Make[float32](g.N()), separator: newSeparator(g)}
}

// Pass adds cliques, adjusts the prices, and returns them; or nil if m stops.
func (f *Fractional) Pass(m *work.Meter) *Prices {
	if !f.advance(false, m) {
		return nil
	}
	return f.exactPrices(m).ofCliques()
}

// advance adds rows and adjusts the prices. It reports false if m stops.
func (f *Fractional) advance(withCycles bool, m *work.Meter) bool {
	f.passes++
	f.setLevels(m)
	f.separate(withCycles, m)
	f.arrange(m)
	for range min(fewestSweeps+f.passes/2, mostSweeps) {
		if m.Stopped() {
			return false
		}
		f.sweep(m)
		f.takeShares(m)
	}
	return true
}

// share cuts a level to the range from 0 to 1. It works on the bits, since no branch could guess the sign.
func share(level float32) float32 {
	const one = 0x3f800000
	return math.Float32frombits(min(math.Float32bits(level)&^signMask(level), one))
}

// signMask returns all ones for a negative number, and otherwise 0.
func signMask(x float32) uint32 { return uint32(int32(math.Float32bits(x)) >> 31) }

// setLevels works them out anew, so that errors of rounding do not add up.
func (f *Fractional) setLevels(m *work.Meter) {
	for v := range f.vertices {
		weight := float32(float64(f.g.Weight(int32(v))) / f.unit)
		f.vertices[v] = vertex{level: weight, step: relativeStep / weight}
	}
	for i, price := range f.rows.prices {
		for _, v := range f.rows.members(i) {
			f.vertices[v].level -= price
		}
	}
	for v, x := range f.vertices {
		f.vertices[v].level = f.shares[v] + float32(x.step*x.level)
	}
	m.Add(6*len(f.vertices) + 2*len(f.rows.entries))
}

func (f *Fractional) takeShares(m *work.Meter) {
	shares := f.shares[:len(f.vertices)]
	for v, x := range f.vertices {
		next := share(x.level)
		f.vertices[v].level, shares[v] = x.level+next-shares[v], next
	}
	m.Add(len(shares))
}
