package struction

import (
	"cmp"
	"math/bits"
	"slices"
)

// neighbourhood is the surroundings of one vertex, the centre, as rows of bits.
type neighbourhood struct {
	weight   int64   // of the centre
	members  []int32 // its neighbours, heaviest first
	weights  [maxDegree]int64
	adjacent [maxDegree]uint64
	hubs     uint64

	outer        []int32 // the vertices two steps away
	outerWeights [maxOuter]int64
	reach        [maxDegree]outerSet

	choices []choice
	steps   int // the search nodes that are left
}

type outerSet [maxOuter / 64]uint64

// choice is an independent set of neighbours that outweighs the centre.
type choice struct {
	members uint64
	excess  int64
	reach   outerSet
}

// look reads the neighbours of v and the edges among them. Two hubs count as not adjacent, which only hides gains.
func (r *Reducer) look(v int32) *neighbourhood {
	n := &r.near
	n.weight, n.members, n.hubs = r.vertices[v].weight, append(n.members[:0], r.vertices[v].row...), 0
	slices.SortFunc(n.members, func(a, b int32) int { return cmp.Compare(r.vertices[b].weight, r.vertices[a].weight) })
	r.places = append(r.places, make([]uint16, max(len(r.vertices)-len(r.places), 0))...)
	for i, u := range n.members {
		r.places[u], n.weights[i], n.adjacent[i] = uint16(i+1), r.vertices[u].weight, 0
	}
	ticks := 60
	for i, u := range n.members {
		if r.vertices[u].hub {
			n.hubs |= 1 << i
			continue
		}
		adjacent := uint64(0)
		for _, x := range r.vertices[u].row {
			adjacent |= 1 << (r.places[x] - 1) // a shift this far gives 0
		}
		n.adjacent[i] = adjacent
		ticks += 40 + len(r.vertices[u].row)
	}
	for i, u := range n.members {
		r.places[u] = 0
		for hubs := n.adjacent[i] & n.hubs; hubs != 0; hubs &= hubs - 1 {
			n.adjacent[bits.TrailingZeros64(hubs)] |= 1 << i
		}
	}
	r.m.Add(ticks)
	return n
}

func (n *neighbourhood) all() uint64 { return 1<<len(n.members) - 1 }

// cliqueBound returns a weight that no independent subset of open exceeds, or anything above enough.
func (n *neighbourhood) cliqueBound(open uint64, enough int64) (sum int64) {
	for open != 0 && sum <= enough {
		sum += n.weights[bits.TrailingZeros64(open)&63]
		for clique := open; clique != 0; {
			i := bits.TrailingZeros64(clique) & 63
			open, clique = open&^(1<<i), clique&n.adjacent[i]
		}
	}
	return sum
}

// mayExceed reports whether an independent subset of open may weigh more than limit. Out of steps, it says yes.
func (n *neighbourhood) mayExceed(open uint64, limit int64) bool {
	for ; limit >= 0 && n.steps > 0; open &= open - 1 {
		if n.steps--; n.cliqueBound(open, limit) <= limit {
			return false
		}
		if i := bits.TrailingZeros64(open) & 63; n.mayExceed(open&(open-1)&^n.adjacent[i], limit-n.weights[i]) {
			return true
		}
	}
	return true
}

// listChoices adds each choice that extends members by vertices of open. It reports false if there are more than most.
func (n *neighbourhood) listChoices(members, open uint64, excess int64, most int) bool {
	if excess > 0 {
		n.choices = append(n.choices, choice{members: members, excess: excess})
	}
	for ; open != 0 && (excess > 0 || n.cliqueBound(open, -excess) > -excess); open &= open - 1 {
		i := bits.TrailingZeros64(open) & 63
		if n.steps--; n.steps < 0 || !n.listChoices(members|1<<i, open&(open-1)&^n.adjacent[i], excess+n.weights[i], most) {
			return false
		}
	}
	return len(n.choices) <= most
}

// lookFurther reads the vertices two steps from the centre v. It reports false if there are too many.
func (r *Reducer) lookFurther(v int32) bool {
	const inner = 1<<16 - 1
	n, fits := &r.near, true
	n.outer, r.places[v] = n.outer[:0], inner
	for _, u := range n.members {
		r.places[u] = inner
	}
	for i, u := range n.members {
		n.reach[i] = outerSet{}
		for _, x := range r.vertices[u].row {
			if r.places[x] == 0 {
				if fits = len(n.outer) < maxOuter; !fits {
					break
				}
				n.outerWeights[len(n.outer)], n.outer = r.vertices[x].weight, append(n.outer, x)
				r.places[x] = uint16(len(n.outer))
			}
			if place := r.places[x]; place != inner {
				n.reach[i][(place-1)/64] |= 1 << ((place - 1) % 64)
			}
		}
		r.m.Add(10 + 3*len(r.vertices[u].row))
	}
	for _, list := range [...][]int32{{v}, n.members, n.outer} {
		for _, x := range list {
			r.places[x] = 0
		}
	}
	return fits
}

// dropDominated keeps the choices that no heavier one could replace at no loss, by evicting
// the outer vertices in its way. It reports false if more than most remain.
func (r *Reducer) dropDominated(most int) bool {
	n := &r.near
	slices.SortFunc(n.choices, func(a, b choice) int {
		return cmp.Or(cmp.Compare(b.excess, a.excess), cmp.Compare(a.members, b.members))
	})
	kept := n.choices[:0]
	for _, c := range n.choices {
		for rest := c.members; rest != 0; rest &= rest - 1 {
			for word, x := range &n.reach[bits.TrailingZeros64(rest)&63] {
				c.reach[word] |= x
			}
		}
		r.m.Add(80 + 8*len(kept))
		dominated := false
		for i := 0; i < len(kept) && !dominated; i++ {
			dominated = n.replaces(&kept[i], &c)
		}
		if !dominated {
			if len(kept) == most {
				return false
			}
			kept = append(kept, c)
		}
	}
	n.choices = kept
	return true
}

func (n *neighbourhood) replaces(heavier, c *choice) bool {
	spare := heavier.excess - c.excess
	for word := range (len(n.outer) + 63) / 64 {
		for rest := heavier.reach[word] &^ c.reach[word]; rest != 0; rest &= rest - 1 {
			if spare -= n.outerWeights[64*word+bits.TrailingZeros64(rest)]; spare < 0 {
				return false
			}
		}
	}
	return true
}
