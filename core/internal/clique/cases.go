package clique

import (
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
)

// Cases sorts the cliques of a graph by their first vertex in degeneracy order, so that each lies in one case.
type Cases struct{ o *ordered }

// NewCases returns the cases of g, one for each vertex, or nil if m stops.
func NewCases(g *csr.Graph, m *work.Meter) *Cases {
	if o := order(g, m); o != nil {
		return &Cases{o}
	}
	return nil
}

// Case returns the first vertex of case i, the others that may be with it in a clique of
// at least the given weight, and the complement of their subgraph.
func (c *Cases) Case(i int32, least int64, m *work.Meter) (first int32, others []int32, complement *csr.Graph) {
	need := least - c.o.Weight(i)
	if c.o.sum(c.o.Row(i)) < need {
		return c.o.ids[i], nil, &csr.Graph{Off: []int64{0}}
	}
	others, complement = c.o.complementAround(i, need-1, m)
	for place, v := range others {
		others[place] = c.o.ids[v]
	}
	return c.o.ids[i], others, complement
}
