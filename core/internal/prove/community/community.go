// Package community divides a graph into small, tightly knit groups of vertices, by label
// propagation (Raghavan, Albert and Kumara, 2007). Unlike in the paper, a group has a largest size.
package community

import (
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
	"mincover/internal/system/prefetch"
)

// Division puts each vertex in one group. Groups are numbered like vertices, and many are empty.
type Division struct {
	g       *csr.Graph
	largest uint8
	group   []int32 // by vertex
	sizes   []uint8 // by group
}

// New returns the division in which each vertex is alone. No group will have more than largest vertices.
func New(g *csr.Graph, largest uint8) *Division {
	d := &Division{g: g, largest: largest, group: memory.Scattered[int32](g.N(), g.N()), sizes: memory.Scattered[uint8](g.N(), g.N())}
	for v := range d.group {
		d.group[v], d.sizes[v] = int32(v), 1
	}
	return d
}

// Vote moves each vertex in turn to the group that holds most of its neighbours, of those with room.
func (d *Division) Vote(m *work.Meter) {
	votes := memory.Scattered[uint8](d.g.N(), d.g.N()) // by group; they cannot exceed its size
	var around []int32
	for v := int32(0); int(v) < d.g.N() && !m.Stopped(); v++ {
		if int(v)+1 < d.g.N() {
			prefetch.Items(d.group, d.g.Row(v+1))
		}
		around = around[:0]
		for _, u := range d.g.Row(v) {
			around = memory.Append(around, d.group[u])
		}
		for _, group := range around {
			votes[group]++
		}
		best := d.group[v]
		most := votes[best]
		d.sizes[best]--
		for _, group := range around {
			if votes[group] > most && d.sizes[group] < d.largest {
				best, most = group, votes[group]
			}
			votes[group] = 0
		}
		d.group[v] = best
		d.sizes[best]++
	}
	m.Add(4*d.g.Arcs() + 30*d.g.N())
}

// Groups is a division that no longer changes, less its empty groups. It is safe for concurrent use.
type Groups struct {
	g *csr.Graph
	// The members of group i are vertices[starts[i]:starts[i+1]], and vertices[place[v]] == v.
	vertices, starts, place []int32
}

// Groups returns the groups as they are now.
func (d *Division) Groups() *Groups {
	n := d.g.N()
	groups := &Groups{g: d.g, vertices: memory.Make[int32](n), starts: []int32{0}, place: memory.Scattered[int32](n, n)}
	next, end := memory.Make[int32](n), int32(0)
	for group, size := range d.sizes {
		next[group] = end
		if size > 0 {
			end += int32(size)
			memory.Push(&groups.starts, end)
		}
	}
	for v, group := range d.group {
		groups.vertices[next[group]], groups.place[v] = int32(v), next[group]
		next[group]++
	}
	return groups
}

// Count returns the number of groups.
func (s *Groups) Count() int { return len(s.starts) - 1 }

// Members returns the vertices of group i, which must not be changed.
func (s *Groups) Members(i int) []int32 { return s.vertices[s.starts[i]:s.starts[i+1]] }

// Subgraph returns the subgraph on Members(i), without weights.
func (s *Groups) Subgraph(i int, m *work.Meter) *csr.Graph {
	members, first := s.Members(i), s.starts[i]
	prefetch.Rows(s.g.Off, s.g.Adj, members)
	sub := &csr.Graph{Off: memory.Empty[int64](len(members) + 1)[:1]}
	for _, v := range members {
		prefetch.Items(s.place, s.g.Row(v))
		m.Add(30 + 6*s.g.Degree(v))
	}
	for _, v := range members {
		for _, u := range s.g.Row(v) {
			if number := s.place[u] - first; uint32(number) < uint32(len(members)) {
				memory.Push(&sub.Adj, number)
			}
		}
		memory.Push(&sub.Off, int64(len(sub.Adj)))
	}
	return sub
}
