package transversal

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/proof"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Cores is a Descent that keeps its reasons, for a certificate. It returns the members of each clique, and up
// to most cores, each of which lowers their bound by one. If it finds a set that meets the bound, it returns that too.
// It ends when m reaches the tick limit.
func Cores(g *csr.Graph, of []int32, hint bitset.Set, most int, m *work.Meter, limit int64) (cliques [][]int32, cores []proof.Core, set bitset.Set) {
	d := NewDescent(g, of)
	cliques = memory.Make[[]int32](d.cliques)
	for v, clique := range d.of {
		memory.Push(&cliques[clique], int32(v))
	}
	for len(cores) < most && !d.Spent() {
		s := d.newSolverWithProbes(hint, m)
		s.keepsLemmas = true
		found, refuted := s.Run(m, limit)
		if found != nil {
			return cliques, cores, found.Below(g.N())
		}
		if !refuted {
			break
		}
		d.addCore(s.core)
		cores = memory.Append(cores, proof.Core{Cliques: s.core, Lemmas: s.lemmas})
	}
	return cliques, cores, nil
}
