package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/anneal"
	"mincover/core/internal/find/maxsum"
)

// messages passes messages, in ever longer runs, and gives each set to the evolution after a polish.
//
// Where weights grow with degree, on random graphs and in set packing, a run beats all that the evolution
// finds; on meshes it is behind. So each run decides the share of the next.
type messages struct {
	g        *csr.Graph
	team     *work.Team
	seed     uint64
	favoured bool // the weights say that they will lead

	share    float64
	layout   maxsum.Layout
	annealer *anneal.Annealer
	current  *maxsum.Run // nil between runs
	runs     int         // that have ended
	best     int64       // the weight of the heaviest of their sets
}

func newMessages(p *part, seed uint64) source {
	g, favoured := p.g, favoursMessages(p.g)
	return &messages{g: g, team: p.schedule.Team, seed: seed, favoured: favoured, share: firstMessageShare(g, favoured)}
}

func (s *messages) claim(standing) claim {
	if s.layout == nil {
		return claim{share: s.share, least: passesBeforeSetUp * int64(s.g.Size()), urgent: s.g.W != nil}
	}
	return claim{share: s.share, urgent: s.g.W != nil}
}

func (s *messages) run(p standing, ticks int64, m *work.Meter) finding {
	if s.layout == nil && !s.setUp(m) {
		s.share = 0
		return finding{upper: p.upper}
	}
	seed := rng.Derive(s.seed, s.runs)
	if s.current == nil {
		s.current = s.layout.Start(messagePlan(s.runs, s.favoured, seed), m)
	}
	set := s.current.Continue(s.team, m, ticks)
	if set == nil || m.Stopped() {
		return finding{set: set, upper: p.upper}
	}
	set = s.annealer.Run(afterMessages(s.g, set, seed), m)
	combined := s.annealer.Combine(p.best, set, m)
	s.judge(p, set, combined)
	s.current, s.runs = nil, s.runs+1
	return finding{set: combined, upper: p.upper, forPool: set}
}

func (s *messages) setUp(m *work.Meter) bool {
	s.layout, s.annealer = maxsum.NewLayout(s.g, m), anneal.New(s.g)
	return s.layout != nil
}

// judge sets the share by a run's set, and by what that added to the part's.
func (s *messages) judge(p standing, set, combined bitset.Set) {
	weight := s.g.WeightOf(set)
	rise := max(weight-s.best, 0)
	switch {
	case float64(weight) < farBehindMessages*float64(p.weight):
		s.share = leastMessageShare
	case s.runs == 0: // the evolution has hardly begun, so a lead says nothing
	case weight > p.weight:
		s.share = min(s.share*messageShareStep, leadingMessageShare)
	case weight+rise > p.weight: // a longer run may lead
	case s.g.WeightOf(combined) > p.weight:
		s.share = max(s.share/messageShareStep, min(s.share, helpingMessageShare))
	default:
		s.share = max(s.share/messageShareStep, leastMessageShare)
	}
	s.best = max(s.best, weight)
}
