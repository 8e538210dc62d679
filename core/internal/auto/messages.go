package auto

import (
	"math"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/core/internal/find/anneal"
	"mincover/core/internal/find/maxsum"
)

// messages passes messages, in ever longer runs, and polishes each run's set.
//
// Where weights grow with degree, on random graphs and in set packing, a run beats all that the evolution
// finds. On meshes it is behind, and yet better in places. Without weights it adds nothing to the walks.
type messages struct {
	g        *csr.Graph
	team     *work.Team
	seed     uint64
	favoured bool // the weights say that they will lead

	layout  maxsum.Layout
	current *maxsum.Run // nil between runs
	runs    int         // that have ended
}

const (
	// They take 12 bytes an arc, and on larger graphs a run would come too late.
	messageSize = 1 << 26
	// The sweeps of the first run. Longer runs give better sets, by ever less.
	messageSweeps = 50
)

// Which rounding is best differs from graph to graph, so a low and a high one go first, and then it is drawn.
var firstRoundings = [...]float64{0.8, 1.3}

// suitsMessages leaves out the parts whose thin subgraphs pass messages already.
func suitsMessages(p *part) bool {
	return p.g.Size() <= messageSize && !veryDense(p.g) && !suitsThinning(p)
}

func newMessages(p *part, seed uint64) source {
	return &messages{g: p.g, team: p.schedule.Team, seed: seed, favoured: weightsRiseWithDegree(p.g.View())}
}

func (s *messages) claim(standing) claim {
	c := claim{share: evenShare}
	if s.favoured {
		c.share = overwhelmingShare
	} else if s.runs > 0 { // if they are level with the others now, a longer run will lead
		c.share = leadingShare
	}
	if s.layout == nil {
		c.least = passes(s.g, passesBeforeSetUp)
	}
	return c
}

func (s *messages) run(_ standing, ticks int64, m *work.Meter) finding {
	if s.layout == nil {
		s.layout = maxsum.NewLayout(s.g, m)
	}
	if s.layout == nil {
		return finding{}
	}
	seed := rng.Derive(s.seed, s.runs)
	if s.current == nil {
		s.current = s.layout.Start(s.plan(seed), m)
	}
	set := s.current.Continue(s.team, m, ticks)
	if set == nil || m.Stopped() {
		return finding{own: set, midway: set == nil}
	}
	s.current, s.runs = nil, s.runs+1
	polish := shortPolishes
	polish.Polishes /= 2
	polish.Seed, polish.Start = seed, set
	return finding{own: anneal.New(s.g).Run(polish, m)}
}

func (s *messages) plan(seed uint64) maxsum.Plan {
	p, rand := maxsum.Plan{Seed: seed, Sweeps: messageSweeps << min(s.runs, mostDoublings)}, rng.New(seed)
	p.Rounding = math.Exp2(2*rand.Float() - 1)
	if s.favoured {
		p.Sweeps *= 2
	}
	if s.runs < len(firstRoundings) {
		p.Rounding = firstRoundings[s.runs]
	}
	return p
}
