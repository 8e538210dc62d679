package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
	"mincover/core/internal/prove/exact"
	"mincover/core/internal/shrink/reduce"
)

// From verdicts to bounds.
//
// A part is proven when its set weighs as much as its bound. Clique covers, tables and the
// schedule for what struction has left (subproblem.go) give bounds as numbers, which pass unchanged, and those of disjoint
// communities are added up. Every other bound is made here, and no tuning value can make one false.

// boundOfKernel returns what the reductions have proven of the kernel, or of a component of it.
func boundOfKernel(k *reduce.Kernel, g *csr.Graph) int64 {
	if k.Halved {
		return g.Total() / 2
	}
	return g.Total()
}

// boundAfterSearch returns the bound after an exhaustive search for sets heavier than the
// part's, whose last find is set or nil. A search that has not ended proves nothing.
func boundAfterSearch(g *csr.Graph, p standing, set bitset.Set, ended bool) int64 {
	switch {
	case !ended:
		return p.upper
	case set == nil:
		return p.weight
	}
	return max(p.weight, g.WeightOf(set))
}

// boundOfSmall returns a bound for a graph of at most tinyOrder vertices: nearly always its best set's weight.
func boundOfSmall(g *csr.Graph, m *work.Meter) int64 {
	if set, ended := exact.Within(g, 0, m, m.Ticks+tinyEffort); ended {
		return g.WeightOf(set)
	}
	return bound.New(g, 0).FirstCover(m)
}

// boundOfCover returns the bound of a cover by cliques, of which every set is known to miss some.
func boundOfCover(cliques, misses int64) int64 { return cliques - misses }

// boundAfterFixing takes the bound of the sets that agree with the choice.
func boundAfterFixing(p standing, choice *fixed, ofAgreeing int64) int64 {
	if !choice.proven {
		return p.upper
	}
	return max(p.weight, ofAgreeing)
}
