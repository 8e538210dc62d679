// Package partition keeps vertices sorted by score under steps of one, as
// LinCom's alternative partitions do.
//
// The loss of a cover vertex is the number of edges that only it covers. The gain of any
// other vertex is the number of uncovered edges at it. Either is its score. The greedy
// constructions and LinCom ask at every step for a vertex of the best score, which a heap
// would give in logarithmic time and this gives in constant time.
//
// One array holds the loss-0 partition, then gain-0, loss-1, gain-1 and so on. A
// vertex reaches the next partition by a swap with the vertex at the border and a
// move of the border, so every operation is O(1).
package partition

import "mincover/internal/system/memory"

// Partitions holds each vertex v at order[place[v]], in partition level[v].
// level[v] is twice the score, plus 1 outside the cover.
type Partitions struct {
	order []int32
	at    []entry
	start []int32 // partition p is order[start[p]:start[p+1]]
}

type entry struct{ place, level int32 }

// New sorts n vertices by counting. No score may ever exceed most.
func New(n, most int, state func(v int32) (score int, inCover bool)) *Partitions {
	levels := 2 * (most + 1)
	p := &Partitions{order: memory.Make[int32](n), at: memory.Make[entry](n), start: memory.Make[int32](levels + 2)}
	for v := range int32(n) {
		score, inCover := state(v)
		p.at[v].level = int32(2 * score)
		if !inCover {
			p.at[v].level++
		}
		p.start[p.at[v].level+2]++
	}
	for i := 2; i < len(p.start); i++ {
		p.start[i] += p.start[i-1]
	}
	for v := range int32(n) {
		next := &p.start[p.at[v].level+1]
		p.order[*next], p.at[v].place = v, *next
		*next++
	}
	return p
}

// Loss returns the cover vertices of loss k, valid until the next move.
func (p *Partitions) Loss(k int) []int32 { return p.order[p.start[2*k]:p.start[2*k+1]] }

// Gain returns the other vertices of gain k, valid until the next move.
func (p *Partitions) Gain(k int) []int32 { return p.order[p.start[2*k+1]:p.start[2*k+2]] }

// Score returns the loss or gain of v.
func (p *Partitions) Score(v int32) int { return int(p.at[v].level >> 1) }

// InCover reports whether v is in the cover.
func (p *Partitions) InCover(v int32) bool { return p.at[v].level&1 == 0 }

// Add moves v into the cover; each of its neighbours scores one less.
func (p *Partitions) Add(v int32, neighbours []int32) {
	p.down(v)
	for _, u := range neighbours {
		p.down(u)
		p.down(u)
	}
}

// Remove moves v out of the cover; each of its neighbours scores one more.
func (p *Partitions) Remove(v int32, neighbours []int32) {
	p.up(v)
	for _, u := range neighbours {
		p.up(u)
		p.up(u)
	}
}

func (p *Partitions) down(v int32) {
	e := &p.at[v]
	p.swap(v, e, p.start[e.level])
	p.start[e.level]++
	e.level--
}

func (p *Partitions) up(v int32) {
	e := &p.at[v]
	e.level++
	p.start[e.level]--
	p.swap(v, e, p.start[e.level])
}

func (p *Partitions) swap(v int32, e *entry, border int32) {
	u := p.order[border]
	p.order[e.place], p.at[u].place = u, e.place
	p.order[border], e.place = v, border
}
