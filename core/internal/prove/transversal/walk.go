package transversal

import (
	"math"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Walk looks for a transversal by a focused random walk (Balint and Schöning's
// probSAT). It can never refute, but it solves loose random constraints, where
// learning learns nothing.
//
// It pays only after vertices that merely follow others are taken out of the
// search. A vertex with one neighbour outside its clique is available exactly when
// that neighbour is not, and so is one of the two vertices of an edge clique. Vertices with the
// same neighbours outside their cliques are available together. Flipping a variable
// then moves all its followers at once, which a swap of vertices cannot.
type Walk struct {
	g       *csr.Graph
	means   []literal // by vertex: the literal that says it is available
	clauses [][]literal
	within  [][]int32 // by literal: the clauses that hold it
	truth   []bool    // by literal

	// By clause: its true literals, their XOR, and its place in broken.
	support, sole, place []int32
	broken               []int32
	breaks               []int32 // by literal: the clauses that only it satisfies
	rand                 rng.Rand
}

// NewWalk is New for a walk. It returns nil if fewer than half the vertices follow others.
func NewWalk(g *csr.Graph, of []int32, seed uint64) *Walk {
	n := int32(g.N())
	w := &Walk{g: g, means: memory.Make[literal](int(n)), within: memory.Make[[]int32](2 * int(n)), truth: memory.Make[bool](2 * int(n)),
		breaks: memory.Make[int32](2 * int(n)), rand: rng.New(seed)}
	cliques := memory.Make[[]int32](int(n) + 1)
	for v := range n {
		w.means[v], cliques[of[v]] = 2*v, memory.Append(cliques[of[v]], v)
	}
	leads := bitset.New(int(n))
	followers := w.joinTwins(of, leads)
	follow := func(v, leader int32) {
		if !leads.Has(v) && w.means[v] == 2*v && w.means[leader]>>1 != v {
			w.means[v] = w.means[leader] ^ 1
			leads.Add(w.means[v] >> 1)
			followers++
		}
	}
	for _, members := range cliques {
		if len(members) == 2 {
			follow(members[1], members[0])
		}
	}
	for v := range n {
		if row := g.Row(v); len(row) == len(cliques[of[v]]) {
			follow(v, row[slices.IndexFunc(row, func(u int32) bool { return of[u] != of[v] })])
		}
	}
	if 2*followers < int(n) {
		return nil
	}
	for v := range n {
		side := w.rand.Below(2)
		w.truth[2*int(v)+side] = true
	}
	for _, members := range cliques {
		var some []literal
		for _, v := range members {
			some = memory.Append(some, w.means[v])
			for _, u := range g.Row(v) {
				if u < v && of[u] != of[v] {
					w.add([]literal{w.means[v] ^ 1, w.means[u] ^ 1})
				}
			}
		}
		w.add(some)
	}
	return w
}

// joinTwins gives one literal to the vertices that have the same several neighbours outside their
// cliques, and its opposite to those neighbours if they are such a class too. It returns the number
// that now follow. Classes are told apart by a hash: a clash could only make the walk fail.
func (w *Walk) joinTwins(of []int32, leads bitset.Set) (followers int) {
	outside, leaders, inside := memory.Make[uint64](len(of)), map[uint64]int32{}, map[int32]uint64{}
	for v := range int32(len(of)) {
		count := 0
		for _, u := range w.g.Row(v) {
			if of[u] != of[v] {
				outside[v], count = outside[v]+rng.Mix(uint64(u)+1), count+1
			}
		}
		if _, known := leaders[outside[v]]; !known && count > 1 {
			memory.Put(leaders, outside[v], v)
		}
		if leader, known := leaders[outside[v]]; known {
			memory.Put(inside, leader, inside[leader]+rng.Mix(uint64(v)+1))
		}
	}
	for v := range int32(len(of)) {
		leader, known := leaders[outside[v]]
		if !known {
			continue
		}
		w.means[v] = 2 * leader
		if opposite, found := leaders[inside[leader]]; found && opposite < leader && inside[opposite] == outside[v] {
			w.means[v] = 2*opposite + 1
		}
		if w.means[v] != 2*v {
			leads.Add(w.means[v] >> 1)
			followers++
		}
	}
	return followers
}

func (w *Walk) add(literals []literal) {
	slices.Sort(literals)
	literals = slices.Compact(literals)
	for i := 1; i < len(literals); i++ {
		if literals[i] == literals[i-1]^1 {
			return // always true
		}
	}
	if len(literals) == 0 {
		return
	}
	c := int32(len(w.clauses))
	w.clauses, w.support, w.sole = memory.Append(w.clauses, literals), memory.Append(w.support, 0), memory.Append(w.sole, 0)
	w.place, w.broken = memory.Append(w.place, int32(len(w.broken))), memory.Append(w.broken, c)
	for _, l := range literals {
		memory.Push(&w.within[l], c)
		if w.truth[l] {
			w.satisfy(c, l)
		}
	}
}

func (w *Walk) satisfy(c int32, l literal) {
	w.support[c]++
	switch w.support[c] {
	case 1:
		last := w.broken[len(w.broken)-1]
		w.broken[w.place[c]], w.place[last], w.broken = last, w.place[c], w.broken[:len(w.broken)-1]
		w.breaks[l]++
	case 2:
		w.breaks[w.sole[c]]--
	}
	w.sole[c] ^= l
}

func (w *Walk) weaken(c int32, l literal) {
	w.sole[c] ^= l
	w.support[c]--
	switch w.support[c] {
	case 0:
		w.place[c], w.broken = int32(len(w.broken)), memory.Append(w.broken, c)
		w.breaks[l]--
	case 1:
		w.breaks[w.sole[c]]++
	}
}

// appeal[b] is the weight of a flip that breaks b clauses.
var appeal = func() (table [64]float64) {
	for b := range table {
		table[b] = math.Pow(0.9+float64(b), -2.06)
	}
	return table
}()

// Run walks until m reaches the tick limit, and returns the set if it finds one.
func (w *Walk) Run(m *work.Meter, limit int64) bitset.Set {
	for len(w.broken) > 0 {
		if !m.Before(limit) {
			return nil
		}
		chosen, sum := literal(0), 0.0
		for _, l := range w.clauses[w.broken[w.rand.Below(len(w.broken))]] {
			weight := appeal[min(w.breaks[l^1], 63)]
			sum += weight
			if w.rand.Float()*sum < weight {
				chosen = l
			}
		}
		w.truth[chosen], w.truth[chosen^1] = true, false
		for _, c := range w.within[chosen] {
			w.satisfy(c, chosen)
		}
		for _, c := range w.within[chosen^1] {
			w.weaken(c, chosen^1)
		}
		m.Add(20 + 4*(len(w.within[chosen])+len(w.within[chosen^1])))
	}
	return w.setOf(w.truth)
}
