package search

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "150") }

func all(g *csr.Graph, set bitset.Set) map[string]*Search {
	return map[string]*Search{
		"numvc": NuMVC(g, set, 1, 0.5, 0.3), "fastvc": FastVC(g, set, 1, 50), "lincom": LinCom(g, set, 1),
		"tivc": TIVC(g, set, 1, 50, 24), "eavc": EAVC(g, set, 1, 50, 24, 0.4),
	}
}

// audit recomputes from scratch all that the state keeps incrementally.
func audit(t *rapid.T, s *Search) {
	uncovered := 0
	for v := range int32(s.g.N()) {
		inCover, score := slices.Contains(s.cover, v), uint32(0)
		for i, u := range s.g.Row(v) {
			arc := s.firstArc(v) + int32(i)
			if slices.Contains(s.cover, u) {
				continue
			}
			score++
			if s.weight != nil {
				score += s.weight[s.mirror[arc]] - 1
			}
			if !inCover {
				uncovered++
				if e := s.uncovered[s.slot[arc]]; min(e.u, e.v) != min(u, v) || max(e.u, e.v) != max(u, v) {
					t.Fatalf("edge %d-%d is not in its slot", v, u)
				}
			}
		}
		if s.score(v) != score || (s.key[v] < outside) != inCover {
			t.Fatalf("vertex %d has key %x, want score %d", v, s.key[v], score)
		}
		if l, ok := s.method.(linCom); ok {
			part := l.parts.Gain(int(score))
			if inCover {
				part = l.parts.Loss(int(score))
			}
			if !slices.Contains(part, v) {
				t.Fatalf("vertex %d is not in the partition of score %d", v, score)
			}
		}
	}
	if uncovered != 2*len(s.uncovered) {
		t.Fatalf("%d edges are listed as uncovered, want %d", len(s.uncovered), uncovered/2)
	}
	if size := graphtest.Weigh(t, s.g, s.Best()); size != int64(s.Size()) {
		t.Fatalf("the best set has %d vertices, not %d", size, s.Size())
	}
}

func TestStateMatchesARecountAfterRandomMoves(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 30)
		for _, s := range all(g, graphtest.DrawSet(t, g)) {
			for m := new(work.Meter); m.Ticks < 100_000; {
				s.Run(m, 2*m.Ticks+100, g.N()+1)
				audit(t, s)
			}
		}
	})
}

func TestSearchesThatCannotGetStuckReachTheOptimum(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 24)
		best, searches := int(graphtest.Best(g)), all(g, bitset.New(g.N()))
		for _, name := range []string{"numvc", "tivc", "eavc"} {
			searches[name].Run(new(work.Meter), 1e8, best)
			if searches[name].Size() != best {
				t.Fatalf("%s found %d of %d", name, searches[name].Size(), best)
			}
		}
	})
}

func TestAStepAllocatesNothing(t *testing.T) {
	g := graphtest.Random(500, 3000, 1)
	for name, s := range all(g, bitset.New(g.N())) {
		m := new(work.Meter)
		s.Run(m, 5e7, g.N())
		if allocs := testing.AllocsPerRun(10, func() { s.Run(m, m.Ticks+1e5, g.N()) }); allocs > 0 {
			t.Errorf("%s allocates %v times", name, allocs)
		}
	}
}

func TestArgMinMatchesItsPortableTwin(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		keys := rapid.SliceOfN(rapid.Uint64(), rapid.IntRange(1, 200).Draw(t, "n"), 200).Draw(t, "keys")
		if want := slices.Index(keys, slices.Min(keys)); argMin(keys) != want || argMinPortable(keys) != want {
			t.Fatalf("got %d and %d, want %d", argMin(keys), argMinPortable(keys), want)
		}
	})
}
