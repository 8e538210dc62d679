package maxsum

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// A first look at a large graph.
//
// A run keeps 12 bytes for each arc, and most arcs end at vertices whose fields are far below zero
// after a few sweeps, and stay there. To find those vertices, no message need be kept: a neighbour's
// message is taken from the two fields alone. That is wrong only where both are near zero or above.

const (
	// Fields are integers here, in which the rounding of a message's corner is this.
	roughRounding = 1 << 8
	// The mean weight in those units: the rounding is 1.3 times as much.
	roughMean = roughRounding / 1.3
	// A vertex with a lower field is given up. On a friendship graph the others have about half of the edges.
	hopelessField = -roughRounding * 8 / 7
	// Every field starts here, where it sends little. From the weights, the heaviest would silence all around them.
	firstRoughField = -roughRounding * 7 / 10
	// No field is farther from zero, so that it fits 32 bits.
	largestRoughField = 1 << 29

	roughSweeps = 2
	// A task for a thread has so many vertices in each phase, in runs of so many side by side.
	roughTaskOrder, roughRun = 1 << 11, 32
)

// roughState holds the fields, and those of the phase at work.
type roughState struct {
	g           *csr.View
	present     bitset.Set
	scale       float64 // from weights to fields
	field, next []int32
}

// Promising returns the vertices that a run on g might take. If m stops, it returns any set.
func Promising(g *csr.View, team *work.Team, m *work.Meter) bitset.Set {
	n, present := g.N(), g.Present()
	s := roughState{g: g, present: present, scale: roughMean * float64(present.Count()) / float64(g.WeightOf(present)),
		field: memory.Scattered[int32](n, n), next: memory.Make[int32](n)}
	for v := range s.field {
		s.field[v], s.next[v] = -largestRoughField, -largestRoughField
	}
	for v := range present.All() {
		s.field[v] = firstRoughField
	}
	for turn := 0; turn < roughSweeps*phaseCount && !m.Stopped(); turn++ {
		s.runPhase(turn%phaseCount, team)
		m.Add(3 * g.Size() / phaseCount)
	}
	promising := bitset.New(n)
	for v, field := range s.field {
		if field > hopelessField {
			promising.Add(int32(v))
		}
	}
	return promising
}

// runPhase updates one run of vertices in every phaseCount. As in a network, they read the fields as the phase found them.
func (s *roughState) runPhase(phase int, team *work.Team) {
	const stride, span = phaseCount * roughRun, phaseCount * roughTaskOrder
	n := s.g.N()
	team.Each((n+span-1)/span, func(task int) {
		var around, buffer []int32
		for first := task*span + phase*roughRun; first < min((task+1)*span, n); first += stride {
			s.update(int32(first), int32(min(first+roughRun, n)), &around, &buffer)
		}
	})
	for first := phase * roughRun; first < n; first += stride {
		copy(s.field[first:min(first+roughRun, n)], s.next[first:])
	}
}

// update finds the next fields of the vertices from first up to end.
func (s *roughState) update(first, end int32, fields, buffer *[]int32) {
	field := s.field
	for v := first; v < end; v++ {
		own := int64(field[v])
		if !s.present.Has(v) {
			continue
		}
		row := s.g.Row(v, buffer)
		*fields = memory.Grow((*fields)[:0], len(row))
		around := (*fields)[:len(row)]
		for i, u := range row { // in a loop this plain, the processor waits for many cache lines at once
			around[i] = field[u]
		}
		settled := int64(s.scale*float64(s.g.Weight(v))) - roughMessages(around, roughMessages(field[v:v+1], 0))
		// A field goes only half of the way, or it would oscillate.
		s.next[v] = int32(max(min((own+settled)/2, largestRoughField), -largestRoughField))
	}
}

// roughMessages returns the sum of the messages of vertices with the given fields, to one that has sent each the given
// message. Each is max(0, x) with its corner rounded, as in curve.
func roughMessages(fields []int32, sent int64) int64 {
	var squares, line int64
	for _, field := range fields {
		x := int64(field) + sent
		beyond := positivePart(x - roughRounding)
		rise := positivePart(x+roughRounding) - beyond
		squares += rise * rise
		line += beyond
	}
	return squares/(4*roughRounding) + line
}

// positivePart is max(0, x) without a branch, which the processor could not predict.
func positivePart(x int64) int64 { return x &^ (x >> 63) }
