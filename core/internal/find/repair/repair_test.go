package repair

import (
	"slices"
	"testing"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
)

// The cliques have from one to ten vertices. Random edges join them, but none joins two first vertices.
func TestItFindsAPlantedVertexOfEveryClique(t *testing.T) {
	const cliques, edgeOneIn = 20, 5
	for seed := range uint64(30) {
		rand := rng.New(seed)
		var of []int32
		var edges [][2]int32
		for clique := range int32(cliques) {
			of = append(of, slices.Repeat([]int32{clique + 1}, 1+rand.Below(10))...)
		}
		isFirst := func(v int) bool { return v == 0 || of[v-1] != of[v] }
		for v := range of {
			for u := range v {
				if of[u] == of[v] || rand.Below(edgeOneIn) == 0 && !(isFirst(u) && isFirst(v)) {
					edges = append(edges, [2]int32{int32(len(of) - 1 - u), int32(len(of) - 1 - v)})
				}
			}
		}
		slices.Reverse(of) // so that the search does not start at the planted set
		g := graphtest.FromEdges(len(of), edges)
		if size := graphtest.Weigh(t, g, New(g, of, cliques, seed).Run(new(work.Meter), 1e8)); size != cliques {
			t.Fatalf("with the seed %d the set has %d vertices", seed, size)
		}
	}
}

// Three cliques have all edges between them, so a set can have a member in only one of those.
func TestItGivesItsLargestSetWhereSomeCliquesMustBeMissed(t *testing.T) {
	const cliques, joined, size = 12, 3, 4
	var of []int32
	var edges [][2]int32
	for v := range int32(cliques * size) {
		of = append(of, v/size+1)
		for u := range v {
			if u/size == v/size || v < joined*size {
				edges = append(edges, [2]int32{u, v})
			}
		}
	}
	g := graphtest.FromEdges(len(of), edges)
	search := New(g, of, cliques, 1)
	if found := graphtest.Weigh(t, g, search.Run(new(work.Meter), 1e5)); found != cliques-joined+1 {
		t.Errorf("the set has %d vertices", found)
	}
	if search.Run(new(work.Meter), 1e5) != nil {
		t.Error("it gives a set that is no larger")
	}
}

func TestBothFormsOfExchangeAgree(t *testing.T) {
	rand := rng.New(1)
	var counts, out, in [3 * block]uint8
	for i := range counts {
		out[i], in[i], counts[i] = uint8(rand.Below(2)), uint8(rand.Below(2)), uint8(1+rand.Below(MostCliques-1))
	}
	portable := counts
	exchange(counts[:], out[:], in[:])
	exchangePortable(portable[:], out[:], in[:])
	if counts != portable {
		t.Errorf("%v and %v differ", counts, portable)
	}
}
