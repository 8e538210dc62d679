package dynamic

import (
	"maps"
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/sum"
	"mincover/internal/system/memory"
)

// refusing runs f with a shortage at one allocation, and at all that follow it.
func refusing(first int, f func()) error {
	defer memory.Simulate(func(int64) bool {
		first--
		return first < 0
	})()
	return memory.Try(f)
}

func TestAnUpdateThatIsRefusedMemoryAppliesWholeOrNotAtAll(t *testing.T) {
	refused, salvaged := 0, 0
	rapid.Check(t, func(t *rapid.T) {
		r := rng.New(rapid.Uint64().Draw(t, "seed"))
		values, isCover, isLarge := weightings[r.Below(len(weightings))], r.Below(2) == 0, r.Below(2) == 0
		g := &model{weights: map[int32]float64{}, edges: map[[2]int32]bool{}}
		s, answer := emptyState(isCover, r.Uint64()), map[int32]bool{}
		for range 25 {
			before, stored := model{maps.Clone(g.weights), maps.Clone(g.edges)}, s.Append(nil)
			edit := g.drawEdit(&r, values)
			if isLarge {
				edit.AddEdges = append(edit.AddEdges, ballast(edit.Reweigh)...)
			}
			var moves Moves
			if refusing(r.Below(1<<r.Below(9)), func() { moves = s.Update(edit, false, new(work.Meter)) }) != nil {
				if now := s.Append(nil); !slices.Equal(now, stored) {
					t.Fatal("an update that failed has changed the state")
				}
				*g = before
				refused++
				continue
			}
			if s.scout.lap.list == nil && s.prices.cliques == nil && s.cutter.held == nil && s.edges > 0 {
				salvaged++
			}
			checkRecords(t, s)
			mustRead(t, s.Append(nil))
			for _, v := range moves.Entered {
				answer[v] = true
			}
			for _, v := range moves.Left {
				delete(answer, v)
			}
			for v := range int32(few) {
				weight, exists := g.weights[v]
				if s.Exists(v) != exists || exists && s.weight(v) != weight || s.Holds(v) != answer[v] {
					t.Fatalf("vertex %d, or its move, is not as it should be after %+v", v, edit)
				}
				for u := range int32(few) {
					if s.HasEdge(u, v) != g.edges[edge(u, v)] {
						t.Fatalf("the edge (%d, %d) is not as it should be after %+v", u, v, edit)
					}
				}
			}
			g.eachSet(func(other uint64, weight sum.Exact) {
				if weight.Minus(s.weightOfMembers).Up() > s.gap {
					t.Fatalf("%b beats the bound", other)
				}
			})
		}
	})
	if refused == 0 || salvaged == 0 {
		t.Errorf("%d updates were refused and %d salvaged", refused, salvaged)
	}
}
