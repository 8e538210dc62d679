// Package anneal improves independent sets by short, cheap annealing.
//
// A sweep visits the vertices in order and may insert each, evicting its
// neighbours from the set: always if it has none there, half the time if it has
// one, and with probability exp(-beta) if it has two. One run is poor. The strength
// comes from combining: a polish warms a good set for a few sweeps and keeps, by a
// matching, each place where the outcome is better, whatever it lost elsewhere.
// Without weights, a walk (walk.go) does the work of a polish far more cheaply.
package anneal

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/combine"
)

// chain is an independent set that can be swept.
type chain interface {
	// members returns the set itself, not a copy.
	members() bitset.Set
	// insert adds v and evicts its neighbours.
	insert(v int32)
	// remove takes a member out.
	remove(v int32)
	// sweep visits every vertex once, at inverse temperature beta.
	sweep(beta float64, rand *rng.Rand, m *work.Meter)
}

// Annealer holds the buffers for runs on one graph, one run at a time.
type Annealer struct {
	g        *csr.Graph
	chain    chain
	combiner *combine.Combiner
	saved    bitset.Set
	moved    []int32
	walker   anyWalker // made by the first walk
}

// New returns an Annealer for g.
func New(g *csr.Graph) *Annealer {
	a := &Annealer{g: g, combiner: combine.New(g), saved: bitset.New(g.N())}
	if g.W == nil {
		a.chain = newCounts(g)
	} else {
		a.chain = newLoads(g)
	}
	return a
}

// Cooling is a series of sweeps whose beta rises evenly.
type Cooling struct {
	Sweeps   int
	From, To float64
}

func (c Cooling) beta(sweep int) float64 {
	return c.From + (c.To-c.From)*float64(sweep)/float64(max(c.Sweeps-1, 1))
}

// Plan says what one run does, in order. Its outcome depends on the plan and the graph alone.
type Plan struct {
	Seed  uint64
	Start bitset.Set // nil for the empty set
	// Greedy replaces Start with a set built from the low degrees up. It ignores weights.
	Greedy bool
	// Grow replaces Start with a set that is built outwards from a few roots. It ignores weights.
	Grow   bool
	Anneal Cooling
	// Each polish is a cooling whose outcome is combined with the set before it.
	Polishes int
	Polish   Cooling
	// Walk is only for graphs without weights. It leaves out the vertices with more neighbours than Trim in the
	// set that it starts from. In a social graph those hold most of the edges and never move.
	Walk Walk
	Trim uint8
}

// Run carries out a plan and returns the set. Without Anneal, Greedy and Grow it is no worse than Start.
func (a *Annealer) Run(p Plan, m *work.Meter) bitset.Set {
	rand := rng.New(p.Seed)
	if p.Greedy {
		p.Start = greedy(a.g, &rand, m)
	} else if p.Grow {
		p.Start = grow(a.g, &rand, m)
	}
	a.load(p.Start)
	m.Add(a.g.Size() / 2)
	a.cool(p.Anneal, &rand, m)
	for i := 0; i < p.Polishes && !m.Stopped(); i++ {
		a.polish(p.Polish, &rand, m)
	}
	if p.Walk.Sweeps > 0 && !m.Stopped() {
		a.walk(p.Walk, p.Trim, &rand, m)
	}
	if weighted, ok := a.chain.(*loads); ok {
		weighted.eject(p.Start, &rand, m)
	}
	return a.chain.members().Clone()
}

func (a *Annealer) polish(c Cooling, rand *rng.Rand, m *work.Meter) {
	copy(a.saved, a.chain.members())
	a.cool(c, rand, m)
	for _, v := range a.combiner.Gains(a.saved, a.chain.members(), m) {
		a.chain.insert(v)
	}
}

// load makes set the current one, moving only the vertices that differ.
func (a *Annealer) load(set bitset.Set) {
	if set == nil {
		clear(a.saved)
		set = a.saved
	}
	a.moved = bitset.AppendDifference(a.moved[:0], a.chain.members(), set)
	for _, v := range a.moved {
		a.chain.remove(v)
	}
	a.moved = bitset.AppendDifference(a.moved[:0], set, a.chain.members())
	for _, v := range a.moved {
		a.chain.insert(v)
	}
}

func (a *Annealer) cool(c Cooling, rand *rng.Rand, m *work.Meter) {
	for i := 0; i < c.Sweeps && !m.Stopped(); i++ {
		a.chain.sweep(c.beta(i), rand, m)
	}
}

// Combine returns a heaviest independent set within two, using the annealer's buffers.
func (a *Annealer) Combine(older, newer bitset.Set, m *work.Meter) bitset.Set {
	return a.combiner.Best(older, newer, m)
}
