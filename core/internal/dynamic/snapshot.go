package dynamic

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Snapshot is the graph and the set without the vacant numbers: its vertex i has the number Vertices[i].
type Snapshot struct {
	Vertices []int32
	Ends     []int32 // two for each edge or loop
	Weights  []float64
	Set      bitset.Set
}

// Snapshot returns a copy of the graph and the set, or nil if m stops.
func (s *State) Snapshot(m *work.Meter) *Snapshot {
	c := &Snapshot{Vertices: s.present.Members(), Weights: memory.Make[float64](s.order)}
	c.Ends = memory.Empty[int32](2 * (int(s.edges) + s.looped.Count()))
	c.Set = s.members.Among(c.Vertices)
	for i, v := range c.Vertices {
		if m.Stopped() {
			return nil
		}
		s.rank[v], c.Weights[i] = int32(i), s.weight(v)
		if s.looped.Has(v) {
			c.Ends = memory.Extend(c.Ends, int32(i), int32(i))
		}
		for _, u := range s.row(v) {
			if u < v {
				c.Ends = memory.Extend(c.Ends, s.rank[u], int32(i))
			}
		}
	}
	return c
}

// Members returns the set itself, which must not be changed.
func (s *State) Members() bitset.Set { return s.members }
