// Package construct builds first covers, each in time linear in the graph.
//
// The papers' local searches start from one of these. Each adds vertices greedily by their
// gain, the number of uncovered edges at them, or by their degree. A cover vertex's loss is the
// number of edges that only it covers, so one of loss 0 can leave again.
//
// A cover is returned as its complement, an independent set. Weights are ignored.
// If the meter stops, the vertices not yet settled stay in the cover.
package construct

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/partition"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
)

// Names lists the constructions that ByName knows.
var Names = []string{"edge_greedy", "max_gain", "min_gain", "rules", "trivial"}

// Start is a first cover.
type Start struct {
	Set bitset.Set // the vertices outside the cover
	// Inferred holds vertices that some minimum cover contains all of, or is nil.
	Inferred bitset.Set
	Optimal  bool
}

// ticksPerEntry is what a construction is charged for each vertex and arc.
const ticksPerEntry = 4

// ByName runs one of Names.
func ByName(name string, g *csr.Graph, seed uint64, m *work.Meter) Start {
	m.Add(ticksPerEntry * g.Size())
	switch name {
	case "edge_greedy":
		return Start{Set: edgeGreedy(g, m)}
	case "max_gain":
		return Start{Set: newBuilder(g, seed, m).maxGain()}
	case "min_gain":
		return Start{Set: newBuilder(g, seed, m).minGain()}
	case "rules":
		return newBuilder(g, seed, m).byRules()
	}
	return Start{Set: bitset.New(g.N())}
}

// edgeGreedy is FastVC's ConstructVC: each uncovered edge gets its endpoint of
// higher degree, and then vertices of loss 0 leave.
func edgeGreedy(g *csr.Graph, m *work.Meter) bitset.Set {
	set := bitset.Full(g.N())
	for v := range int32(g.N()) {
		if m.Stopped() {
			set.Remove(v)
		}
		for _, u := range g.Row(v) {
			if !set.Has(v) {
				break
			}
			if set.Has(u) && g.Degree(u) > g.Degree(v) {
				set.Remove(u)
			} else if set.Has(u) {
				set.Remove(v)
			}
		}
	}
	if !m.Stopped() {
		g.Extend(set)
	}
	return set
}

// builder is a growing cover with its vertices sorted by gain.
type builder struct {
	g         *csr.Graph
	parts     *partition.Partitions
	uncovered int
	top       int // no gain is higher
	rand      rng.Rand
	m         *work.Meter
}

func newBuilder(g *csr.Graph, seed uint64, m *work.Meter) *builder {
	b := &builder{g: g, uncovered: g.Arcs() / 2, top: g.MaxDegree(), rand: rng.New(seed), m: m}
	b.parts = partition.New(g.N(), max(b.top, 2), func(v int32) (int, bool) { return g.Degree(v), false })
	return b
}

func (b *builder) busy() bool { return b.uncovered > 0 && !b.m.Stopped() }

func (b *builder) add(v int32) {
	b.uncovered -= b.parts.Score(v)
	b.parts.Add(v, b.g.Row(v))
}

func (b *builder) pick(vertices []int32) int32 { return vertices[b.rand.Below(len(vertices))] }

func (b *builder) highest() int32 {
	for len(b.parts.Gain(b.top)) == 0 {
		b.top--
	}
	return b.pick(b.parts.Gain(b.top))
}

// set returns the vertices outside the cover that have no uncovered edge.
func (b *builder) set() bitset.Set { return bitset.Of(b.g.N(), b.parts.Gain(0)) }

// minimal is set after vertices of loss 0 have left the cover.
func (b *builder) minimal() bitset.Set {
	set := b.set()
	b.g.Extend(set)
	return set
}

// maxGain adds a vertex of the highest gain until all is covered (LinCom, Algorithm 6).
func (b *builder) maxGain() bitset.Set {
	for b.busy() {
		b.add(b.highest())
	}
	return b.set()
}

// minGain adds the neighbours of a vertex of the lowest positive gain (LinCom, Algorithm 5).
func (b *builder) minGain() bitset.Set {
	for b.busy() {
		k := 1
		for len(b.parts.Gain(k)) == 0 {
			k++
		}
		for _, u := range b.g.Row(b.pick(b.parts.Gain(k))) {
			if !b.parts.InCover(u) {
				b.add(u)
			}
		}
	}
	return b.minimal()
}
