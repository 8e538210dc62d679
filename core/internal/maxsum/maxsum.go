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
// They mislead where large cliques count one conflict many times.
package maxsum

import (
	"math"

	"mincover/core/internal/bitset"
	"mincover/core/internal/rng"
	"mincover/core/internal/work"
)

// Plan says what one run does. Its outcome depends on the plan and the graph alone.
type Plan struct {
	Seed   uint64
	Sweeps int
	// Rounding is how far the corner of a message is rounded at the start, in mean weights.
	Rounding float64
}

const (
	// The share of its last value that a field keeps at the end.
	lastReinforcement = 0.6
	// The most by which a weight is changed at random, as a share of itself, to break ties.
	noise = 0.002
	// The leading bits of a field by which the vertices are sorted.
	rankBits = 14
)

// Run is a plan under way. It can be paused and resumed.
type Run struct {
	network *Network
	plan    Plan
	state   *state
	swept   int
}

// Start begins a run.
func (n *Network) Start(p Plan, m *work.Meter) *Run {
	m.Add(10*n.g.N() + 2*n.g.Arcs())
	return &Run{network: n, plan: p, state: n.start(p)}
}

// Continue sweeps until m reaches the tick limit. After the last sweep it
// returns a maximal independent set, and until then nil.
func (r *Run) Continue(team *work.Team, m *work.Meter, limit int64) bitset.Set {
	n, s := r.network, r.state
	for ; r.swept < r.plan.Sweeps; r.swept++ {
		if !m.Before(limit) {
			return nil
		}
		progress := float64(r.swept) / float64(r.plan.Sweeps)
		s.rounding = float32(r.plan.Rounding * (1 - progress) * math.Sqrt(1-progress))
		s.reinforcement = float32(lastReinforcement * progress * progress)
		n.sweep(s, team)
		m.Add(n.sweepTicks())
	}
	m.Add(20*n.g.N() + n.g.Arcs() + 1<<rankBits)
	return n.decide(s.field)
}

func (n *Network) start(p Plan) *state {
	places := len(n.vertices)
	s := &state{starts: n.starts, neighbours: n.neighbours, messages: make([]exchange, len(n.neighbours)),
		weights: make([]float32, places), field: make([]float32, places+1), next: make([]float32, places)}
	rand, mean := rng.New(p.Seed), float64(n.g.Total())/float64(n.g.N())
	for place, v := range n.vertices {
		if v == nobody {
			continue
		}
		factor := 1 + noise*(2*rand.Float()-1)
		s.weights[place] = float32(factor * float64(n.g.Weight(v)) / mean)
	}
	s.field[places] = absentField
	return s
}

// sweep updates every vertex once. Those of one phase read the fields as the phase
// found them, so it makes no difference how threads share it.
func (n *Network) sweep(s *state, team *work.Team) {
	for _, cuts := range n.phases {
		first, end := cuts[0], cuts[len(cuts)-1]
		if team.Size() == 1 || len(cuts) == 2 {
			update(s, first, end)
		} else {
			team.Each(len(cuts)-1, func(i int) { update(s, cuts[i], cuts[i+1]) })
		}
		copy(s.field[lanes*first:lanes*end], s.next[lanes*first:])
	}
}

// decide takes the vertices greedily, from the largest field down. It sorts by counting,
// on the leading bits of the fields.
func (n *Network) decide(field []float32) bitset.Set {
	rank := func(x float32) uint32 {
		bits := math.Float32bits(x)
		if x >= 0 {
			bits ^= math.MaxInt32
		}
		return bits >> (32 - rankBits)
	}
	next, order := make([]int32, 1<<rankBits+1), make([]int32, len(n.vertices))
	for place := range n.vertices {
		next[rank(field[place])+1]++
	}
	for i := 1; i < len(next); i++ {
		next[i] += next[i-1]
	}
	for place, v := range n.vertices {
		r := rank(field[place])
		order[next[r]] = v
		next[r]++
	}
	set := bitset.New(n.g.N())
	for _, v := range order {
		if v != nobody && !n.g.Touches(v, set) {
			set.Add(v)
		}
	}
	return set
}
