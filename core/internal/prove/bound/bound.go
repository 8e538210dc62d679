// Package bound proves upper bounds on the weight of an independent set, which
// are lower bounds on the cover.
//
// All come from covering the graph with pieces whose best sets are known: edges
// (the LP), cycles, and cliques.
package bound

import (
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/flow"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Bounder tightens the bound of one graph for as long as it is given time.
type Bounder struct {
	g    *csr.Graph
	team *work.Team
	seed uint64
	best int64

	whole      *Cliques
	fractional *Fractional
	withCycles bool
	// The best prices that it has given to cliques alone.
	prices      *Prices
	pricesBound int64
	// What each kind of cover has cost and proved, to share the effort by.
	wholeTicks, fractionalTicks int64
	wholeBest, fractionalBest   int64
}

// New returns a Bounder for g, whose first bound is its whole weight.
func New(g *csr.Graph, seed uint64) *Bounder {
	total := g.Total()
	return &Bounder{g: g, team: work.NewTeam(1), seed: seed, best: total, pricesBound: total, wholeBest: total, fractionalBest: total}
}

// First returns the bound of one clique cover and of the LP. It stops early at goal.
func (b *Bounder) First(m *work.Meter, goal int64) int64 {
	b.FirstCover(m)
	return b.Relax(m, goal)
}

// FirstCover is the quick half of First.
func (b *Bounder) FirstCover(m *work.Meter) int64 {
	b.whole = NewCliques(b.g, b.seed)
	b.wholeBest = b.whole.Pass(m)
	b.best = b.wholeBest
	return b.best
}

// Relax is the other half: the LP, where that may beat the bound so far.
func (b *Bounder) Relax(m *work.Meter, goal int64) int64 {
	// The LP cannot go below half the weight, and its cycles seldom go far.
	mayBeLowered := b.best > b.g.Total()/5*2 && (b.g.W == nil || b.best > b.g.Total()/2)
	if b.best > goal && mayBeLowered {
		b.best = min(b.best, Relaxation(b.g, m))
	}
	return b.best
}

// Improve works, without weights only after First, until m reaches the tick limit or the bound falls
// to goal. It returns the best bound so far, and finishes the pass that it is in.
func (b *Bounder) Improve(m *work.Meter, limit, goal int64) int64 {
	if b.fractional == nil {
		b.fractional = NewFractional(b.g, b.seed)
		b.fractional.team = b.team
	}
	for b.best > goal && m.Before(limit) {
		before, share := m.Ticks, int64(1)
		if b.fractionalLeads() {
			share = leadingShare
		}
		if b.g.W == nil && b.wholeTicks*share <= b.fractionalTicks {
			b.wholeBest = min(b.wholeBest, b.whole.Pass(m))
			b.wholeTicks += m.Ticks - before
		} else {
			b.passFractional(m)
			b.fractionalTicks += m.Ticks - before
		}
		b.best = min(b.best, b.wholeBest, b.fractionalBest)
	}
	return b.best
}

// The fractional cover gets so many ticks for one of the whole cliques' while it leads.
const leadingShare = 8

// fractionalLeads asks for a clear lead among cliques, since only a cover by whole ones can be attained.
func (b *Bounder) fractionalLeads() bool {
	return b.fractionalBest < b.wholeBest-b.wholeBest/100 || b.withCycles && b.fractionalBest < b.wholeBest
}

func (b *Bounder) passFractional(m *work.Meter) {
	if !b.fractional.advance(b.withCycles, m) {
		return
	}
	cover := b.fractional.exactPrices(m)
	bound := cover.bound()
	if bound > b.fractionalBest {
		return
	}
	b.fractionalBest = bound
	if !b.withCycles {
		b.prices, b.pricesBound = cover.ofCliques(), bound
	}
}

// UseTeam lets Improve work on the team's threads, which changes no bound. Call it before Improve.
func (b *Bounder) UseTeam(team *work.Team) { b.team = team }

// AllowCycles lets Improve go past cliques from now on. Prices then stay as they are.
func (b *Bounder) AllowCycles() { b.withCycles = true }

// Prices returns the best fractional cover by cliques so far, which never changes, and its bound; or nil.
func (b *Bounder) Prices() (*Prices, int64) { return b.prices, b.pricesBound }

// OfLinearProgram returns the best bound of the fractional covers alone, which may still be above the first cover's.
func (b *Bounder) OfLinearProgram() int64 { return b.fractionalBest }

// Shares returns the linear program's latest value for each vertex, from 0 to 1; or nil. Improve changes them.
func (b *Bounder) Shares() []float32 {
	if b.fractional == nil {
		return nil
	}
	return b.fractional.shares
}

// Cliques returns the size of the latest cover by whole cliques. Call it after First.
func (b *Bounder) Cliques() int64 { return int64(len(b.whole.groups) - 1) }

// Cover returns the clique of each vertex in that cover.
func (b *Bounder) Cover() []int32 { return memory.Clone(b.whole.of) }

// Relaxation returns the bound of the linear relaxation, improved without
// weights by the odd cycles of its solution.
//
// A matching in the double cover maps vertices to neighbours, one to one, so it
// splits the graph into paths and cycles. A cycle of k vertices holds at most
// floor(k/2) members of an independent set, and a path ceil(k/2).
func Relaxation(g *csr.Graph, m *work.Meter) int64 {
	var solver flow.Solver
	double := flow.Bipartite{Off: g.Off, Adj: g.Adj, Right: g.N(), LeftW: g.W, RightW: g.W}
	surplus, ok := solver.Surplus(&double, m, m.Ticks+4*int64(g.Size())+1<<25)
	if !ok {
		return g.Total()
	}
	seen, twice := memory.Make[bool](g.N()), g.Total()
	for _, v := range surplus {
		twice += g.Weight(v)
		for _, u := range g.Row(v) {
			if !seen[u] {
				seen[u], twice = true, twice-g.Weight(u)
			}
		}
	}
	if g.W != nil {
		return twice / 2
	}
	return min(twice/2, cycleCover(solver.Mate))
}

func cycleCover(next []int32) (bound int64) {
	seen, entered := memory.Make[bool](len(next)), memory.Make[bool](len(next))
	for _, v := range next {
		if v >= 0 {
			entered[v] = true
		}
	}
	for _, paths := range []bool{true, false} {
		for start := range int32(len(next)) {
			if paths && entered[start] {
				continue
			}
			length := int64(0)
			for v := start; v >= 0 && !seen[v]; v = next[v] {
				seen[v] = true
				length++
			}
			if paths {
				length++
			}
			bound += length / 2
		}
	}
	return bound
}
