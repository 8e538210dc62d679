package struction

import (
	"math/bits"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/internal/system/memory"
)

func (r *region) examineNext() {
	v, due := r.pop()
	if due {
		r.examine(v)
	}
}

// examine applies the rules that need no trial to v.
func (r *region) examine(v int32) {
	if !r.mayBeCentre(v) {
		return
	}
	n := r.look(v)
	if n.frozen != 0 {
		r.vertices[v].deferred = true
	}
	removedCost := vertexCost*(len(n.members)+1) + n.edges
	if !r.dropUseless() && r.findChoices(v, 0, removedCost) {
		r.replace(v, n)
	}
}

func (r *region) mayBeCentre(v int32) bool {
	at := &r.vertices[v]
	r.m.Add(4)
	return !at.dead && !at.frozen && len(at.row) <= maxDegree
}

// dropUseless removes the centre's neighbours that are in no choice, since the centre
// can replace them in any set. It reports whether there were any.
func (r *region) dropUseless() (dropped bool) {
	n := &r.near
	for i, u := range n.members {
		if n.frozen>>i&1 != 0 {
			continue
		}
		partners, lacking := n.all()&^n.adjacent[i]&^(1<<i), n.weight-n.weights[i]
		if lacking < 0 || partners != 0 && n.weights[bits.TrailingZeros64(partners)&63] > lacking {
			continue // it is a choice alone, or with its heaviest partner
		}
		n.steps = stepsForNeighbour
		useful := n.mayExceed(partners, lacking)
		r.m.Add(stepTicks * (stepsForNeighbour - n.steps))
		if !useful {
			r.remove([]int32{u}, r.vertices[u].row)
			r.applied++
			dropped = true
		}
	}
	return dropped
}

// findChoices reports whether a struction at the centre v would add at most growth vertices,
// and whether the vertices and edges that it makes would cost less than budget.
func (r *region) findChoices(v int32, growth, budget int) bool {
	n := &r.near
	if n.frozen != 0 {
		return false
	}
	most := len(n.members) + 1 + growth
	steps := stepsForChoice * listedForKept * most
	n.choices, n.steps = n.choices[:0], steps
	listed := n.listChoices(0, n.all(), -n.weight, listedForKept*most)
	r.m.Add(stepTicks * (steps - n.steps))
	if !listed || !r.lookFurther(v) || !r.dropDominated(most, budget) {
		return false
	}
	total := r.total - n.weight
	for _, weight := range n.weights[:len(n.members)] {
		total -= weight
	}
	for _, c := range n.choices {
		total += c.excess
		if total > csr.MaxTotal {
			return false
		}
	}
	return true
}

// replace carries out the struction that was found. It logs a pair for each new vertex
// and neighbour that it stands for, then v, and then the length of the pairs.
func (r *region) replace(v int32, n *neighbourhood) {
	r.remove(memory.Append(n.members, v), n.outer)
	first, log := int32(len(r.vertices)), r.log[:r.logged]
	for i := range n.choices {
		c := &n.choices[i]
		reach := bitset.Set(n.choiceReach[i][:n.words()])
		row := memory.Empty[int32](reach.Count() + len(n.choices) + spareRoom)
		for x := range reach.All() {
			row = memory.Append(row, n.outer[x])
		}
		for earlier := range int32(i) {
			row = memory.Append(row, first+earlier)
		}
		u := r.add(c.excess, row)
		for rest := c.members; rest != 0; rest &= rest - 1 {
			log = memory.Extend(log, u, n.members[bits.TrailingZeros64(rest)])
		}
	}
	r.log = memory.Extend(log, v, int32(len(log)-r.logged))
	r.logged = len(r.log)
	r.gained = r.gained + n.weight
	r.applied = r.applied + 1
}
