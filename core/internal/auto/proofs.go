package auto

import (
	"mincover/core/internal/bitset"
	"mincover/core/internal/csr"
	"mincover/core/internal/reduce"
)

// From verdicts to bounds.
//
// A part is proven when its set weighs as much as its bound. Clique covers, tables and the
// schedule of a rewritten part give bounds as numbers, which pass unchanged. Every other
// bound is made here, and none depends on a tuning value.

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

// boundOfCover returns the bound of a cover by cliques, of which every set is known to miss some.
func boundOfCover(cliques, misses int64) int64 { return cliques - misses }
