package struction

import (
	"math"
	"math/bits"

	"mincover/core/internal/base/bitset"
	"mincover/internal/system/memory"
)

// neighbourhood is the surroundings of one vertex, the centre, as rows of bits.
type neighbourhood struct {
	weight   int64   // of the centre
	members  []int32 // its neighbours, heaviest first
	weights  [maxDegree]int64
	adjacent [maxDegree]uint64
	frozen   uint64
	edges    int // at the members

	outer        []int32 // the vertices two steps away
	outerWeights [maxOuter]int64
	reach        [maxDegree]outerSet // by member: its neighbours among those

	choices     []choice
	choiceReach []outerSet // by choice, once the dominated are dropped
	steps       int        // the search nodes that are left
}

// outerSet is a set of outer vertices. Only the words that those need are kept up to date.
type outerSet [maxOuter / 64]uint64

func (n *neighbourhood) words() int { return bitset.Words(len(n.outer)) }

// choice is an independent set of neighbours that outweighs the centre.
type choice struct {
	members uint64
	excess  int64
}

// look reads the neighbours of v and the edges among them. Two frozen ones count as not adjacent, which only hides gains.
func (r *region) look(v int32) *neighbourhood {
	n := &r.near
	r.sortMembers(v)
	r.places = memory.Lengthen(r.places, len(r.vertices))
	places := r.places
	for i, u := range n.members {
		places[u] = uint16(i + 1)
	}
	n.frozen = 0
	arcs, innerArcs := 0, 0
	for i, u := range n.members {
		at := &r.vertices[u]
		if at.frozen {
			n.frozen |= 1 << i
			r.metSeam = r.metSeam || at.seam
		}
		adjacent := uint64(0)
		for _, x := range at.row {
			adjacent |= placeBits[uint8(places[x])]
		}
		n.adjacent[i] = adjacent
		arcs += len(at.row)
		innerArcs += bits.OnesCount64(adjacent)
	}
	n.edges = arcs - innerArcs/2
	for i, u := range n.members {
		places[u] = 0
		for frozen := n.adjacent[i] & n.frozen; frozen != 0; frozen &= frozen - 1 {
			n.adjacent[bits.TrailingZeros64(frozen)] |= 1 << i
		}
	}
	r.m.Add(60 + (30+len(n.members)/2)*len(n.members) + arcs)
	return n
}

// placeBits holds the bit of the member in each place, and nothing for the place 0.
var placeBits = func() (table [256]uint64) {
	for i := range maxDegree {
		table[i+1] = 1 << i
	}
	return table
}()

// sortMembers reads the weights of v and its neighbours, and sorts those by insertion.
func (r *region) sortMembers(v int32) {
	n, row := &r.near, r.vertices[v].row
	n.weight, n.members = r.vertices[v].weight, memory.Extend(n.members[:0], row...)
	members, weights := n.members, n.weights[:len(row)]
	for i, u := range row {
		weight := r.vertices[u].weight
		for ; i > 0 && weights[i-1] < weight; i-- {
			members[i], weights[i] = members[i-1], weights[i-1]
		}
		members[i], weights[i] = u, weight
	}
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
		n.steps--
		if n.cliqueBound(open, limit) <= limit {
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
		memory.Push(&n.choices, choice{members: members, excess: excess})
	}
	for ; open != 0 && (excess > 0 || n.cliqueBound(open, -excess) > -excess); open &= open - 1 {
		i := bits.TrailingZeros64(open) & 63
		n.steps--
		if n.steps < 0 || !n.listChoices(members|1<<i, open&(open-1)&^n.adjacent[i], excess+n.weights[i], most) {
			return false
		}
	}
	return len(n.choices) <= most
}

// lookFurther reads the vertices two steps from the centre v. It reports false if there are too many.
func (r *region) lookFurther(v int32) bool {
	const inner = math.MaxUint16
	n, places := &r.near, r.places
	outer := n.outer[:0]
	places[v] = inner
	for _, u := range n.members {
		places[u] = inner
	}
	for i, u := range n.members {
		// One word more takes the bits of the inner vertices and of too many outer ones, which spares a branch.
		var reach [len(outerSet{}) + 1]uint64
		row := r.vertices[u].row
		for _, x := range row {
			place := places[x]
			if place == 0 {
				outer = memory.Append(outer, x)
				place = uint16(min(len(outer), maxOuter+1))
				places[x] = place
			}
			place = min(place-1, maxOuter)
			reach[place/64] |= 1 << (place % 64)
		}
		n.reach[i] = outerSet(reach[:len(outerSet{})])
		r.m.Add(10 + 3*len(row))
	}
	n.outer, places[v] = outer, 0
	for _, u := range n.members {
		places[u] = 0
	}
	for i, x := range outer {
		places[x] = 0
		n.outerWeights[i%maxOuter] = r.vertices[x].weight
	}
	return len(outer) <= maxOuter
}

// dropDominated keeps the choices that no heavier one could replace at no loss, by evicting the outer vertices in
// its way. It reports false if more than most remain, or if their vertices and edges would cost budget or more.
func (r *region) dropDominated(most, budget int) bool {
	n := &r.near
	n.sortChoices()
	r.m.Add((10 + len(n.choices)/4) * len(n.choices))
	kept, words := 0, n.words()
	if len(n.choiceReach) <= most {
		n.choiceReach = memory.Make[outerSet](most + 1)
	}
	for _, c := range n.choices {
		n.choices[kept] = c
		reach := n.choiceReach[kept][:words]
		for word := range reach {
			union := uint64(0)
			for rest := c.members; rest != 0; rest &= rest - 1 {
				union |= n.reach[bits.TrailingZeros64(rest)&63][word]
			}
			reach[word] = union
		}
		r.m.Add(30 + 8*kept)
		if n.dominated(kept, reach) {
			continue
		}
		budget -= vertexCost + kept + bitset.Set(reach).Count()
		if kept == most || budget <= 0 {
			return false
		}
		kept++
	}
	n.choices = n.choices[:kept]
	return true
}

// sortChoices puts the heaviest first, by insertion.
func (n *neighbourhood) sortChoices() {
	choices := n.choices
	for i, c := range choices {
		for ; i > 0 && choices[i-1].excess < c.excess; i-- {
			choices[i] = choices[i-1]
		}
		choices[i] = c
	}
}

// dominated reports whether an earlier choice can replace the given one, whose reach is given too.
func (n *neighbourhood) dominated(last int, reach []uint64) bool {
	excess := n.choices[last].excess
	for i, heavier := range n.choices[:last] {
		spare := heavier.excess - excess
		for word := 0; word < len(reach) && spare >= 0; word++ {
			for rest := n.choiceReach[i][word] &^ reach[word]; rest != 0 && spare >= 0; rest &= rest - 1 {
				spare -= n.outerWeights[(64*word+bits.TrailingZeros64(rest))%maxOuter]
			}
		}
		if spare >= 0 {
			return true
		}
	}
	return false
}
