package exact

import (
	"cmp"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/prove/bound"
	"mincover/core/internal/shrink/reduce"
	"mincover/internal/system/memory"
)

// Branch and reduce, after Akiba and Iwata.
//
// A node reduces its graph, splits it into components and bounds each. It branches
// on a vertex of the highest degree: into the cover with its mirrors, or into the
// set. Each node works on a copy, which keeps the rules free of undo logic; the
// copies on one path are capped, and with them the depth of the recursion.

type reducing struct {
	*effort
	held, depth int // the size of the graphs on the current path, and their number
}

const (
	maxHeld  = 1 << 25
	maxDepth = 2000
	// The cost of a node, beside that of its rules and bounds.
	reducingTicks = 2000
	// A graph is dense if more than one pair in so many is an edge, and its mean degree is above so much.
	densePairs, denseDegree = 10, 8
	// The vertices of the highest degree that are compared for a branch.
	mostCompared = 32
)

// Up to this order the cheap nodes of branch and bound win.
var handover = 128

// solve returns the best set of g that is heavier than floor, or nil. It uses up g.
func (r *reducing) solve(g *csr.Graph, floor int64) bitset.Set {
	k := reduce.Run(g, reduce.All, r.m)
	r.ended = r.ended || k.Cut
	if r.ended {
		return nil
	}
	parts := k.Split()
	bounds, order := memory.Make[int64](len(parts)), memory.Make[int](len(parts))
	reachable := k.Gained // the weight of the solved parts and the bounds of the others
	for i, part := range parts {
		bounds[i], order[i] = part.Total(), i
		reachable += bounds[i]
	}
	slices.SortStableFunc(order, func(i, j int) int { return cmp.Compare(parts[i].N(), parts[j].N()) })
	for _, i := range order {
		reachable -= bounds[i]
		bounds[i] = bound.New(parts[i], 0).First(r.m, floor-reachable)
		reachable += bounds[i]
	}
	if !r.spend(reducingTicks) || reachable <= floor {
		return nil
	}
	sets := memory.Make[bitset.Set](len(parts))
	for _, i := range order {
		reachable -= bounds[i]
		sets[i] = r.component(parts[i], max(floor-reachable, -1))
		if sets[i] == nil {
			return nil
		}
		reachable += parts[i].WeightOf(sets[i])
	}
	return k.LiftParts(sets)
}

func suitsBits(g *csr.Graph) bool {
	n := g.N()
	return n <= handover || n <= MaxBits && g.Arcs() > max(n*n/densePairs, denseDegree*n)
}

// component is solve for a graph that is already reduced. It leaves g as it is.
func (r *reducing) component(g *csr.Graph, floor int64) (best bitset.Set) {
	if suitsBits(g) {
		newBranching(g, r.effort).solve(&floor, &best)
		return best
	}
	r.held, r.depth = r.held+g.Size(), r.depth+1
	defer func() { r.held, r.depth = r.held-g.Size(), r.depth-1 }()
	r.ended = r.ended || r.held > maxHeld || r.depth > maxDepth
	if r.ended {
		return nil
	}
	v := branchVertex(g)
	best = r.without(g, memory.Append(mirrors(g, v), v), floor)
	if best != nil {
		floor = g.WeightOf(best)
	}
	if set := r.without(g, memory.Append(memory.Clone(g.Row(v)), v), floor-g.Weight(v)); set != nil {
		best = set
		best.Add(v)
	}
	return best
}

// without is solve for g less some vertices.
func (r *reducing) without(g *csr.Graph, removed []int32, floor int64) bitset.Set {
	if r.ended {
		return nil
	}
	kept := bitset.Of(g.N(), removed).Complement(g.N()).Members()
	r.m.Add(4 * g.Size())
	sub := r.solve(g.Induced(kept), floor)
	if sub == nil {
		return nil
	}
	return sub.Picked(kept, g.N())
}

// branchVertex returns a vertex of the highest degree, with the fewest edges among its neighbours.
func branchVertex(g *csr.Graph) (best int32) {
	most, fewest, tried := g.MaxDegree(), -1, 0
	near := bitset.New(g.N())
	for v := int32(0); int(v) < g.N() && tried < mostCompared; v++ {
		if g.Degree(v) != most {
			continue
		}
		tried++
		clear(near)
		near.AddEach(g.Row(v))
		inner := 0
		for _, u := range g.Row(v) {
			for _, x := range g.Row(u) {
				inner += near.Bit(x)
			}
		}
		if fewest < 0 || inner < fewest {
			best, fewest = v, inner
		}
	}
	return best
}

// mirrors returns the vertices u at distance 2 from v for which N(v) \ N(u) is a
// clique (Fomin, Grandoni and Kratsch). If no best set holds v, each holds two of
// its neighbours, and so no mirror. The argument needs equal weights.
func mirrors(g *csr.Graph, v int32) (list []int32) {
	row := g.Row(v)
	if g.W != nil || len(row) > 64 {
		return nil
	}
	sees := memory.Make[uint64](g.N()) // bit i: adjacent to row[i]
	for i, u := range row {
		for _, x := range g.Row(u) {
			sees[x] |= 1 << i
		}
	}
candidates:
	for u, seen := range sees {
		if seen == 0 || int32(u) == v {
			continue
		}
		unseen := (uint64(1)<<len(row) - 1) &^ seen
		for i, x := range row {
			if x == int32(u) || unseen>>i&1 != 0 && unseen&^sees[x] != 1<<i {
				continue candidates
			}
		}
		list = memory.Append(list, int32(u))
	}
	return list
}
