package certificate

import (
	"fmt"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/proof"
	"mincover/internal/system/memory"
)

// Part is a graph with positive weights that no longer changes. It writes down the reasons for its bound.
type Part struct {
	g          *graph
	weights    []int64
	unweighted bool
	cliques    cliques
}

var _ proof.Bounds = (*Part)(nil)

func newPart(g *graph, weights []int64) *Part {
	return &Part{g: g, weights: weights, unweighted: allOnes(weights), cliques: cliques{known: map[string]constraint{}}}
}

// Set returns what the reductions have made of the given independent set here. If that was best, so is this.
func (p *Part) Set() bitset.Set {
	set := bitset.New(len(p.weights))
	for v := range int32(len(p.weights)) {
		if !p.g.w.holds(p.g.literal(v)) {
			set.Add(v)
		}
	}
	return set
}

// Reduce returns an account for reducing the subgraph on some vertices, which it numbers from 0.
func (p *Part) Reduce(vertices []int32) *Ledger {
	weights := memory.Make[int64](len(vertices))
	for i, v := range vertices {
		weights[i] = p.weights[v]
	}
	return newLedger(p.g.induced(vertices), weights)
}

// Count adds, so many times, a limit on how many of a few vertices a set holds.
// explain tells the limit of their subgraph, without weights, and Count returns what it reports.
func (p *Part) Count(vertices []int32, times int64, explain func(*csr.Graph, proof.Bounds) bool) bool {
	subgraph := &csr.Graph{Off: []int64{0}}
	for _, v := range vertices {
		for i, u := range vertices {
			if u != v && p.g.adjacent(v, u) {
				memory.Push(&subgraph.Adj, int32(i))
			}
		}
		memory.Push(&subgraph.Off, int64(len(subgraph.Adj)))
	}
	p.g.w.open()
	if !explain(subgraph, newPart(p.g.induced(vertices), memory.Repeat(int64(1), len(vertices)))) {
		return false
	}
	p.g.w.close(1, times)
	return true
}

// Open is that of proof.Bounds.
func (p *Part) Open() { p.g.w.open() }

// Close is that of proof.Bounds.
func (p *Part) Close(divisor int64) { p.g.w.close(divisor, 1) }

// Clique is that of proof.Bounds.
func (p *Part) Clique(members []int32, times int64) {
	switch {
	case len(members) == 1:
		p.g.w.addLiteral(p.g.literal(members[0]), times)
	case times > 0:
		p.g.w.add(p.cliques.of(p.g, members), times)
	}
}

// Refund is that of proof.Bounds.
func (p *Part) Refund(v int32, times int64) { p.g.w.addLiteral(-p.g.literal(v), times) }

// Branch is that of proof.Bounds. Call the weight of the others S, and that of the neighbours D.
// The outer sum is S <= limit. With the edges from v, the inner one becomes S + D v <= limit - weight(v) + D.
func (p *Part) Branch(v int32, neighbours, others []int32, limit int64) {
	around := int64(0)
	for _, u := range neighbours {
		p.Clique([]int32{v, u}, p.weights[u])
		around += p.weights[u]
	}
	if p.unweighted {
		p.branchByRounding(v, around)
	} else {
		p.branchByContradiction(v, around, others, limit)
	}
}

// branchByRounding takes the outer sum D-1 times, which gives D (S + v) <= D limit + D - 1, and divides.
func (p *Part) branchByRounding(v int32, around int64) {
	w, times := p.g.w, max(around, 2) // the format has no multiplication by 0
	w.addLiteral(p.g.literal(v), times-around)
	w.depth--
	w.scale(times-1, 1)
	w.depth++
	w.close(1, 1)
	w.scale(1, times)
}

// branchByContradiction supposes that S + weight(v) v > limit. By the outer sum v is then 1, and the inner sum is broken.
func (p *Part) branchByContradiction(v int32, around int64, others []int32, limit int64) {
	w := p.g.w
	inner := w.pop()
	outer := w.innermost()
	w.gather(outer)

	line, total := append(w.line[:0], "pbc"...), int64(0)
	for _, list := range [][]int32{others, {v}} {
		for _, u := range list {
			line = w.appendLiteral(appendNumber(line, p.weights[u]), p.g.literal(u))
			total += p.weights[u]
		}
	}
	supposed := w.last + 1
	line = fmt.Appendf(line, " >= %d : subproof\npol %d%s +", total-limit, supposed, inner.text)
	if around > 0 {
		line = fmt.Appendf(line, " %d%s + %d d %d * +", supposed, outer.text, p.weights[v], around)
	}
	w.last += 2
	concluded := w.rule(append(line, ";\nqed : -1"...))

	outer.spent = memory.Extend(outer.spent, inner.spent...)
	w.forget(outer)
	memory.Push(&outer.spent, concluded)
	w.add(concluded, 1)
}
