package community

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "300") }

func TestEachVertexIsInOneSmallGroupThatKeepsItsEdges(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g, largest := graphtest.Draw(t, 80), rapid.Uint8Range(1, 20).Draw(t, "largest")
		division, m := New(g, largest), work.StopAfter(graphtest.DrawMoment(t, 300))
		for range 3 {
			division.Vote(m)
		}
		groups := division.Groups()
		var all []int32
		for i := range groups.Count() {
			members := groups.Members(i)
			if len(members) == 0 || len(members) > int(largest) {
				t.Fatalf("a group has %d members", len(members))
			}
			got, want := groups.Subgraph(i, m), g.Induced(members)
			if !slices.Equal(got.Off, want.Off) || !slices.Equal(got.Adj, want.Adj) {
				t.Fatalf("the subgraph on %v is %v, not %v", members, got, want)
			}
			all = append(all, members...)
		}
		slices.Sort(all)
		if len(all) != g.N() || len(slices.Compact(all)) != g.N() {
			t.Fatalf("the groups hold %v", all)
		}
	})
}
