package transversal

import (
	"testing"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
)

// The even vertices satisfy the formula, but most of its literals point the other way.
func TestWeightingSolvesADeceptiveFormulaThatTheWalkCannot(t *testing.T) {
	const variables, clauses, trueOneIn = 300, 1700, 4
	rand := rng.New(1)
	var edges [][2]int32
	var of []int32
	for v := range int32(variables) {
		edges, of = append(edges, [2]int32{2 * v, 2*v + 1}), append(of, v, v)
	}
	for c := range int32(clauses) {
		var odd [3]int32 // a corner that an odd vertex blocks is free
		for odd == [3]int32{} {
			for i := range odd {
				odd[i] = int32(rand.Below(trueOneIn) / (trueOneIn - 1))
			}
		}
		first := int32(len(of))
		for i := range int32(3) {
			blocker := 2*int32(rand.Below(variables)) + odd[i]
			edges, of = append(edges, [2]int32{first + i, first + (i+1)%3}, [2]int32{first + i, blocker}), append(of, variables+c)
		}
	}
	g := graphtest.FromEdges(len(of), edges)
	walk := NewWalk(g, of, 1)
	if walk.Run(new(work.Meter), 2e7) != nil {
		t.Error("the random walk has solved it")
	}
	if size := graphtest.Weigh(t, g, walk.Weighting(1).Run(new(work.Meter), 2e7)); size != variables+clauses {
		t.Errorf("the set has %d vertices", size)
	}
}
