package construct

import (
	"testing"

	"pgregory.net/rapid"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestMain(m *testing.M) { graphtest.Main(m, "1000") }

func TestConstructionsGiveCoversAndTrueClaims(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		g := graphtest.Draw(t, 24)
		best := graphtest.Best(g)
		for _, name := range Names {
			start := ByName(name, g, rapid.Uint64().Draw(t, "seed"), new(work.Meter))
			if size := graphtest.Weigh(t, g, start.Set); start.Optimal && size != best {
				t.Fatalf("%s claims that %d is optimal; brute force finds %d", name, size, best)
			}
			if start.Inferred != nil && graphtest.Best(g.Induced(start.Inferred.Complement(g.N()).Members())) != best {
				t.Fatalf("no minimum cover holds the inferred vertices %v", start.Inferred.Members())
			}
			minimal := start.Set.Clone()
			g.Extend(minimal)
			if name != "trivial" && name != "max_gain" && minimal.Count() != start.Set.Count() {
				t.Fatalf("the cover of %s is not minimal", name)
			}
		}
	})
}

func TestEachRuleProvesItsOwnShape(t *testing.T) {
	for name, edges := range map[string][][2]int32{
		"degree 1":      {{0, 1}, {1, 2}, {2, 3}},
		"triangle":      {{0, 1}, {1, 2}, {2, 0}},
		"quadrilateral": {{0, 1}, {1, 2}, {2, 3}, {3, 0}},
	} {
		if start := ByName("rules", graphtest.FromEdges(4, edges), 0, new(work.Meter)); !start.Optimal || start.Set.Count() != 2 {
			t.Errorf("%s: %+v", name, start)
		}
	}
}
