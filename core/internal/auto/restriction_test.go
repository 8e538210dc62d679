package auto

import (
	"testing"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/graphtest"
	"mincover/core/internal/base/work"
)

func TestRestrictionFindsAnIndependentSetAmongTheHeldVertices(t *testing.T) {
	g, m := graphtest.Random(600, 12000, 1), new(work.Meter)
	p := &pool{g: g, team: work.NewTeam(2), best: bitset.New(g.N())}
	n := restriction{held: bitset.New(g.N())}
	// Three unrelated sets leave a kernel that is small, but not empty.
	for seed := range uint64(3) {
		other := &pool{g: g, team: p.team, seed: seed, best: bitset.New(g.N())}
		other.generation(m, func(bitset.Set) {})
		n.held.AddAll(other.best)
		p.best = other.best
	}
	p.generations = restrictionPeriod
	set := n.follow(p, 1e7, m)
	if set == nil || set.Count() < p.best.Count() {
		t.Fatalf("found %d vertices among sets of %d", set.Count(), p.best.Count())
	}
	for v := range set.All() {
		if g.Touches(v, set) || !n.held.Has(v) {
			t.Errorf("vertex %d does not belong", v)
		}
	}
}
