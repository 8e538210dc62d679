// Package plateau is a search with vertex penalties, after Pullan and Hoos's DLS-MC.
//
// It grows an independent set, swaps vertices one for one until nothing of that set
// is left or no swap is, and restarts from one vertex. Members of each local optimum
// are penalised, and every choice goes to the least penalty. That spreads the search
// evenly over the vertices, where greedy scores favour those of low degree; so it
// finds a set that hides among high degrees, which NuMVC and annealing do not.
//
// It works on rows of bits, so it is for small graphs only.
package plateau

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Search is a run that can be paused and resumed.
type Search struct {
	n, words  int
	rows      []uint64
	penalty   []int32
	penalised int
	rand      rng.Rand

	members          []int32
	set, first, used bitset.Set
	none, one        bitset.Set // the non-members with no neighbour in set, and with one
	best             bitset.Set
	size             int
}

// New returns a search of g, which needs n*n/8 bytes.
func New(g *csr.Graph, seed uint64) *Search {
	n := g.N()
	p := &Search{n: n, words: bitset.Words(n), penalty: memory.Make[int32](n), rand: rng.New(seed)}
	p.rows = memory.Make[uint64](n * p.words)
	for _, s := range []*bitset.Set{&p.set, &p.first, &p.used, &p.none, &p.one, &p.best} {
		*s = bitset.New(n)
	}
	for v := range int32(n) {
		for _, u := range g.Row(v) {
			p.row(v).Add(u)
		}
	}
	return p
}

// Size returns the size of the best independent set so far.
func (p *Search) Size() int { return p.size }

// Best returns a copy of the best independent set so far.
func (p *Search) Best() bitset.Set { return p.best.Clone() }

func (p *Search) row(v int32) bitset.Set { return p.rows[int(v)*p.words:][:p.words] }

// Run searches until m reaches the tick limit or the set reaches the goal.
func (p *Search) Run(m *work.Meter, limit int64, goal int) {
	for p.size < goal && m.Before(limit) {
		last := p.climb(m)
		if len(p.members) > p.size {
			p.size = len(p.members)
			copy(p.best, p.set)
		}
		p.penalise(m)
		clear(p.set)
		clear(p.used)
		p.members = memory.Append(p.members[:0], last)
		p.set.Add(last)
	}
}

// climb extends and swaps until it is stuck, and returns the vertex added last.
func (p *Search) climb(m *work.Meter) (last int32) {
	p.recount(m)
	for shared := 0; ; {
		if v := p.choose(p.none, m); v >= 0 {
			last = v
			p.insert(v)
			shared = len(p.members)
			copy(p.first, p.set)
			continue
		}
		v := p.choose(p.one, m)
		if v < 0 || shared == 0 {
			return last
		}
		for i, u := range p.members {
			if p.row(v).Has(u) {
				shared -= p.first.Bit(u)
				p.set.Remove(u)
				p.members[i] = v
				break
			}
		}
		last = v
		p.set.Add(v)
		p.used.Add(v)
		p.recount(m)
	}
}

func (p *Search) insert(v int32) {
	memory.Push(&p.members, v)
	p.set.Add(v)
	p.used.Add(v)
	p.none.Remove(v)
	for i, w := range p.row(v) {
		p.one[i] = p.one[i]&^w | p.none[i]&w
		p.none[i] &^= w
	}
}

func (p *Search) recount(m *work.Meter) {
	for i := range p.none {
		none, one := ^p.set[i], uint64(0)
		if i == p.words-1 && p.n&63 != 0 {
			none &= 1<<(p.n&63) - 1
		}
		for _, v := range p.members {
			w := p.rows[int(v)*p.words+i]
			none, one = none&^w, one&^w|none&w
		}
		p.none[i], p.one[i] = none, one
	}
	m.Add(p.words * len(p.members))
}

// choose returns an unused candidate of least penalty, ties at random, or -1.
func (p *Search) choose(candidates bitset.Set, m *work.Meter) int32 {
	best, least, ticks := int32(-1), ^uint64(0), 30+p.words
	for v := range candidates.All() {
		rank := uint64(p.penalty[v])<<32 | p.rand.Uint64()>>32 | -uint64(p.used.Bit(v))
		if rank < least {
			best = v
		}
		least, ticks = min(rank, least), ticks+3
	}
	m.Add(ticks)
	return best
}

// penalise charges the members, and forgives everyone a point whenever three
// quarters of the vertices carry a penalty (the balance that Pullan's PLS keeps).
func (p *Search) penalise(m *work.Meter) {
	for _, v := range p.members {
		p.penalty[v]++
		if p.penalty[v] == 1 {
			p.penalised++
		}
	}
	if 4*p.penalised < 3*p.n {
		return
	}
	p.penalised = 0
	for v, points := range p.penalty {
		p.penalty[v] = max(points-1, 0)
		p.penalised += int(min(p.penalty[v], 1))
	}
	m.Add(p.n)
}
