package ties

import (
	"testing"

	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestAStuckVertexIsOnItsSideInAKnownBestSet(t *testing.T) {
	stuck := 0
	graphtest.Each(t, 400, func(t *testing.T, g graphtest.Known) {
		s := New(g.Graph, nil, graphtest.RandomSet(g.Graph, g.Rand))
		found := s.Survey(1, noSearch, new(work.Meter), 1e7)
		graphtest.Weigh(t, g.Graph, s.Set)
		for v := range found.Stuck.All() {
			if stuck++; s.Set.Has(v) != g.Set.Has(v) {
				t.Fatalf("vertex %d is called stuck, and a best set has it on the other side", v)
			}
		}
	})
	if stuck < graphtest.Scaled(4000) {
		t.Errorf("only %d vertices are stuck", stuck)
	}
}
