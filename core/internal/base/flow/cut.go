package flow

import (
	"slices"

	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// network is a flow from the left weights to the right weights, over edges of
// unlimited capacity. Left vertex v is node v; right vertex r is node left+r.
type network struct {
	spare   []int64 // by node: the weight that no flow uses yet
	flow    []int64 // by edge, in the order of Adj
	backOff []int64 // the edges into r are back[backOff[r]:backOff[r+1]]
	back    []backEdge
	degree  []int32 // by node: its neighbours that are not used up, while peeling
	core    []int32
	base    int64 // the place of edge 0 in Adj
}

type backEdge struct {
	edge int64
	from int32
}

// closed is the level of a node that the search must not enter.
const closed = -1

func (s *Solver) into(r int32) []backEdge { return s.back[s.backOff[r]:s.backOff[r+1]] }

// cut finds a maximum flow: first among the nodes that peeling leaves, and then
// among all, where one search shows that no more fits.
func (s *Solver) cut(b *Bipartite, m *work.Meter, limit int64) ([]int32, bool) {
	s.build(b)
	s.peel(b)
	m.Add(16*len(s.spare) + 4*len(s.flow))
	left := int32(b.left())
	for _, v := range s.core {
		for i := int64(0); v < left && i < b.Off[v+1]-b.Off[v]; i++ {
			s.send(v, left+b.Adj[b.Off[v]+i], b.Off[v]+i-s.base)
		}
	}
	if !s.saturate(b, s.core, m, limit) {
		return nil, false
	}
	clear(s.level)
	s.core = s.core[:0]
	for v := range left {
		memory.Push(&s.core, v)
	}
	if !s.saturate(b, s.core, m, limit) {
		return nil, false
	}
	return slices.DeleteFunc(s.queue, func(v int32) bool { return v >= left }), true
}

// saturate sends all that fits from the given nodes, by Dinic's method, and leaves
// in queue what they then reach. A path may end at any depth, not only the least,
// which saves most phases.
func (s *Solver) saturate(b *Bipartite, nodes []int32, m *work.Meter, limit int64) bool {
	for m.Before(limit) {
		nodes = slices.DeleteFunc(nodes, func(v int32) bool { return int(v) >= b.left() || s.spare[v] == 0 })
		if !s.layer(b, nodes, m) {
			return true
		}
		for _, v := range nodes {
			for s.spare[v] > 0 && !m.Stopped() && s.push(b, v, m) {
			}
		}
		for _, v := range s.queue {
			s.level[v] = 0
		}
	}
	return false
}

// build sets up the network, with no flow.
func (s *Solver) build(b *Bipartite) {
	left := b.left()
	s.base = b.Off[0]
	edges := b.Adj[s.base:b.Off[left]]
	s.spare = memory.Extend(memory.Extend(s.spare[:0], b.LeftW...), b.RightW...)
	s.flow = filled(s.flow, len(edges), 0)
	s.back = filled(s.back, len(edges), backEdge{})
	s.backOff = filled(s.backOff, b.Right+2, 0)
	s.cursor = filled(s.cursor, left+b.Right, 0)
	for _, r := range edges {
		s.backOff[r+2]++
	}
	for r := range b.Right {
		s.backOff[r+2] += s.backOff[r+1]
	}
	for v := range left {
		for e := b.Off[v] - s.base; e < b.Off[v+1]-s.base; e++ {
			r := int(edges[e])
			s.back[s.backOff[r+1]] = backEdge{e, int32(v)}
			s.backOff[r+1]++
		}
	}
}

// layer numbers the nodes by their distance from the sources.
// It reports whether more flow fits.
func (s *Solver) layer(b *Bipartite, sources []int32, m *work.Meter) (open bool) {
	left := int32(b.left())
	queue := memory.Extend(s.queue[:0], sources...)
	for _, v := range sources {
		s.level[v] = 1
	}
	for i := 0; i < len(queue); i++ {
		v := queue[i]
		if v < left {
			s.cursor[v] = b.Off[v]
			for _, r := range b.row(v) {
				if s.level[left+r] == 0 {
					s.level[left+r] = s.level[v] + 1
					queue = memory.Append(queue, left+r)
				}
			}
			m.Add(24 + 4*len(b.row(v)))
			continue
		}
		open = open || s.spare[v] > 0
		s.cursor[v] = s.backOff[v-left]
		for _, e := range s.into(v - left) {
			if s.level[e.from] == 0 && s.flow[e.edge] > 0 {
				s.level[e.from] = s.level[v] + 1
				queue = memory.Append(queue, e.from)
			}
		}
	}
	s.queue = queue
	return open
}

// push sends flow along one path down the layers, if there is one.
func (s *Solver) push(b *Bipartite, source int32, m *work.Meter) bool {
	left := int32(b.left())
	path := memory.Append(s.stack[:0], source)
	for len(path) > 0 {
		v := path[len(path)-1]
		if v >= left && s.spare[v] > 0 {
			break
		}
		m.Add(8)
		if next := s.advance(b, v); next >= 0 {
			path = memory.Append(path, next)
		} else {
			s.level[v] = 0
			path = path[:len(path)-1]
		}
	}
	s.stack = path
	if len(path) == 0 {
		return false
	}
	last := len(path) - 1
	amount := min(s.spare[source], s.spare[path[last]])
	for i := 1; i < last; i += 2 {
		amount = min(amount, s.flow[s.back[s.cursor[path[i]]].edge])
	}
	for i, v := range path[:last] {
		if i&1 == 0 {
			s.flow[s.cursor[v]-s.base] += amount
		} else {
			s.flow[s.back[s.cursor[v]].edge] -= amount
		}
	}
	s.spare[source] -= amount
	s.spare[path[last]] -= amount
	return true
}

// advance moves the cursor of v to an edge into the next layer and returns its head, or -1.
func (s *Solver) advance(b *Bipartite, v int32) int32 {
	left, want := int32(b.left()), s.level[v]+1
	if v < left {
		for ; s.cursor[v] < b.Off[v+1]; s.cursor[v]++ {
			if r := left + b.Adj[s.cursor[v]]; s.level[r] == want {
				return r
			}
		}
		return -1
	}
	for ; s.cursor[v] < s.backOff[v-left+1]; s.cursor[v]++ {
		if e := s.back[s.cursor[v]]; s.level[e.from] == want && s.flow[e.edge] > 0 {
			return e.from
		}
	}
	return -1
}
