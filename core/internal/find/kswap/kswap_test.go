package kswap

import (
	"math"
	"math/bits"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "400") }

// bruteForce returns every connected swap with one more black vertex than white, as masks.
func bruteForce(g *csr.Graph, set bitset.Set) (swaps []uint64) {
	rows := make([]uint64, g.N())
	for v := range rows {
		rows[v] = bitset.Of(64, g.Row(int32(v)))[0]
	}
	var grow func(open, blacks, whites uint64)
	grow = func(open, blacks, whites uint64) {
		if all := blacks | whites; bits.OnesCount64(blacks) == bits.OnesCount64(whites)+1 {
			reached := all & -all
			for range g.N() {
				for v := range (bitset.Set{reached}).All() {
					reached |= rows[v] & all
				}
			}
			if reached == all {
				swaps = append(swaps, all)
			}
		}
		for v := range (bitset.Set{open}).All() {
			open &^= 1 << v
			grow(open&^rows[v], blacks|1<<v, whites|rows[v]&set[0])
		}
	}
	grow(set.Complement(g.N())[0], 0, 0)
	return swaps
}

func mask(s Swap) uint64 { return bitset.Of(64, slices.Concat(s.Remove, s.Add))[0] }

func pruning(switches int) Pruning { return Pruning{switches&1 != 0, switches&2 != 0, switches&4 != 0} }

func TestEachListsExactlyTheSwapsOfBruteForce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 20)
		set := graphtest.DrawSet(t, g)
		want := slices.Sorted(slices.Values(bruteForce(g, set)))
		for switches := range 8 {
			s := New(g, set)
			s.Pruning = pruning(switches)
			var got []uint64
			for k := range g.N() + 1 {
				s.Each(k, new(work.Meter), func(swap Swap) bool {
					got = append(got, mask(swap))
					return true
				})
			}
			slices.Sort(got)
			if !slices.Equal(got, want) {
				t.Fatalf("%+v lists %b, want %b", s.Pruning, got, want)
			}
		}
	})
}

func TestNoPruningRuleHidesASmallestSwap(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 26)
		start := graphtest.DrawSet(t, g)
		for switches := range 8 {
			s := New(g, start)
			s.Pruning = pruning(switches)
			for {
				want := bruteForce(g, s.Set())
				swap, _ := s.Find(g.N(), new(work.Meter), math.MaxInt64)
				if swap == nil {
					break
				}
				smaller := func(w uint64) bool { return bits.OnesCount64(w) < bits.OnesCount64(mask(*swap)) }
				if !slices.Contains(want, mask(*swap)) || slices.ContainsFunc(want, smaller) {
					t.Fatalf("%+v finds %v among %b", s.Pruning, *swap, want)
				}
				s.Apply(*swap)
			}
			if got, best := graphtest.Weigh(t, g, s.Set()), graphtest.Best(g); got != best {
				t.Fatalf("%+v stops at %d of %d", s.Pruning, got, best)
			}
		}
	})
}

func TestRunningOutIsNotReportedAsNoSwap(t *testing.T) {
	g := graphtest.FromEdges(5, [][2]int32{{0, 1}, {1, 2}, {2, 3}, {3, 4}})
	s := New(g, bitset.Of(5, []int32{1, 3}))
	if swap, done := s.Find(5, new(work.Meter), 10); swap != nil || done || s.OptimalUpTo(5) == 5 {
		t.Errorf("got %v, done %v", swap, done)
	}
	if swap, _ := s.Find(5, new(work.Meter), math.MaxInt64); swap == nil || s.OptimalUpTo(5) != 3 {
		t.Errorf("got %v, optimal up to %d", swap, s.OptimalUpTo(5))
	}
}
