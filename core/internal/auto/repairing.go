package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/repair"
)

// repairing runs ULSA on a small graph that is covered by a few large cliques, nearly all of which have a member in
// the best set. Its last vertex comes all at once or not at all, so two seeds side by side lose nothing.
type repairing struct {
	g        *csr.Graph
	team     *work.Team
	seed     uint64
	cliques  int64 // of the cover that the searches have begun on, or 0
	searches [2]*repair.Search
}

// The cliques must have so many vertices on average, and at most one in so many may lack a member.
const largeClique, missedOneIn = 8, 8

func newRepairing(p *part, seed uint64) source {
	return &repairing{g: p.g, team: p.schedule.Team, seed: seed}
}

func (r *repairing) claim(p standing) claim {
	if p.relaxation == nil {
		return claim{}
	}
	cliques := p.relaxation.cliques
	if cliques > repair.MostCliques || int64(r.g.N()) < largeClique*cliques || missedOneIn*(cliques-p.weight) > cliques {
		return claim{}
	}
	return claim{share: overwhelmingShare}
}

func (r *repairing) run(p standing, ticks int64, m *work.Meter) finding {
	isNew := r.cliques != p.relaxation.cliques
	r.cliques = p.relaxation.cliques
	var sets [len(r.searches)]bitset.Set
	r.team.Metered(len(sets), m, func(lane int, m *work.Meter) {
		if isNew {
			r.searches[lane] = repair.New(r.g, p.relaxation.cover, int(r.cliques), rng.Derive(r.seed, lane))
		}
		sets[lane] = r.searches[lane].Run(m, ticks/int64(len(sets)))
	})
	if sets[0].Count() < sets[1].Count() {
		return finding{own: sets[1]}
	}
	return finding{own: sets[0]}
}
