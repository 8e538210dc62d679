package transversal

import (
	"math"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/bound"
)

func TestMain(m *testing.M) { graphtest.Main(m, "120") }

// constraints returns cliques of the given size with random edges between them.
func constraints(cliques, size, edges int, seed uint64) (g *csr.Graph, of []int32) {
	r, n := rng.New(seed), cliques*size
	var list [][2]int32
	for v := range int32(n) {
		of = append(of, v/int32(size))
		for u := v - v%int32(size); u < v; u++ {
			list = append(list, [2]int32{u, v})
		}
	}
	for range edges {
		list = append(list, [2]int32{int32(r.Below(n)), int32(r.Below(n))})
	}
	return graphtest.FromEdges(n, list), of
}

// canMeetAll tries each vertex of the clique that has the fewest left, and goes on with the other cliques.
func canMeetAll(g *csr.Graph, cliques [][]int32) bool {
	if len(cliques) == 0 {
		return true
	}
	slices.SortFunc(cliques, func(a, b []int32) int { return len(a) - len(b) })
	return slices.ContainsFunc(cliques[0], func(v int32) bool {
		var rest [][]int32
		for _, clique := range cliques[1:] {
			rest = append(rest, slices.DeleteFunc(slices.Clone(clique), func(u int32) bool { return slices.Contains(g.Row(v), u) }))
		}
		return canMeetAll(g, rest)
	})
}

func TestTheVerdictMatchesBruteForce(t *testing.T) {
	verdicts := map[bool]int{}
	rapid.Check(t, func(t *rapid.T) {
		cliques, size := rapid.IntRange(1, 24).Draw(t, "cliques"), rapid.IntRange(1, 6).Draw(t, "size")
		g, of := constraints(cliques, size, cliques*size*size*rapid.IntRange(1, 12).Draw(t, "load")/8, rapid.Uint64().Draw(t, "seed"))
		want := canMeetAll(g, slices.Collect(slices.Chunk(bitset.Full(g.N()).Members(), size)))
		s := New(g, of, bitset.New(g.N()))
		s.room = 10
		set, refuted := s.Run(new(work.Meter), math.MaxInt64)
		verdicts[refuted]++
		if refuted == want || !refuted && graphtest.Weigh(t, g, set) != int64(cliques) {
			t.Fatalf("refuted %v with the set %v; brute force says %v", refuted, set, want)
		}
	})
	if verdicts[true] == 0 || verdicts[false] == 0 {
		t.Errorf("verdicts: %v", verdicts)
	}
}

func TestADescentEndsWithABestSetAndItsMisses(t *testing.T) {
	mostMisses := int64(0)
	rapid.Check(t, func(t *rapid.T) {
		g, m := graphtest.Draw(t, 40), new(work.Meter)
		cover := bound.New(g, 1)
		cover.First(m, 0)
		d, best, hint := NewDescent(g, cover.Cover()), graphtest.Best(g), graphtest.DrawSet(t, g)
		var set bitset.Set
		for set == nil {
			set = d.Run(m, m.Ticks+1000, hint)
			if upper := cover.Cliques() - d.Misses(); upper < best || set != nil && graphtest.Weigh(t, g, set) != upper {
				t.Fatalf("the bound is %d with the set %v, and the best has %d", upper, set, best)
			}
		}
		mostMisses = max(mostMisses, d.Misses())
	})
	if mostMisses < 3 && !testing.Short() {
		t.Errorf("no graph had more than %d misses", mostMisses)
	}
}

func TestTheWalkSatisfiesAFormulaInGraphForm(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		const variables, clauses = 40, 160
		r := rng.New(rapid.Uint64().Draw(t, "seed"))
		var edges [][2]int32
		var of []int32
		for v := range int32(variables) {
			edges, of = append(edges, [2]int32{2 * v, 2*v + 1}), append(of, v, v)
		}
		for c := range int32(clauses) {
			first := int32(len(of))
			for i := range int32(3) {
				// The first corner of each triangle is free when the even vertices are chosen.
				blocker := int32(r.Below(2*variables)) | (1 - min(i, 1))
				edges, of = append(edges, [2]int32{first + i, first + (i+1)%3}, [2]int32{first + i, blocker}), append(of, variables+c)
			}
		}
		g := graphtest.FromEdges(len(of), edges)
		if size := graphtest.Weigh(t, g, NewWalk(g, of, 1).Run(new(work.Meter), 1e9)); size != variables+clauses {
			t.Fatalf("the set has %d vertices", size)
		}
	})
}

// Each clause of a planted formula is a triangle of its literals, and opposite literals are adjacent.
func TestAWalkSolvesAFormulaWrittenWithoutVariables(t *testing.T) {
	const variables, clauses = 100, 400
	rand := rng.New(1)
	var literals, of []int32
	var edges [][2]int32
	for v := range int32(3 * clauses) {
		l := int32(rand.Below(2 * variables))
		if v%3 == 0 {
			l |= 1 // so that the odd literals satisfy it
		}
		for u, other := range literals {
			if other == l^1 || of[u] == v/3 {
				edges = append(edges, [2]int32{int32(u), v})
			}
		}
		literals, of = append(literals, l), append(of, v/3)
	}
	g := graphtest.FromEdges(3*clauses, edges)
	walk := NewWalk(g, of, 1)
	if walk == nil || graphtest.Weigh(t, g, walk.Run(new(work.Meter), 1e8)) != clauses {
		t.Error("no walk, or no set with a vertex of each clause")
	}
}
