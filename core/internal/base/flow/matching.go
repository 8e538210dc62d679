package flow

import (
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// match finds a maximum matching by the method of Pothen and Fan: phases of
// disjoint depth-first searches, each looking one step ahead for a free vertex.
// Rows are read forwards and backwards in turn. On sparse real graphs this takes
// far fewer phases than Hopcroft and Karp's shortest paths.
func (s *Solver) match(b *Bipartite, m *work.Meter, limit int64) ([]int32, bool) {
	s.Mate = filled(s.Mate, b.Right, -1)
	s.level = filled(s.level, b.Right, 0) // the last phase that visited each right vertex
	free := s.queue[:0]
	for v := range int32(b.left()) {
		if r := s.freeNeighbour(b, v); r >= 0 {
			s.Mate[r] = v
		} else {
			free = memory.Append(free, v)
		}
	}
	m.Add(4*b.left() + int(b.Off[b.left()]-b.Off[0]))
	for phase := int32(1); ; phase++ {
		still := free[:0]
		for _, v := range free {
			if !m.Before(limit) {
				return nil, false
			}
			if !s.augment(b, v, phase, m) {
				still = memory.Append(still, v)
			}
		}
		if len(still) < len(free) {
			free = still
			continue
		}
		// A phase that failed everywhere has visited all that free vertices reach.
		for r, visited := range s.level {
			if visited == phase {
				free = memory.Append(free, s.Mate[r])
			}
		}
		s.queue = free
		return free, true
	}
}

func (s *Solver) freeNeighbour(b *Bipartite, v int32) int32 {
	for _, r := range b.row(v) {
		if s.Mate[r] < 0 {
			return r
		}
	}
	return -1
}

// augment looks for an alternating path from root to a free right vertex, and flips it.
func (s *Solver) augment(b *Bipartite, root, phase int32, m *work.Meter) bool {
	path := s.stack[:0] // for each step: the left vertex, its entries tried, the right vertex taken
	defer func() { s.stack = path }()
	for v, tried := root, 0; ; {
		row := b.row(v)
		if tried == 0 {
			m.Add(16 + 3*len(row))
			if r := s.freeNeighbour(b, v); r >= 0 {
				s.Mate[r], s.level[r] = v, phase
				for i := 0; i < len(path); i += 3 {
					s.Mate[path[i+2]] = path[i]
				}
				return true
			}
		}
		next := int32(-1)
		for ; tried < len(row) && next < 0; tried++ {
			r := row[tried]
			if phase&1 == 0 {
				r = row[len(row)-1-tried]
			}
			if s.level[r] != phase {
				next = r
			}
		}
		switch top := len(path) - 3; {
		case next >= 0:
			s.level[next] = phase
			path = memory.Extend(path, v, int32(tried), next)
			v, tried = s.Mate[next], 0
		case top < 0:
			return false
		default:
			v = path[top]
			tried = int(path[top+1])
			path = path[:top]
		}
	}
}
