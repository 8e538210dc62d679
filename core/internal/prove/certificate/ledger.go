package certificate

import (
	"slices"

	"mincover/core/internal/base/proof"
	"mincover/internal/system/memory"
)

// Ledger writes down reductions, and keeps account of what they prove. At every moment
// the sum that it adds to says: a set of the graph as it was weighs at most gained, plus the
// rest of each vertex that it holds as the vertices now stand.
type Ledger struct {
	g      *graph
	rest   []int64
	gained int64
}

var _ proof.Reductions = (*Ledger)(nil)

func newLedger(g *graph, weights []int64) *Ledger { return &Ledger{g: g, rest: weights} }

// Split hands over some vertices, numbered from 0, with their rests. Whoever takes them must bound them, and then call Gain.
func (l *Ledger) Split(vertices []int32) *Ledger {
	weights := memory.Make[int64](len(vertices))
	for i, v := range vertices {
		weights[i], l.rest[v] = l.rest[v], 0
	}
	return newLedger(l.g.induced(vertices), weights)
}

// Part is Split for vertices that are to be bounded as they stand.
func (l *Ledger) Part(vertices []int32) *Part {
	split := l.Split(vertices)
	return newPart(split.g, split.rest)
}

// Gain counts the bound of a part.
func (l *Ledger) Gain(limit int64) { l.gained += limit }

// Settle counts all positive rests, and returns the bound on the graph as it was.
func (l *Ledger) Settle() int64 {
	for v := range l.rest {
		l.settle(int32(v))
	}
	return l.gained
}

func (l *Ledger) settle(v int32) {
	l.g.w.addLiteral(l.g.literal(v), l.rest[v])
	l.g.w.addLiteral(-l.g.literal(v), -l.rest[v])
	l.gained += max(l.rest[v], 0)
	l.rest[v] = 0
}

func (l *Ledger) charge(members []int32, price int64) {
	for _, v := range members {
		l.rest[v] -= price
	}
}

// Clique is that of proof.Reductions.
func (l *Ledger) Clique(members []int32, price int64) {
	l.g.openClique(members)
	l.g.w.close(1, price)
	l.charge(members, price)
	l.gained += price
}

// Funnel is that of proof.Reductions. The clique grows by f.Other. For each edge that is missing, the
// definition of a new vertex stands in: the set holds both ends only if it holds the new vertex.
func (l *Ledger) Funnel(f proof.Funnel) {
	g, clique := l.g, memory.Concat(f.Common, f.Own)
	l.charge(clique, f.Price)
	l.rest[f.Other] -= f.Price
	l.gained += f.Price
	for _, v := range f.Own {
		l.settle(v)
		l.rest[v] = f.Price
	}
	g.openClique(clique)
	g.growClique(len(clique), func(i int) constraint {
		v := clique[i]
		if i < len(f.Common) {
			return g.edge(v, f.Other)
		}
		both := g.restrict(v, g.literal(f.Other))
		for _, u := range f.Beyond {
			if !g.adjacent(v, u) {
				g.setEdge(v, u, g.w.resolve(g.edge(f.Other, u), both.implied[1]))
			}
		}
		return both.onlyIf
	})
	g.w.close(1, f.Price)
}

// widen puts v in the set also where the given literal is true. For each vertex of its
// row, excludes has a clause by which that literal puts the vertex in the cover.
// It returns the gate of "v was in the set" and the literal.
func (l *Ledger) widen(v int32, also literal, row []int32, excludes []constraint) gate {
	g, edges := l.g, memory.Make[constraint](len(row))
	either := g.w.or(-g.literal(v), also)
	for i, u := range row {
		edges[i] = g.w.resolve(either.onlyIf, g.edge(v, u), excludes[i])
	}
	g.renew(v, -either.output)
	for i, u := range row {
		g.setEdge(v, u, edges[i])
	}
	return either
}

// Twin is that of proof.Reductions. The heir comes to be in the set where either was.
func (l *Ledger) Twin(heir, v int32, row []int32) {
	excludes := memory.Make[constraint](len(row))
	for i, u := range row {
		excludes[i] = l.g.edge(v, u)
	}
	either := l.widen(heir, -l.g.literal(v), row, excludes)
	l.g.w.add(either.implied[0], l.rest[heir])
	l.g.w.add(either.implied[1], l.rest[v])
	l.rest[heir] += l.rest[v]
	l.rest[v] = 0
}

// Unconfined is that of proof.Reductions. It makes the swaps from the last to the first. After each, the set
// no longer holds all members up to that link. So where it holds those before, nothing is in the way of their swap.
func (l *Ledger) Unconfined(chain []proof.Link) {
	members := memory.Make[int32](len(chain))
	for i, link := range chain {
		members[i] = link.Member
	}
	blocker, notAll := int32(-1), none
	for i, link := range slices.Backward(chain) {
		notAll = l.swap(members[:i+1], link, blocker, notAll)
		blocker = link.Member
	}
}

// swap puts the entrant in place of its neighbours wherever the set holds all members. The clause
// notAll says that it never holds them and the blocker too. swap returns such a clause for the members alone.
func (l *Ledger) swap(members []int32, link proof.Link, blocker int32, notAll constraint) constraint {
	g, w := l.g, l.g.w
	literals := memory.Make[literal](len(members))
	for i, v := range members {
		literals[i] = g.literal(v)
	}
	some := w.or(literals...) // of the members is in the cover
	swapped := -some.output

	// Each neighbour of the entrant is out of the set where the swap is made, or else it is made to leave.
	row := link.Row
	if len(members) == 1 { // that member is about to go, and needs no edge
		row = slices.DeleteFunc(memory.Clone(row), func(u int32) bool { return u == members[0] })
	}
	excludes := memory.Make[constraint](len(row))
	for i, u := range row {
		if u == blocker {
			excludes[i] = w.resolve(notAll, some.implied...)
		} else if k := slices.IndexFunc(members, func(v int32) bool { return v != u && g.adjacent(v, u) }); k >= 0 {
			excludes[i] = w.resolve(g.edge(members[k], u), some.implied[k])
		}
	}
	k := slices.IndexFunc(members, func(v int32) bool { return g.adjacent(v, link.Entrant) })
	entrantWasOut := w.resolve(g.edge(members[k], link.Entrant), some.implied[k])

	spare := l.rest[link.Entrant] // of the entrant's weight, after those that leave
	if len(members) == 1 {
		spare -= l.rest[members[0]]
		l.rest[members[0]] = 0
	}
	// Where no swap is made, some member was in the cover already. Where it is, members[k] leaves.
	var toNotAll []constraint
	for i, u := range row {
		if excludes[i] != none {
			continue
		}
		leaves := g.restrict(u, swapped)
		w.add(leaves.onlyIf, l.rest[u])
		excludes[i] = leaves.implied[1]
		spare -= l.rest[u]
		if slices.Contains(members, u) {
			toNotAll = memory.Append(toNotAll, leaves.implied[0])
		}
		if u == members[k] {
			toNotAll = memory.Append(toNotAll, leaves.implied[1])
		}
	}

	// The entrant gains its weight wherever the swap is made, since it was out there.
	enters := l.widen(link.Entrant, swapped, row, excludes)
	w.open()
	w.add(enters.implied[0], 1)
	w.add(enters.implied[1], 1)
	w.add(entrantWasOut, 1)
	w.close(2, l.rest[link.Entrant])
	if spare < 0 {
		panic("a swap loses weight")
	}
	w.addLiteral(swapped, spare)
	return w.resolve(some.onlyIf, toNotAll...)
}
