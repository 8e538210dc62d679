// Package reduce shrinks a graph by rules that keep the optimum, and lifts
// solutions of what is left, the kernel, back to the graph.
//
// The rules speak of the independent set: to take a vertex puts it in the set,
// to drop it puts it in the cover. Rules that look only at a vertex's own row
// run from a stack whenever a degree falls. The others run in passes over the
// vertices near a change. The LP rule, which reads the whole graph, comes last.
package reduce

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Rule names one reduction.
type Rule uint8

// The rules, cheapest first.
const (
	Degree0 Rule = iota
	Degree1
	Triangle
	Fold
	Neighborhood
	Simplicial
	Domination
	Unconfined
	Twin
	Funnel
	LP
	NumRules
)

// Names holds the name that users know each rule by.
var Names = [NumRules]string{"degree_0", "degree_1", "triangle", "fold", "neighborhood",
	"simplicial", "domination", "unconfined", "twin", "funnel", "lp"}

// Rules is a set of rules: bit r stands for Rule r.
type Rules uint16

// Sets of rules.
const (
	All   Rules = 1<<NumRules - 1
	Cheap Rules = 1<<Simplicial - 1
	Local       = All &^ (1 << LP)
	// Haste is no rule. Added to a set, it cuts short what removes little from a graph that is not small, so that a search can begin.
	// It is ignored with weights and on large graphs, where a smaller kernel is worth the wait, unless the mean degree is very high.
	Haste Rules = 1 << NumRules
)

func (set Rules) has(r Rule) bool { return set>>r&1 != 0 }

// Count says what one rule did.
type Count struct{ Applied, Removed int }

func (c *Count) add(applied, removed int) {
	c.Applied, c.Removed = c.Applied+applied, c.Removed+removed
}

const (
	// A graph this large starts with sweeps, and is renumbered after the cheap rules: with
	// scattered ids the other rules spend their time on cache misses.
	largeOrder = 1 << 17
	// They are left out if trying them on so many vertices removes at most so many.
	probes, probeYield = 8192, 2
	// While more vertices than this are left, a pass skips each block whose first few yield nothing.
	sampleFrom, block, blockSample = 1 << 18, 4096, 256
	// From this mean degree on, a full pass of the costly rules takes long and seldom finds anything.
	hastyDegree = 150
	// Up to this many vertices and arcs, every rule is worth its time.
	smallSize = 100_000
	// The costly rules may spend this many ticks for each vertex and arc.
	effort = 400
	// A vertex of higher degree is so rarely a witness that its changes wake no neighbour.
	wakeDegree = 24
	// The ticks that the dear parts of the unconfined rule get before they have paid.
	firstChainBudget, firstHastyBudget = 1 << 21, 1 << 18
)

// Run reduces g by the given rules, on one thread. It uses up g: the rows and weights
// are rewritten in place. If m stops, the kernel may be Cut.
func Run(g *csr.Graph, rules Rules, m *work.Meter) *Kernel {
	return RunOn(work.NewTeam(1), g, rules, m)
}

// RunOn is Run with a team, which makes no difference to the kernel.
func RunOn(team *work.Team, g *csr.Graph, rules Rules, m *work.Meter) *Kernel {
	return runInStages(team, g, rules, g.N() >= largeOrder, m)
}

func runInStages(team *work.Team, g *csr.Graph, rules Rules, large bool, m *work.Meter) *Kernel {
	var last *Kernel
	var looped []int32
	if (large || g.W != nil) && g.Arcs() < hastyDegree*g.N() {
		rules &^= Haste
	}
	if large && rules&lowDegreeRules == lowDegreeRules {
		last, g, looped = inBulk(g, team, m)
		if g == nil {
			return last
		}
	}
	r := newReducer(g, rules, team, m)
	for _, v := range looped {
		r.drop(v)
	}
	countTriangles(&r.counts, len(looped))
	r.applyCheap()
	if !large || rules&^Cheap == 0 {
		return r.finish().after(last)
	}
	if r.left >= largeOrder && !r.probe() {
		r.rules &= Cheap | 1<<LP
		return r.finish().after(last)
	}
	bytes := 4 * int64(g.Size())
	last = r.kernel().after(last)
	*g = csr.Graph{}
	if last.Cut {
		return last
	}
	memory.Collect(bytes)
	r = newReducer(last.Graph, rules, team, m)
	r.applyCheap()
	return r.finish().after(last)
}

func (r *reducer) applyCheap() {
	r.drain()
	r.catchUp()
}

// probe tries the costly rules on vertices from all over the graph, and reports whether they are worth a pass.
func (r *reducer) probe() bool {
	before, step := r.left, r.left/probes
	living := 0
	for v := range int32(len(r.rows)) {
		if r.alive(v) {
			living++
			if living%step == 0 {
				r.examine(v, true)
			}
		}
	}
	return before-r.left > probeYield
}

// finish applies the costly rules, and returns the kernel.
func (r *reducer) finish() *Kernel {
	rules, m := r.rules, r.m
	for rules&^Cheap != 0 && r.left > 0 && m.Before(r.limit) {
		before := r.left
		if rules&Local&^Cheap != 0 {
			r.passes()
		}
		r.catchUp()
		// Another look at everything finds little once a look has found little.
		small := r.isSmall()
		again := 2*r.left < before || small && (before-r.left)*200 > r.left || r.left < sampleFrom && (before-r.left)*3 > r.left
		if !again && !r.apply(LP, func() bool { return r.lp(small) }) {
			break
		}
		r.drain()
	}
	return r.kernel()
}

// isSmall estimates whether what is left is so small that every rule is worth its time.
func (r *reducer) isSmall() bool { return int64(r.left)*r.size < smallSize*int64(len(r.rows)) }

func (r *reducer) inHaste() bool { return r.rules&Haste != 0 && !r.isSmall() }

// drain applies the cheap rules until none fits.
func (r *reducer) drain() {
	for len(r.leaves)+len(r.stack) > 0 && !r.m.Stopped() {
		// Leaves go first: they only ever shrink the graph, while folds can build hubs.
		from := &r.leaves
		if len(r.leaves) == 0 {
			from = &r.stack
		}
		v := (*from)[len(*from)-1]
		*from = (*from)[:len(*from)-1]
		r.flags[v] &^= stacked
		if r.alive(v) && !r.lowDegree(v) && r.w != nil {
			r.try(Neighborhood, (*reducer).neighborhood, v)
		}
	}
}

// passes tries the costly rules on every vertex, then near each change until none is left.
func (r *reducer) passes() {
	r.takeChanged()
	for v := range int32(len(r.rows)) {
		r.noteIfSparse(v)
	}
	for first := 0; first < len(r.rows); first += block {
		for v, before := first, r.left; v < min(first+block, len(r.rows)); v++ {
			if v == first+blockSample && r.left == before && r.left > sampleFrom {
				break
			}
			r.examine(int32(v), true)
		}
	}
	var near []int32
	for len(r.changed) > 0 && r.m.Before(r.limit) {
		near = near[:0]
		batch := r.takeChanged()
		for _, v := range batch {
			r.flags[v] |= woken
			r.noteIfSparse(v)
		}
		for _, v := range batch {
			if !r.alive(v) || r.deg[v] > wakeDegree {
				continue
			}
			for _, u := range r.row(v) {
				if r.flags[u]&woken == 0 {
					r.flags[u] |= woken
					near = memory.Append(near, u)
				}
			}
		}
		for i, list := range [][]int32{batch, near} {
			for _, v := range list {
				r.flags[v] &^= woken
				r.examine(v, i == 0)
			}
		}
	}
}

// takeChanged returns the list of changed vertices and starts a new one.
func (r *reducer) takeChanged() []int32 {
	batch := r.changed
	r.changed = nil
	for _, v := range batch {
		r.flags[v] &^= listed
	}
	return batch
}

// examine tries the costly rules on v; those that read only N(v) just if that has changed.
func (r *reducer) examine(v int32, changed bool) {
	if !r.alive(v) || !r.m.Before(r.limit) {
		return
	}
	// Without weights a simplicial vertex dominates its neighbours, which is quicker to see.
	simplicial := r.w != nil || !r.rules.has(Domination)
	if changed && simplicial && r.try(Simplicial, (*reducer).simplicial, v) ||
		r.unconfined(v) ||
		changed && (r.try(Twin, (*reducer).twin, v) || r.try(Funnel, (*reducer).funnel, v)) {
		r.drain()
	}
}

// try applies a rule at v if it is switched on and fits.
func (r *reducer) try(rule Rule, at func(*reducer, int32) bool, v int32) bool {
	return r.apply(rule, func() bool { return at(r, v) })
}

// apply runs a rule if it is switched on, and counts what it removes.
func (r *reducer) apply(rule Rule, attempt func() bool) bool {
	before := r.left
	if !r.rules.has(rule) || !attempt() {
		return false
	}
	r.counts[rule].add(1, before-r.left)
	return true
}

func newReducer(g *csr.Graph, rules Rules, team *work.Team, m *work.Meter) *reducer {
	n := g.N()
	r := &reducer{
		rules: rules, team: team, m: m, w: g.W, left: n,
		rows: memory.Scattered[[]int32](n, n), deg: memory.Scattered[int32](n, n), flags: memory.Scattered[uint8](n, n),
		marks: memory.Scattered[uint32](n, n), taken: bitset.New(n),
	}
	r.size = int64(g.Size())
	r.limit = m.Ticks + effort*r.size + 1<<24
	r.hubs, r.chainBudget = newHubWork(g.Size()), firstChainBudget
	if r.inHaste() {
		r.chainBudget, r.crowdBudget = firstHastyBudget, firstHastyBudget
	}
	for v := int32(n) - 1; v >= 0; v-- {
		row := g.Row(v)
		r.rows[v], r.deg[v] = row[:len(row):len(row)], int32(len(row))
		r.stackIfLow(v)
	}
	m.Add(16 * n)
	return r
}
