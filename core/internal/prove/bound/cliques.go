package bound

import (
	"cmp"
	"slices"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Clique covers, improved by Culberson's iterated greedy method.
//
// An independent set meets each clique once at most, so a cover by k cliques
// bounds it by k. A pass puts each vertex in turn into a clique that it fits, or
// starts one. If the vertices come clique by clique from the last pass, the count
// cannot rise, and it often falls.

// Cliques is a clique cover under improvement.
type Cliques struct {
	g      *csr.Graph
	rand   rng.Rand
	order  []int32
	of     []int32 // the clique of each vertex
	groups []group
	passes int
}

type group struct{ size, hits int32 }

// NewCliques prepares the first pass, which takes heavy vertices first, and then low degrees.
func NewCliques(g *csr.Graph, seed uint64) *Cliques {
	c := &Cliques{g: g, rand: rng.New(seed), order: memory.Make[int32](g.N()), of: memory.Make[int32](g.N())}
	for v := range c.of {
		c.of[v] = int32(g.Degree(int32(v)))
	}
	c.sortByKey(g.MaxDegree() + 1)
	if g.W != nil {
		slices.SortStableFunc(c.order, func(a, b int32) int { return cmp.Compare(g.W[b], g.W[a]) })
	}
	return c
}

// sortByKey orders the vertices by their entries in of, which are below keys.
func (c *Cliques) sortByKey(keys int) {
	next := memory.Make[int32](keys + 1)
	for _, k := range c.of {
		next[k+1]++
	}
	for k := range keys {
		next[k+1] += next[k]
	}
	for v, k := range c.of {
		c.order[next[k]] = int32(v)
		next[k]++
	}
}

// Pass builds one more cover and returns its bound. With weights, each clique counts its heaviest vertex.
func (c *Cliques) Pass(m *work.Meter) (bound int64) {
	c.passes++
	if c.passes > 1 {
		c.regroup()
	}
	of, groups := c.of, memory.Append(c.groups[:0], group{}) // clique 0 stands for none yet
	clear(of)
	for i, v := range c.order {
		c.g.FetchAhead(c.order, i)
		best, row := int32(0), c.g.Row(v)
		if m.Stopped() {
			row = nil
		}
		for _, u := range row {
			k := &groups[of[u]]
			k.hits++
			if k.hits == k.size && k.size > groups[best].size {
				best = of[u]
			}
		}
		for _, u := range row {
			groups[of[u]].hits = 0
		}
		if best == 0 {
			best, groups = int32(len(groups)), memory.Append(groups, group{})
		}
		of[v] = best
		groups[best].size++
	}
	c.groups = groups
	m.Add(3*c.g.Arcs() + 30*c.g.N())
	if c.g.W == nil {
		return int64(len(groups) - 1)
	}
	heaviest := memory.Make[int64](len(groups))
	for v, k := range of {
		bound += max(c.g.W[v]-heaviest[k], 0)
		heaviest[k] = max(heaviest[k], c.g.W[v])
	}
	return bound
}

// regroup orders the vertices clique by clique: reversed, shuffled, or by size.
func (c *Cliques) regroup() {
	ids := memory.Make[int32](len(c.groups))
	for i := range ids {
		ids[i] = int32(len(ids) - 1 - i)
	}
	switch c.passes % 4 {
	case 0:
		c.rand.Shuffle(ids)
	case 2:
		slices.SortStableFunc(ids, func(a, b int32) int { return cmp.Compare(c.groups[b].size, c.groups[a].size) })
	}
	for place, id := range ids {
		c.groups[id].hits = int32(place)
	}
	for v, id := range c.of {
		c.of[v] = c.groups[id].hits
	}
	c.sortByKey(len(ids))
}
