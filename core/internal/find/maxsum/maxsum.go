// Package maxsum finds independent sets by max-sum message passing with
// reinforcement, after Bayati, Braunstein and Zecchina.
//
// The message from v to a neighbour u is what v would lose if u joined the set. The
// field of a vertex is its weight less the messages that it receives, and is positive
// if the vertex is better in the set than out. On a tree the messages are exact. On a
// graph with cycles they need help to converge: at first their corner at zero is
// rounded, which acts as a temperature, and later each field keeps a growing share of
// its last value, until every vertex has made up its mind.
//
// Local search moves one vertex at a time, so it cannot trade a heavy hub for its many
// light neighbours without heat that melts the rest. Messages weigh such trades directly.
// Along edges they mislead where large cliques count one conflict many times; a graph
// that consists of such cliques passes its messages through those instead (cliques.go).
package maxsum

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Plan says what one run does. Its outcome depends on the plan and the graph alone.
type Plan struct {
	Seed   uint64
	Sweeps int
	// Rounding is how far the corner of a message is rounded at the start, in mean weights.
	Rounding float64
	// Middle spends all the sweeps on the part of the schedule in which the vertices make up their
	// minds. That gains as much as a run three times as long, but its set needs a local search.
	Middle bool
}

const (
	// The share of its last value that a field keeps at the end.
	lastReinforcement = 0.6
	// The shares of the schedule at which its middle starts and ends.
	middleStart, middleEnd = 0.28, 0.52
	// The most by which a weight is changed at random, as a share of itself, to break ties.
	noise = 0.002
	// The leading bits of a field by which the vertices are sorted.
	rankBits = 14
)

// Layout is a graph prepared for runs, which only read it.
type Layout interface {
	Start(p Plan, m *work.Meter) *Run
}

// NewLayout lays out g by its cliques if it consists of large ones, and otherwise by its edges.
// It returns nil if m stops.
func NewLayout(g *csr.Graph, m *work.Meter) Layout {
	if cliques := findCliques(g, m); cliques != nil {
		return cliques
	}
	return ByEdges(g, work.NewTeam(1), m)
}

// ByEdges lays out g by its edges, on all threads. It returns nil if m stops.
func ByEdges(g *csr.Graph, team *work.Team, m *work.Meter) Layout {
	if network := newNetwork(g, team, m); network != nil {
		return network
	}
	return nil
}

// Run is a plan under way. It can be paused and resumed.
type Run struct {
	g     *csr.Graph
	plan  Plan
	swept int

	vertices   []int32   // by place; some may be nobody
	field      []float32 // by place
	sweep      func(rounding, reinforcement float32, team *work.Team)
	sweepTicks int
}

// Continue sweeps until m reaches the tick limit. After the last sweep it
// returns a maximal independent set, and until then nil.
func (r *Run) Continue(team *work.Team, m *work.Meter, limit int64) bitset.Set {
	for ; r.swept < r.plan.Sweeps; r.swept++ {
		if !m.Before(limit) {
			return nil
		}
		progress := float64(r.swept) / float64(r.plan.Sweeps)
		if r.plan.Middle {
			progress = middleStart + float64(progress*(middleEnd-middleStart))
		}
		rounding := r.plan.Rounding * (1 - progress) * math.Sqrt(1-progress)
		r.sweep(float32(rounding), float32(lastReinforcement*progress*progress), team)
		m.Add(r.sweepTicks)
	}
	m.Add(20*r.g.N() + r.g.Arcs() + 1<<rankBits)
	return r.decide()
}

// noisyWeights returns the weights of the given vertices, over their mean and with noise.
func noisyWeights(g *csr.Graph, vertices []int32, seed uint64) []float32 {
	weights := memory.Make[float32](len(vertices))
	rand, mean := rng.New(seed), float64(g.Total())/float64(g.N())
	for place, v := range vertices {
		if v != nobody {
			factor := 1 + noise*(2*rand.Float()-1)
			weights[place] = float32(factor * float64(g.Weight(v)) / mean)
		}
	}
	return weights
}

// decide takes the vertices greedily, from the largest field down. It sorts by counting,
// on the leading bits of the fields.
func (r *Run) decide() bitset.Set {
	rank := func(x float32) uint32 {
		bits := math.Float32bits(x)
		if x >= 0 {
			bits ^= math.MaxInt32
		}
		return bits >> (32 - rankBits)
	}
	next, order := memory.Make[int32](1<<rankBits+1), memory.Make[int32](len(r.vertices))
	for place := range r.vertices {
		next[rank(r.field[place])+1]++
	}
	for i := 1; i < len(next); i++ {
		next[i] += next[i-1]
	}
	for place, v := range r.vertices {
		at := rank(r.field[place])
		order[next[at]] = v
		next[at]++
	}
	set := bitset.New(r.g.N())
	blocked := bitset.New(r.g.N())
	for _, v := range order {
		if v != nobody && !blocked.Has(v) {
			set.Add(v)
			blocked.AddEach(r.g.Row(v))
		}
	}
	return set
}
