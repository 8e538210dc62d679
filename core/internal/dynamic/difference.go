package dynamic

import (
	"math"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/flow"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Where two independent sets differ the graph is bipartite, so a minimum cut finds all the places where one is
// better than the other. The package combine does the same on a fixed graph, with a pass over all its vertices.

// roster is a list of vertices without repeats.
type roster struct {
	list   []int32
	listed bitset.Set
}

func (r *roster) add(v int32) {
	if !r.listed.Has(v) {
		r.listed.Add(v)
		memory.Push(&r.list, v)
	}
}

// keep drops the vertices that fail a test.
func (r *roster) keep(wanted func(int32) bool) {
	kept := r.list[:0]
	for _, v := range r.list {
		if wanted(v) {
			kept = memory.Append(kept, v)
		} else {
			r.listed.Remove(v)
		}
	}
	r.list = kept
}

func (r *roster) clear() {
	removeEach(r.listed, r.list)
	r.list = r.list[:0]
}

// cutter holds the buffers of gains.
type cutter struct {
	offered, held []int32
	graph         flow.Bipartite
	solver        flow.Solver
	offeredW      []int64
	heldW         []int64
}

// gains takes the vertices in which a set differs from another. It returns the fewest of them that gain the set the most,
// if they join it and evict their neighbours. Each vertex that moves is charged the share toll of its weight.
// It returns none if m stops. The list is valid until the next call.
func (s *State) gains(members bitset.Set, difference []int32, toll float64, m *work.Meter) []int32 {
	c := &s.cutter
	c.offered, c.held = c.offered[:0], c.held[:0]
	for _, v := range difference {
		switch {
		case s.points[v] == 0:
		case members.Has(v):
			s.rank[v] = int32(len(c.held))
			memory.Push(&c.held, v)
		default:
			memory.Push(&c.offered, v)
		}
	}
	s.weighSides(toll)
	if len(c.offered) == 0 {
		return nil
	}
	s.connectSides(m)
	chosen, ok := c.solver.Surplus(&c.graph, m, math.MaxInt64)
	if !ok {
		return nil
	}
	for place, i := range chosen {
		chosen[place] = c.offered[i]
	}
	return chosen
}

// Looking up an edge takes about as long as reading so many entries of a row.
const lookupTicks = 32

// connectSides finds the edges between the vertices that are offered and those that are held.
func (s *State) connectSides(m *work.Meter) {
	c, g := &s.cutter, &s.cutter.graph
	g.Off, g.Adj, g.Right = memory.Append(g.Off[:0], 0), g.Adj[:0], len(c.held)
	s.marked.AddEach(c.held)
	for i, v := range c.offered {
		s.fetchAhead(c.offered, i)
		if s.degree(v) <= max(lookupTicks*len(c.held), longList) {
			g.Adj = s.marked.AppendMembers(g.Adj, s.row(v))
		} else {
			strangers := func(u int32) bool { return !s.adjacent(u, v) }
			g.Adj = memory.Extend(g.Adj, slices.DeleteFunc(memory.Clone(c.held), strangers)...)
		}
		memory.Push(&g.Off, int64(len(g.Adj)))
		m.Add(rowTicks + min(s.degree(v), lookupTicks*len(c.held)))
	}
	removeEach(s.marked, c.held)
	for i, u := range g.Adj {
		g.Adj[i] = s.rank[u]
	}
}

// weighSides gives both sides whole weights. It rounds against the vertices that are offered, so that
// a gain is a true one, and drops those that round to nothing.
func (s *State) weighSides(toll float64) {
	c, g := &s.cutter, &s.cutter.graph
	sides := s.survey(c.offered, c.held)
	if sides.allEqual && toll == 0 {
		g.LeftW, g.RightW = nil, nil // a matching is quicker than a flow
		return
	}
	if !sides.allWhole {
		toll = max(toll, roundingError/2)
	}
	unit := unitFor(sides.sum, searchBits-1)
	c.offeredW, c.heldW = c.offeredW[:0], c.heldW[:0]
	kept := c.offered[:0]
	for _, v := range c.offered {
		if weight := int64(s.weight(v) / unit * (1 - toll)); weight > 0 {
			kept, c.offeredW = memory.Append(kept, v), memory.Append(c.offeredW, weight)
		}
	}
	c.offered = kept
	for _, v := range c.held {
		memory.Push(&c.heldW, max(int64(math.Ceil(s.weight(v)/unit*(1+toll))), 1))
	}
	g.LeftW, g.RightW = c.offeredW, c.heldW
}
