package core

import (
	"fmt"
	"math"
	"time"

	"mincover/core/internal/auto"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/method"
	"mincover/core/internal/ties"
	"mincover/internal/claim"
	"mincover/internal/sum"
	"mincover/internal/system/memory"
)

// Without a time limit, breaking ties may take this many ticks in each component.
const tieEffort = 300_000_000

// takePreference sets the scores, and starts from the previous answer unless another start is given.
func (in *instance) takePreference(opt Options) error {
	previous, err := setOf(in.g, "the previous answer", opt.Previous)
	if err != nil || opt.Prefer == nil && opt.Previous == nil {
		return err
	}
	if opt.Prefer != nil && len(opt.Prefer) != in.g.N() {
		return fmt.Errorf("%d preferences for %d vertices", len(opt.Prefer), in.g.N())
	}
	in.scores = memory.Make[float64](in.g.N())
	for v := range int32(in.g.N()) {
		score := float64(previous.Bit(v))
		if opt.Prefer != nil {
			score = opt.Prefer[v]
		}
		if !(math.Abs(score) <= claim.MaxWeight) {
			return vertexError(in.g, fmt.Sprintf("the preference for vertex %%s is %v; it must be finite, and at most %v in size", score, claim.MaxWeight), v)
		}
		in.scores[v] = score
		if in.problem == Cover {
			in.scores[v] = -score
		}
	}
	if opt.Previous != nil {
		in.mended = in.forced.Clone()
		in.fill(in.mended, in.asX(previous))
		in.complete(in.mended)
		if in.given == nil {
			in.startFrom(in.mended)
		}
	}
	return nil
}

// breakTies looks for the X with the highest score among those as heavy as the best so far.
func (v *view) breakTies(run method.Run, m *work.Meter) error {
	defer v.t.Time("prefer")()
	x := v.best(v.t.Snapshot())
	c, err := v.contendersOf(x, m)
	if c == nil {
		return err
	}
	config := auto.Config{Seed: run.Seed, Team: run.Team, Converge: run.Converge}
	if run.Converge {
		config.Effort = tieEffort
	}
	search := searchBy(config, m)
	limit := int64(math.MaxInt64)
	if run.Converge {
		limit = m.Ticks + cliquePatience
	}
	proven := v.t.Now().Lower >= v.t.Now().Upper
	best, lightest := c.known, c.least
	for i := range c.groups() {
		if !m.Before(limit) {
			proven = false
			break
		}
		g, decided := c.group(i, m, limit)
		proven = proven && decided
		if g == nil || !decided {
			continue
		}
		scores := memory.Make[float64](len(g.members))
		for place, u := range g.members {
			scores[place] = v.scores[c.vertex(u)]
		}
		var hint bitset.Set
		if v.mended != nil && c.cases == nil {
			hint = c.restrict(v.mended)
		}
		proven = g.Prefer(scores, hint, search, m) && proven
		set := c.chosen(g)
		weight := c.sub.WeightOf(set)
		// A heavier set wins whatever its score; the slack between known and its least weight is rounding.
		slack := c.sub.WeightOf(c.known) - c.least
		if weight > c.sub.WeightOf(best)+slack {
			best, lightest = set, weight-slack
		} else if weight >= lightest && c.score(best).Compare(c.score(set)) < 0 {
			best = set
		}
	}
	x = c.expand(best)
	v.t.Offer(c.sub.WeightOf(best), v.restrict(x))
	v.preferred.Store(&x)
	v.t.Count("preference_proven", 0)
	if proven {
		v.t.Count("preference_proven", 1)
	}
	return nil
}

// searchBy lends the default method to the package ties.
func searchBy(config auto.Config, m *work.Meter) ties.Search {
	return func(g *csr.Graph, start bitset.Set) (bitset.Set, bool) {
		t := track.New(time.Now(), g.N(), g.Total(), math.MaxInt64)
		auto.Solve(g, start, config, t, m)
		return t.Snapshot().Set, t.Done()
	}
}

func (c *contenders) score(set bitset.Set) (total sum.Exact) {
	for v := range set.All() {
		total.Add(c.scores[c.vertex(v)])
	}
	return total
}
