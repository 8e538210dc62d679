package transversal

import (
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Lowering the bound one miss at a time (Fu and Malik).
//
// A refutation uses only some of the cliques, its core, and every set misses one of those.
// So the bound falls by one, and each clique of the core gains a spare vertex. These spares are
// adjacent to each other, so one of them can stand in for the miss, and the search starts again.
// To see the core, each clique has one more vertex, a probe, which the search assumes to be out.

// Descent is a series of searches under a falling bound. It can be paused and resumed.
type Descent struct {
	g       *csr.Graph
	of      []int32 // numbered from 0, with no gaps
	cliques int
	cores   [][]int32
	arcs    int  // among the spares
	refuted bool // no set meets every clique; until then the search has no probes, which slow it
	solver  *Solver
}

// maxSpareArcs limits the memory to 64 MB.
const maxSpareArcs = 1 << 24

// NewDescent starts from a clique cover of g. of[v] is the clique of v.
func NewDescent(g *csr.Graph, of []int32) *Descent {
	numbers := slices.Compact(memory.Sorted(of))
	d := &Descent{g: g, of: memory.Make[int32](len(of)), cliques: len(numbers)}
	for v, clique := range of {
		number, _ := slices.BinarySearch(numbers, clique)
		d.of[v] = int32(number)
	}
	return d
}

// Misses returns a number of cliques that every independent set misses.
func (d *Descent) Misses() int64 {
	if d.refuted {
		return int64(max(len(d.cores), 1))
	}
	return 0
}

// Spent reports that the cores have grown too large to go on.
func (d *Descent) Spent() bool { return d.arcs > maxSpareArcs }

// Run searches near the set hint until m reaches the tick limit. It returns a set if it finds
// one with no more misses than Misses, which is then best.
func (d *Descent) Run(m *work.Meter, limit int64, hint bitset.Set) bitset.Set {
	for !d.Spent() && m.Before(limit) {
		if d.solver == nil {
			d.solver = d.newSolver(hint, m)
		}
		set, refuted := d.solver.Run(m, limit)
		if set != nil {
			d.solver = nil
			return set.Below(d.g.N())
		}
		if !refuted {
			return nil
		}
		if d.refuted {
			d.addCore(d.solver.core)
		}
		d.solver, d.refuted = nil, true
	}
	return nil
}

func (d *Descent) addCore(core []int32) {
	memory.Push(&d.cores, core)
	d.arcs += len(core) * len(core)
}

func (d *Descent) newSolver(hint bitset.Set, m *work.Meter) *Solver {
	if !d.refuted {
		return New(d.g, d.of, hint)
	}
	return d.newSolverWithProbes(hint, m)
}

func (d *Descent) newSolverWithProbes(hint bitset.Set, m *work.Meter) *Solver {
	wider, of := d.g.Clone(), memory.Clone(d.of)
	for _, core := range d.cores {
		first := int32(len(of))
		for i := range core {
			for j := range core {
				if i != j {
					memory.Push(&wider.Adj, first+int32(j))
				}
			}
			memory.Push(&wider.Off, int64(len(wider.Adj)))
		}
		of = memory.Extend(of, core...)
	}
	for clique := range int32(d.cliques) {
		wider.Off, of = memory.Append(wider.Off, int64(len(wider.Adj))), memory.Append(of, clique)
	}
	phase := bitset.New(wider.N())
	copy(phase, hint)
	s := New(wider, of, phase)
	s.probes = int32(d.cliques)
	m.Add(200*wider.N() + 2*wider.Arcs())
	return s
}

// assumeProbes rules out all probes, as the first level of decisions. One that is forced in is a core by itself.
func (s *Solver) assumeProbes() {
	first := int32(s.g.N()) - s.probes
	memory.Push(&s.starts, int32(len(s.trail)))
	for v := first; v < first+s.probes && !s.refuted; v++ {
		if s.value[2*v] > 0 {
			s.refuted, s.core = true, []int32{v - first}
		} else if s.value[2*v] == 0 {
			s.assign(2*v+1, -1, nil)
		}
	}
}

// traceCore refutes the search by a conflict on the probes' level, and finds the probes that led to it.
func (s *Solver) traceCore(conflict []literal) {
	s.refuted = true
	for _, l := range conflict {
		s.seen[l>>1] = true
	}
	for _, l := range slices.Backward(s.trail[s.starts[0]:]) {
		if !s.seen[l>>1] {
			continue
		}
		if x := s.vars[l>>1]; x.by < 0 && x.reason == nil {
			memory.Push(&s.core, l>>1-(int32(s.g.N())-s.probes))
		}
		for _, cause := range s.causes(l >> 1) {
			s.seen[cause>>1] = true
		}
	}
}
