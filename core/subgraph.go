package core

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/borrowed"
	"mincover/internal/system/memory"
)

// inPlace returns the input's own rows, in which only the free vertices are present. It returns nil, and no error, if m stops.
func (in *instance) inPlace(m *work.Meter) (*csr.View, error) {
	g, err := borrowed.View(m.Context(), in.g)
	if m.Context().Err() != nil {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	g.W = in.wholes
	if in.free == nil {
		return g, nil
	}
	g.Absent = bitset.Of(g.N(), in.free).Complement(g.N())
	if in.wholes != nil {
		g.W = memory.Make[int64](g.N())
		for i, v := range in.free {
			g.W[v] = in.wholes[i]
		}
	}
	return g, nil
}

// subgraph returns a fresh copy of the graph on the free vertices, with sorted
// rows. It returns nil, and no error, if m stops.
func (in *instance) subgraph(m *work.Meter) (*csr.Graph, error) {
	return in.subgraphOn(work.NewTeam(1), m)
}

// subgraphOn is subgraph with a team.
func (in *instance) subgraphOn(team *work.Team, m *work.Meter) (*csr.Graph, error) {
	g, err := in.inPlace(m)
	if g == nil {
		return nil, err
	}
	return g.Copy(nil, team, m), nil
}
