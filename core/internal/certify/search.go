package certify

import (
	"cmp"
	"math"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/proof"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/certificate"
	"mincover/core/internal/prove/exact"
	"mincover/core/internal/prove/transversal"
	"mincover/core/internal/shrink/reduce"
	"mincover/internal/system/memory"
)

// Closing a gap by search.
//
// A small or dense graph goes to the branch and bound by colouring. One that a cover by cliques nearly fits, as
// those from formulas do, goes to clause learning. Any other is split by a vertex, and each side is reduced
// and bounded by the linear program: a node costs thousands of times as much, but few are needed where the gap is small.
//
// A search is first run in silence, and told only if it has ended. So one that fails adds nothing for the checker to read.

// search has an allowance of ticks. Its methods return an argument whose limit is at
// most the goal, or else is the weight of the best set; or they report false when the ticks have run out.
type search struct {
	m     *work.Meter
	limit int64
	depth int
}

func suitsColouring(g *csr.Graph) bool {
	n := g.N()
	return n <= weightedColouringOrder || g.W == nil && n <= colouringOrder || n <= exact.MaxBits && g.Arcs() > n*n/densePairs
}

// hopeful reports whether a search may close the gap above goal.
func hopeful(r *relaxation, goal int64) bool {
	meanWeight := r.g.Total() / int64(r.g.N())
	smallGap := (r.best.limit-goal)/treeGap <= meanWeight
	return r.g.N() <= colouringOrder || suitsColouring(r.g) || r.g.N() <= treeOrder && smallGap
}

// suitsLearning reports whether a few cores may bring the cover by whole cliques down to goal.
func suitsLearning(r *relaxation, goal int64) bool {
	return r.g.W == nil && !suitsColouring(r.g) && r.bounder.Cliques()-goal <= learningGap
}

// learn looks for cores, near the given set, for a share of the ticks. Unlike the other searches it always has an argument,
// though that may not reach the goal. If it finds a set that meets the argument's limit, it returns that too.
func (s *search) learn(r *relaxation, hint bitset.Set, goal int64) (argument, bitset.Set) {
	g, limit := r.g, s.m.Ticks+(s.limit-s.m.Ticks)/learningShare
	cliques, cores, set := transversal.Cores(g, r.bounder.Cover(), hint, int(r.bounder.Cliques()-goal), s.m, limit)
	return argument{int64(len(cliques) - len(cores)), func(part *certificate.Part, _ *work.Meter) bool {
		part.Cores(cliques, cores, g.Row)
		return true
	}}, set
}

// connected searches a reduced component, whose relaxation has been improved.
func (s *search) connected(r *relaxation, goal int64) (argument, bool) {
	switch {
	case r.best.limit <= goal:
		return r.best, true
	case !s.m.Before(s.limit) || s.depth > treeDepth:
		return argument{}, false
	case suitsColouring(r.g):
		return s.colour(r.g, goal)
	}
	return s.branch(r.g, branchVertex(r), goal)
}

func (s *search) colour(g *csr.Graph, goal int64) (argument, bool) {
	limit := max(goal, 0)
	prover := exact.New(g, limit)
	defer prover.Close()
	if set := prover.Run(s.m, s.limit-s.m.Ticks, limit); set != nil {
		limit = g.WeightOf(set)
	}
	return argument{limit, func(part *certificate.Part, m *work.Meter) bool {
		return exact.Explain(g, limit, m, math.MaxInt64, part)
	}}, prover.Proven()
}

// branchVertex returns a vertex that the linear program is unsure of, and that weighs on many others.
func branchVertex(r *relaxation) (best int32) {
	shares, most := r.bounder.Shares(), -1.0
	for v := range int32(r.g.N()) {
		merit := float64(r.g.Degree(v))
		if shares != nil {
			merit *= float64(min(shares[v], 1-shares[v])) + leastDoubt
		}
		if merit > most {
			best, most = v, merit
		}
	}
	return best
}

// branch bounds the sets without v, and then those with it.
func (s *search) branch(g *csr.Graph, v int32, goal int64) (argument, bool) {
	s.depth++
	defer func() { s.depth-- }()
	others := bitset.Of(g.N(), []int32{v}).Complement(g.N()).Members()
	without, ended := s.subgraph(g, others, goal)
	if !ended {
		return argument{}, false
	}
	beyond := bitset.Of(g.N(), memory.Extend([]int32{v}, g.Row(v)...)).Complement(g.N()).Members()
	with, ended := s.subgraph(g, beyond, max(goal, without.limit)-g.Weight(v))
	limit := max(without.limit, with.limit+g.Weight(v))
	return argument{limit, func(part *certificate.Part, m *work.Meter) bool {
		part.Open()
		if !without.tell(part, m) {
			return false
		}
		part.Open()
		if !with.tell(part, m) {
			return false
		}
		part.Branch(v, g.Row(v), others, limit)
		part.Close(1)
		return true
	}}, ended
}

// subgraph reduces the graph on some vertices of g, and searches its components, the largest last.
func (s *search) subgraph(g *csr.Graph, vertices []int32, goal int64) (argument, bool) {
	// Reporting tidies rows, which can change what the rules find. So this run reports too, to get the kernel that is told later.
	kernel := reduce.RunReporting(g.Induced(vertices), reduce.All, s.m, unheard{})
	if kernel.Cut {
		return argument{}, false
	}
	limit := kernel.Gained
	var relaxations []*relaxation
	for _, component := range kernel.Split() {
		r := newRelaxation(component, s.m)
		relaxations = memory.Append(relaxations, r)
		limit += r.best.limit
	}
	for _, r := range bySize(relaxations) {
		limit -= r.best.limit
		if r.g.N() > tinyOrder {
			r.improve(goal-limit, nodePatience, s.m, s.limit)
		}
		found, ended := s.connected(r, goal-limit)
		if !ended {
			return argument{}, false
		}
		r.consider(found)
		limit += r.best.limit
	}
	arguments := memory.Make[argument](len(relaxations))
	for c, r := range relaxations {
		arguments[c] = r.best
	}
	return argument{limit, func(part *certificate.Part, m *work.Meter) bool {
		ledger := part.Reduce(vertices)
		kernel := reduce.RunReporting(g.Induced(vertices), reduce.All, m, ledger)
		if kernel.Cut {
			return false
		}
		for c, a := range arguments {
			if !a.tell(ledger.Part(origins(kernel, c)), m) {
				return false
			}
			ledger.Gain(a.limit)
		}
		return ledger.Settle() <= limit
	}}, true
}

func bySize(relaxations []*relaxation) []*relaxation {
	return slices.SortedStableFunc(slices.Values(relaxations), func(a, b *relaxation) int { return cmp.Compare(a.g.N(), b.g.N()) }) // fits
}

// unheard is a listener that does nothing.
type unheard struct{}

func (unheard) Clique([]int32, int64)      {}
func (unheard) Funnel(proof.Funnel)        {}
func (unheard) Twin(int32, int32, []int32) {}
func (unheard) Unconfined([]proof.Link)    {}
