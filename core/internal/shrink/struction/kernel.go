package struction

import (
	"iter"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Kernel is what is left of a graph, and the way back.
type Kernel struct {
	// Graph always has weights.
	Graph *csr.Graph
	// Gained plus the best set of Graph is the best set of the input.
	Gained int64
	// Names holds a different input vertex for each of Graph's: itself, or one that it replaced.
	Names []int32
	// Applied counts the structions and dropped vertices.
	Applied int

	ids          []int32
	log          []int32
	order, grown int // the vertices of the input, and all that ever were
}

// Kernel returns the graph as it stands. The Reducer must not run again.
func (r *Reducer) Kernel(m *work.Meter) *Kernel {
	s := r.pass.join(&r.history, m)
	k := &Kernel{Graph: s.g, Gained: r.gained, Applied: r.applied, log: r.log, order: r.order, grown: r.grown}
	for _, note := range s.notes {
		k.ids, k.Names = memory.Append(k.ids, note.id), memory.Append(k.Names, note.name)
	}
	return k
}

// backwards yields the steps of a log, the last first. Each is its pairs, and then its centre.
func backwards(log []int32) iter.Seq[[]int32] {
	return func(yield func([]int32) bool) {
		for end := len(log) - 1; end > 0; {
			start := end - 1 - int(log[end])
			if !yield(log[start:end]) {
				return
			}
			end = start - 1
		}
	}
}

// Lift turns an independent set of the kernel into one of the input that is heavier by Gained.
func (k *Kernel) Lift(set bitset.Set) bitset.Set {
	all := bitset.New(k.grown)
	for v := range set.All() {
		all.Add(k.ids[v])
	}
	for step := range backwards(k.log) {
		pairs, centre, chosen := step[:len(step)-1], step[len(step)-1], false
		for pair := range slices.Chunk(pairs, 2) {
			if all.Has(pair[0]) {
				all.Add(pair[1])
				chosen = true
			}
		}
		if !chosen {
			all.Add(centre)
		}
	}
	return all.Below(k.order)
}
