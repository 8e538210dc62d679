package reduce

import (
	"slices"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/flow"
	"mincover/core/internal/base/proof"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Reporting the rules, for a certificate.
//
// Each rule calls its function here once it is sure to apply, and before it changes anything.
// Only RunReporting has a listener, so other runs pay for a comparison with nil.

// RunReporting is Run with each step told to a listener, in the numbers of g. It leaves out the sweeps
// and the renumbering that speed up a large graph. What it has told holds even if the kernel is Cut.
func RunReporting(g *csr.Graph, rules Rules, m *work.Meter, listener proof.Reductions) *Kernel {
	r := newReducer(g, rules, work.NewTeam(1), m)
	r.listener = listener
	r.applyCheap()
	return r.finish()
}

func (r *reducer) reportEdge(u, v int32, price int64) {
	if price > 0 {
		r.listener.Clique([]int32{u, v}, price)
	}
}

func (r *reducer) reportSimplicial(v int32) {
	if r.listener != nil {
		r.listener.Clique(memory.Extend([]int32{v}, r.row(v)...), r.weight(v))
	}
}

// reportHeavy reports a vertex that outweighs its neighbours: it pays off each of them.
func (r *reducer) reportHeavy(v int32) {
	if r.listener == nil {
		return
	}
	for _, u := range r.row(v) {
		r.reportEdge(v, u, r.weight(u))
	}
}

// reportFold reports that heir comes to stand for both neighbours of v. First the two
// edges take so much that v and heir weigh the same, and other no less.
func (r *reducer) reportFold(v, heir, other int32) {
	if r.listener == nil {
		return
	}
	fromHeir := max(r.weight(v)-r.weight(other), 0)
	r.reportEdge(v, heir, fromHeir)
	r.reportEdge(v, other, r.weight(v)-r.weight(heir))
	r.listener.Funnel(proof.Funnel{Common: []int32{v}, Own: []int32{heir}, Other: other, Beyond: r.row(other), Price: r.weight(heir) - fromHeir})
}

func (r *reducer) reportFunnel(v, other int32, own, common []int32) {
	if r.listener != nil { // the copies let the caller's lists stay on its stack
		r.listener.Funnel(proof.Funnel{Common: memory.Extend([]int32{v}, common...), Own: memory.Extend([]int32(nil), own...), Other: other, Beyond: r.row(other), Price: 1})
	}
}

// reportTwins reports the twins v and u, whichever way the rule goes on.
func (r *reducer) reportTwins(v, u int32) {
	if r.listener == nil {
		return
	}
	row := r.row(v)
	if r.w != nil {
		r.listener.Twin(v, u, row)
		return
	}
	for i, third := range row {
		if pair := slices.Delete(memory.Clone(row), i, i+1); r.adjacent(pair[0], pair[1]) {
			r.listener.Clique(memory.Append(pair, v), 1)
			r.reportEdge(u, third, 1)
			return
		}
	}
	r.reportFold(v, row[0], row[1])
	r.reportFold(u, row[0], row[2])
}

// reportUnconfined reports the chain that contradiction has just followed.
func (r *reducer) reportUnconfined(size int) {
	if r.listener == nil {
		return
	}
	chain := memory.Make[proof.Link](size)
	for i, link := range r.chain[:size] {
		chain[i] = proof.Link{Member: link.member, Entrant: link.entrant, Row: r.row(link.entrant)}
	}
	r.listener.Unconfined(chain)
}

// reportFlow reports the vertices that the LP rule takes: by its flow, they pay off their neighbours.
func (r *reducer) reportFlow(solver *flow.Solver, double *flow.Bipartite, sure, ids []int32) {
	if r.listener == nil {
		return
	}
	for _, v := range sure {
		for i, u := range double.Adj[double.Off[v]:double.Off[v+1]] {
			r.reportEdge(ids[v], ids[u], solver.Carried(double, v, i))
		}
	}
}
