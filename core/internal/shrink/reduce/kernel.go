package reduce

import (
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/internal/system/memory"
	"mincover/internal/system/prefetch"
)

// Kernel is what the rules left of a graph, and the way back.
type Kernel struct {
	// Graph has its components one after another, each in breadth-first order.
	Graph *csr.Graph
	// Starts[c] is the first vertex of component c; the last entry is the vertex count.
	Starts []int32
	// Gained plus the best set of Graph is the best set of the input.
	Gained int64
	// Cut says that the run was stopped. Graph is then empty: it lifts to a valid set, and proves nothing.
	Cut bool
	// Halved says that no independent set has more than half the weight of any component.
	Halved bool
	Counts [NumRules]Count

	ids      []int32 // the input vertex that each kernel vertex grew from
	taken    bitset.Set
	log      undoLog
	previous *Kernel // the stage whose kernel was this one's input
}

func (r *reducer) kernel() *Kernel {
	k := r.final
	if k == nil {
		k = new(Kernel)
		k.Graph, k.ids, k.Starts = r.extract()
	}
	if k.Graph == nil {
		k.cut()
	}
	k.Gained = r.gained
	k.Counts = r.counts
	k.taken = r.taken
	k.log = r.log
	return k
}

// Skip returns g itself as its kernel, in one part even if it has several components.
func Skip(g *csr.Graph) *Kernel {
	starts := slices.Compact([]int32{0, int32(g.N())}) // an empty graph has no part
	return &Kernel{Graph: g, Starts: starts, ids: bitset.Full(g.N()).Members(), taken: bitset.New(g.N())}
}

// cut makes k the kernel of a run that was stopped.
func (k *Kernel) cut() *Kernel {
	k.Graph = &csr.Graph{Off: []int64{0}}
	k.Starts = []int32{0}
	k.ids = nil
	k.Cut = true
	return k
}

// after chains k to the stage that made its input, if there is one.
func (k *Kernel) after(previous *Kernel) *Kernel {
	if previous == nil {
		return k
	}
	previous.Graph = nil
	previous.Starts = nil
	k.previous = previous
	k.Gained += previous.Gained
	for rule, c := range previous.Counts {
		k.Counts[rule].add(c.Applied, c.Removed)
	}
	return k
}

// extract copies the living graph, numbered breadth first so that neighbours share cache lines.
// It returns nil if the meter stops.
func (r *reducer) extract() (g *csr.Graph, ids, starts []int32) {
	arcs := 0
	for v, d := range r.deg {
		if r.alive(int32(v)) {
			arcs += int(d)
		}
	}
	ids, seen := memory.Empty[int32](r.left), bitset.New(len(r.rows))
	g = &csr.Graph{Off: memory.Scattered[int64](1, r.left+1), Adj: memory.Scattered[int32](0, arcs)}
	for root := range int32(len(r.rows)) {
		if !r.alive(root) || seen.Has(root) {
			continue
		}
		starts = memory.Append(starts, int32(len(ids)))
		ids = memory.Append(ids, root)
		seen.Add(root)
		for next := len(ids) - 1; next < len(ids); next++ {
			if r.m.Stopped() {
				return nil, nil, nil
			}
			if next%lookAhead == 0 {
				r.fetchAhead(ids[next:])
			}
			row := r.row(ids[next])
			for _, u := range row {
				if !seen.Has(u) {
					seen.Add(u)
					ids = memory.Append(ids, u)
				}
			}
			g.Adj = memory.Extend(g.Adj, row...)
			memory.Push(&g.Off, int64(len(g.Adj)))
		}
	}
	rank := memory.Scattered[int32](len(r.rows), len(r.rows))
	for i, v := range ids {
		rank[v] = int32(i)
	}
	const piece = 1 << 16
	r.team.Each((arcs+piece-1)/piece, func(i int) { renumber(g.Adj[i*piece:min((i+1)*piece, arcs)], rank) })
	if r.w != nil {
		g.W = memory.Make[int64](len(ids))
		for i, v := range ids {
			g.W[i] = r.w[v]
		}
	}
	r.m.Add(2 * arcs)
	return g, ids, memory.Append(starts, int32(len(ids)))
}

const lookAhead = 8

// fetchAhead asks for what the coming vertices of a queue will read: for the farther ones
// where their rows are, and for the nearer ones the rows.
func (r *reducer) fetchAhead(queue []int32) {
	if len(queue) < 3*lookAhead {
		return
	}
	prefetch.Items(r.rows, queue[2*lookAhead:3*lookAhead])
	prefetch.Items(r.deg, queue[2*lookAhead:3*lookAhead])
	for i := range lookAhead {
		prefetch.Start(r.rows[queue[lookAhead+i]])
	}
}

// Split returns the components, each numbered from 0. It uses up k.Graph.
func (k *Kernel) Split() []*csr.Graph {
	g := k.Graph
	k.Graph = nil
	parts := memory.Make[*csr.Graph](len(k.Starts) - 1)
	for c := range parts {
		first, end := k.Starts[c], k.Starts[c+1]
		parts[c] = &csr.Graph{Off: g.Off[first : end+1], Adj: g.Adj}
		if g.W != nil {
			parts[c].W = g.W[first:end]
		}
		for i := g.Off[first]; first > 0 && i < g.Off[end]; i++ {
			g.Adj[i] -= first
		}
	}
	return parts
}

// Origin returns the input vertex that kernel vertex v grew from.
func (k *Kernel) Origin(v int32) int32 {
	for ; k != nil; k = k.previous {
		v = k.ids[v]
	}
	return v
}

// Lift turns an independent set of the kernel into one of the input that is
// heavier by at least Gained.
func (k *Kernel) Lift(set bitset.Set) bitset.Set {
	for ; k != nil; k = k.previous {
		lifted := k.taken.Clone()
		for v := range set.All() {
			lifted.Add(k.ids[v])
		}
		k.log.replay(lifted)
		set = lifted
	}
	return set
}

// LiftParts is Lift for one set in each component.
func (k *Kernel) LiftParts(sets []bitset.Set) bitset.Set {
	whole := bitset.New(len(k.ids))
	for c, set := range sets {
		for v := range set.All() {
			whole.Add(k.Starts[c] + v)
		}
	}
	return k.Lift(whole)
}

// Project returns an independent set of part, which starts at kernel vertex
// first, that agrees with a set of the input as far as it can.
func (k *Kernel) Project(set bitset.Set, part *csr.Graph, first int32) bitset.Set {
	projected := bitset.New(part.N())
	for v := range int32(part.N()) {
		if set.Has(k.Origin(first+v)) && !part.Touches(v, projected) {
			projected.Add(v)
		}
	}
	part.Extend(projected)
	return projected
}
