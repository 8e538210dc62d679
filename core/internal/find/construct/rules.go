package construct

import (
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/internal/system/memory"
)

// LinCom's InitVC (Algorithm 2).
//
// Three rules add vertices that some minimum cover holds. Counting only uncovered edges:
//   - degree 1: a vertex has one neighbour, which enters;
//   - triangle: a vertex has two neighbours and they are adjacent, so both enter;
//   - quadrilateral: two vertices have the same two neighbours, which both enter.
//
// Only when none fits is a vertex of the highest gain added. What enters before the first
// such guess is inferred, and a cover built with no guess is optimal. The paper exhausts
// one rule after the other; here they interleave, as vertices fall due.
//
// A vertex is examined once, when its gain falls to 2. Its two neighbours cannot
// change while the gain stays 2, so it is filed under that pair, and the second
// vertex of a quadrilateral finds the first there.

func (b *builder) byRules() Start {
	start := Start{Inferred: bitset.New(b.g.N()), Optimal: true}
	due := memory.Clone(b.parts.Gain(2))
	filed := map[[2]int32]int32{}
	add := func(v int32) {
		b.add(v)
		if start.Optimal {
			start.Inferred.Add(v)
		}
		for _, u := range b.g.Row(v) {
			if b.hasGain(u, 2) {
				due = memory.Append(due, u)
			}
		}
	}
	for b.busy() {
		switch {
		case len(due) > 0:
			v := due[len(due)-1]
			due = due[:len(due)-1]
			if !b.hasGain(v, 2) {
				continue
			}
			pair := b.openNeighbours(v)
			twin, quadrilateral := filed[pair]
			if quadrilateral && b.hasGain(twin, 2) || b.adjacent(pair[0], pair[1]) {
				add(pair[0])
				add(pair[1])
			} else {
				memory.Put(filed, pair, v)
			}
		case len(b.parts.Gain(1)) > 0:
			add(b.openNeighbours(b.parts.Gain(1)[0])[1])
		default:
			start.Optimal = false
			add(b.highest())
		}
	}
	start.Set, start.Optimal = b.minimal(), start.Optimal && b.uncovered == 0
	return start
}

func (b *builder) hasGain(v int32, gain int) bool {
	return !b.parts.InCover(v) && b.parts.Score(v) == gain
}

// openNeighbours returns the one or two neighbours of v outside the cover, ascending, after -1 if one.
func (b *builder) openNeighbours(v int32) [2]int32 {
	pair := [2]int32{-1, -1}
	for _, u := range b.g.Row(v) {
		if !b.parts.InCover(u) {
			pair = [2]int32{min(u, pair[1]), max(u, pair[1])}
		}
	}
	return pair
}

func (b *builder) adjacent(u, v int32) bool {
	if b.g.Degree(u) > b.g.Degree(v) {
		u, v = v, u
	}
	return slices.Contains(b.g.Row(u), v)
}
