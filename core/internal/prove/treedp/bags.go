package treedp

import (
	"cmp"
	"slices"

	"mincover/core/internal/prove/bound"
	"mincover/internal/system/memory"
)

// bag is a node of the tree decomposition. A state of it is a subset of its vertices, as bits.
type bag struct {
	// In the order of elimination: first its own, which no bag above it holds, and then its separator.
	vertices []int32
	own      int
	parent   *bag // nil at a root, and where the elimination ended
	children []*bag
	waiting  int // the children that have no table yet
	cliques  []clique

	// The table has the best state found for each subset of the separator that may still
	// be of use. losses is relative to the least, and is freed when the parent has read it.
	states []uint64
	losses []int64
	// By vertex of the separator: the prices of its cliques in this bag and below.
	paid []int64
}

// clique is a priced clique, in the bag of its first member.
type clique struct {
	members uint64
	price   int64
}

func (b *bag) separator() []int32 { return b.vertices[b.own:] }

// buildBags returns the bags of an elimination, children first. A vertex whose
// bag would be just the separator of a child becomes that child's own instead.
func buildBags(e *elimination, prices *bound.Prices) (bags []*bag) {
	n := len(e.nodes)
	rank := memory.Make[int32](n)
	for v := range rank {
		rank[v] = int32(n + v)
	}
	for i, v := range e.order {
		rank[v] = int32(i)
	}
	earlier := func(u, v int32) int { return cmp.Compare(rank[u], rank[v]) }
	below, home := memory.Make[[]*bag](n), memory.Make[*bag](n)
	for _, v := range e.order {
		separator, children := e.rows[v], below[v]
		slices.SortFunc(separator, earlier)
		var b *bag
		if i := slices.IndexFunc(children, func(c *bag) bool { return len(c.separator()) == len(separator)+1 }); i >= 0 {
			b = children[i]
			children = slices.Delete(children, i, i+1)
		} else {
			b = &bag{vertices: memory.Extend([]int32{v}, separator...)}
		}
		for _, child := range children {
			child.parent = b
		}
		b.own, b.children, b.waiting = b.own+1, memory.Extend(b.children, children...), b.waiting+len(children)
		home[v] = b
		if len(separator) > 0 {
			memory.Push(&below[separator[0]], b)
		}
	}
	for _, v := range e.order {
		if b := home[v]; b.vertices[b.own-1] == v {
			bags = memory.Append(bags, b)
		}
	}
	for members, price := range prices.Cliques() {
		if b := home[slices.MinFunc(members, earlier)]; b != nil {
			b.addClique(members, price)
		}
	}
	return bags
}

func (b *bag) addClique(members []int32, price int64) {
	mask := uint64(0)
	for _, v := range members {
		mask |= 1 << slices.Index(b.vertices, v)
	}
	if i := slices.IndexFunc(b.cliques, func(k clique) bool { return k.members == mask }); i >= 0 {
		b.cliques[i].price += price
	} else {
		memory.Push(&b.cliques, clique{mask, price})
	}
}
