package flow

import "mincover/internal/system/memory"

// peel sends the flow that is forced. A node with one neighbour left loses nothing
// by sending it all that fits; a node that is used up leaves, and may make more such.
// The difference between two good sets is mostly forest, which this solves outright.
//
// It lists in core the nodes that still have neighbours, and closes all others to the search.
func (s *Solver) peel(b *Bipartite) {
	left := int32(b.left())
	s.degree, s.level = filled(s.degree, len(s.spare), 0), filled(s.level, len(s.spare), closed)
	leaves := s.stack[:0]
	for v := range int32(len(s.spare)) {
		if v < left {
			s.degree[v] = int32(b.Off[v+1] - b.Off[v])
		} else {
			s.degree[v] = int32(len(s.into(v - left)))
		}
		if s.degree[v] == 1 {
			leaves = memory.Append(leaves, v)
		}
	}
	lose := func(v int32) {
		s.degree[v]--
		if s.degree[v] == 1 {
			leaves = memory.Append(leaves, v)
		}
	}
	for len(leaves) > 0 {
		v := leaves[len(leaves)-1]
		leaves = leaves[:len(leaves)-1]
		if s.degree[v] != 1 || s.spare[v] == 0 {
			continue
		}
		from, to, edge := s.lastEdge(b, v)
		s.send(from, to, edge)
		if s.spare[from] == 0 {
			for _, r := range b.row(from) {
				lose(left + r)
			}
		}
		if s.spare[to] == 0 {
			for _, e := range s.into(to - left) {
				lose(e.from)
			}
		}
	}
	s.stack, s.core = leaves, s.core[:0]
	for v, d := range s.degree {
		if d > 0 && s.spare[v] > 0 {
			s.level[v], s.core = 0, memory.Append(s.core, int32(v))
		}
	}
}

// lastEdge returns the edge from v to its one neighbour that is not used up.
func (s *Solver) lastEdge(b *Bipartite, v int32) (from, to int32, edge int64) {
	left := int32(b.left())
	if v < left {
		edge = b.Off[v]
		for s.spare[left+b.Adj[edge]] == 0 {
			edge++
		}
		return v, left + b.Adj[edge], edge - s.base
	}
	into := s.into(v - left)
	for s.spare[into[0].from] == 0 {
		into = into[1:]
	}
	return into[0].from, v, into[0].edge
}

// send puts on an edge all that its ends can spare.
func (s *Solver) send(from, to int32, edge int64) {
	amount := min(s.spare[from], s.spare[to])
	s.flow[edge] += amount
	s.spare[from] -= amount
	s.spare[to] -= amount
}
