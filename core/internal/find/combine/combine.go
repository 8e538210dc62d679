// Package combine finds the best independent set within the union of two.
//
// Where two independent sets differ the graph is bipartite, so a matching (a
// minimum cut, with weights) settles every disagreement at once and exactly.
// A set that is worse as a whole still gives up each place where it is better.
// The cost follows the size of the difference, not of the graph.
//
// The default method calls it to merge a search's new set into an older one. Keeping only
// the better of the two would lose much: on a large graph each is better in many places.
package combine

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/flow"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Combiner holds the buffers for one graph.
type Combiner struct {
	g           *csr.Graph
	left, right []int32 // the vertices that only the older set has, and only the newer
	rank        []int32 // the place of a vertex in right
	difference  flow.Bipartite
	solver      flow.Solver
}

// New returns a Combiner for g.
func New(g *csr.Graph) *Combiner { return &Combiner{g: g, rank: memory.Make[int32](g.N())} }

// Gains returns the members of older that should replace their neighbours in
// newer. On a tie newer stays, which lets a search drift over plateaus. If m
// stops, the outcome is merely the better of the two. The list is valid until
// the next call.
func (c *Combiner) Gains(older, newer bitset.Set, m *work.Meter) []int32 {
	g, d := c.g, &c.difference
	c.left = bitset.AppendDifference(c.left[:0], older, newer)
	c.right = bitset.AppendDifference(c.right[:0], newer, older)
	for i, v := range c.right {
		c.rank[v] = int32(i)
	}
	d.Off, d.Right = memory.Append(d.Off[:0], 0), len(c.right)
	adj := d.Adj[:0]
	for i, v := range c.left {
		g.FetchAhead(c.left, i)
		adj = newer.AppendMembers(adj, g.Row(v))
		memory.Push(&d.Off, int64(len(adj)))
		m.Add(csr.RowTicks + g.Degree(v))
	}
	for i, u := range adj {
		adj[i] = c.rank[u]
	}
	d.Adj = adj
	if g.W != nil {
		d.LeftW, d.RightW = c.weights(d.LeftW, c.left), c.weights(d.RightW, c.right)
	}
	m.Add(2 * len(older))

	gains, ok := c.solver.Surplus(d, m, math.MaxInt64)
	if !ok {
		if g.WeightOf(older) > g.WeightOf(newer) {
			return c.left
		}
		return nil
	}
	for i, v := range gains {
		gains[i] = c.left[v]
	}
	return gains
}

func (c *Combiner) weights(buffer []int64, vertices []int32) []int64 {
	buffer = memory.Grow(buffer[:0], len(vertices)+1)
	for _, v := range vertices {
		buffer = memory.Append(buffer, c.g.W[v])
	}
	return buffer
}

// A set with less than this part of another's weight has next to nothing to give it, and combining the two is slow.
const farBehind = 0.96

// BestIfNear is Best, but where one set is far behind it returns a copy of the other.
func (c *Combiner) BestIfNear(older, newer bitset.Set, m *work.Meter) bitset.Set {
	switch old, recent := float64(c.g.WeightOf(older)), float64(c.g.WeightOf(newer)); {
	case old < farBehind*recent:
		return newer.Clone()
	case recent < farBehind*old:
		return older.Clone()
	}
	return c.Best(older, newer, m)
}

// Best returns a heaviest independent set within older and newer, as a new set.
func (c *Combiner) Best(older, newer bitset.Set, m *work.Meter) bitset.Set {
	best := newer.Clone()
	gains := c.Gains(older, newer, m)
	for i, v := range gains {
		c.g.FetchAhead(gains, i)
		best.Add(v)
		for _, u := range c.g.Row(v) {
			best.Remove(u)
		}
	}
	return best
}
