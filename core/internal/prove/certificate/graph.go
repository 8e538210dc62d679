package certificate

import (
	"encoding/binary"
	"fmt"
	"slices"

	"mincover/internal/system/memory"
)

// graph knows the literal of each vertex, and the constraint of each edge, while reductions change both.
//
// Most changes restrict a vertex: it is in the set in only some of the cases that it was before. Its edges then still
// hold, but deriving them all anew would take quadratic time at a hub. So each vertex has a chain of versions, each
// edge remembers the versions that it was derived for, and it is brought up to date only when it is used.
type graph struct {
	w        *Writer
	versions []version
	current  []int32 // the version of each vertex
	// An edge is in edges, or else first gives it, or none, for the first versions.
	edges map[[2]int32]edge
	first func(u, v int32) constraint
}

type version struct {
	literal literal
	// If there is a later version, implies says that the cover holds that one whenever it holds this.
	later   int32
	implies constraint
}

type edge struct {
	constraint constraint
	versions   [2]int32
}

func newGraph(w *Writer, literals []literal, first func(u, v int32) constraint) *graph {
	g := &graph{w: w, versions: memory.Make[version](len(literals)), current: memory.Make[int32](len(literals)), edges: map[[2]int32]edge{}, first: first}
	for v, l := range literals {
		g.versions[v].literal, g.current[v] = l, int32(v)
	}
	return g
}

// induced returns the subgraph on some vertices, which must not change while it is in use.
func (g *graph) induced(vertices []int32) *graph {
	literals := memory.Make[literal](len(vertices))
	for i, v := range vertices {
		literals[i] = g.literal(v)
	}
	return newGraph(g.w, literals, func(u, v int32) constraint { return g.edgeIfAny(vertices[u], vertices[v]) })
}

func (g *graph) literal(v int32) literal { return g.versions[g.current[v]].literal }

// renew gives v a new literal. Its edges must be set anew.
func (g *graph) renew(v int32, l literal) {
	g.current[v] = int32(len(g.versions))
	memory.Push(&g.versions, version{literal: l})
}

// restrict puts v in the cover also where the given literal is true. It returns the gate of the old literal and that one.
func (g *graph) restrict(v int32, also literal) gate {
	old, either := g.current[v], g.w.or(g.literal(v), also)
	g.renew(v, either.output)
	g.versions[old].later, g.versions[old].implies = g.current[v], either.implied[0]
	return either
}

// toCurrent returns the constraint that leads from a version of v to the current one, or none if it is that one.
// It halves the chain again and again, which keeps later calls short.
func (g *graph) toCurrent(v, from int32) constraint {
	if from == g.current[v] {
		return none
	}
	for g.versions[from].later != g.current[v] {
		for at := from; at != g.current[v] && g.versions[at].later != g.current[v]; at = g.versions[at].later {
			here := &g.versions[at]
			next := g.versions[here.later]
			if here.implies == none || next.implies == none {
				panic(fmt.Sprintf("an edge of vertex %d was lost in a change", v))
			}
			here.later, here.implies = next.later, g.w.resolve(here.implies, next.implies)
		}
	}
	return g.versions[from].implies
}

func (g *graph) lookUp(u, v int32) edge {
	ends := [2]int32{min(u, v), max(u, v)}
	if e, found := g.edges[ends]; found {
		return e
	}
	return edge{g.first(u, v), ends}
}

func (g *graph) adjacent(u, v int32) bool { return g.lookUp(u, v).constraint != none }

func (g *graph) setEdge(u, v int32, c constraint) {
	u, v = min(u, v), max(u, v)
	memory.Put(g.edges, [2]int32{u, v}, edge{c, [2]int32{g.current[u], g.current[v]}})
}

// edgeIfAny returns the constraint that the cover holds u or v, as they now stand; or none.
func (g *graph) edgeIfAny(u, v int32) constraint {
	e := g.lookUp(u, v)
	if e.constraint == none {
		return none
	}
	updated := g.w.resolve(e.constraint, g.toCurrent(min(u, v), e.versions[0]), g.toCurrent(max(u, v), e.versions[1]))
	if updated != e.constraint {
		g.setEdge(u, v, updated)
	}
	return updated
}

// edge is edgeIfAny for an edge that a technique has reported.
func (g *graph) edge(u, v int32) constraint {
	c := g.edgeIfAny(u, v)
	if c == none {
		panic(fmt.Sprintf("a step relies on an edge from %d to %d, which is not there", u, v))
	}
	return c
}

// openClique opens a sum that says that a set holds one of the members at most.
func (g *graph) openClique(members []int32) {
	g.w.open()
	if len(members) == 1 {
		g.w.addLiteral(g.literal(members[0]), 1)
	}
	for k := 1; k < len(members); k++ {
		g.growClique(k, func(i int) constraint { return g.edge(members[i], members[k]) })
	}
}

// growClique turns the innermost sum, which is a clique of k, into that of one more, given the edges to the new member.
// With the old sum taken k-1 times, everything stands k times on the left and 2k-1 on the right, which rounds down to 1.
func (g *graph) growClique(k int, edgeTo func(i int) constraint) {
	if k > 1 {
		g.w.scale(int64(k-1), 1)
	}
	g.w.open()
	for i := range k {
		g.w.add(edgeTo(i), 1)
	}
	g.w.close(1, 1)
	g.w.scale(1, int64(k))
}

// cliques remembers the constraints of cliques, in a graph that no longer changes.
type cliques struct {
	known  map[string]constraint
	sorted []int32
	key    []byte
}

func (c *cliques) of(g *graph, members []int32) constraint {
	c.sorted, c.key = memory.Extend(c.sorted[:0], members...), c.key[:0]
	slices.Sort(c.sorted)
	for _, v := range c.sorted {
		c.key = binary.LittleEndian.AppendUint32(c.key, uint32(v))
	}
	found, known := c.known[string(c.key)]
	if known {
		return found
	}
	if len(members) == 2 {
		found = g.edge(members[0], members[1])
	} else {
		g.openClique(members)
		found = g.w.closeAsConstraint()
	}
	c.known[string(c.key)] = found
	return found
}
