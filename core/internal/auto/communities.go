package auto

import (
	"slices"
	"sync/atomic"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/community"
	"mincover/internal/system/memory"
)

// communities bounds a large graph without weights, once, on all threads.
//
// It divides the vertices into small groups and solves each exactly. No independent set is larger than
// those answers together. That loses the edges between groups, so it needs a graph with close circles of
// friends. There it reaches in a third of the time what covers by cliques would.
type communities struct {
	g    *csr.Graph
	team *work.Team
	done bool
}

const (
	// They wait until the searches have had so many passes, and take some 50 themselves.
	passesBeforeCommunities = 100
	communityVotes          = 3
	// One in so many is solved first, to see whether the others are worth it.
	communitySampleOneIn = 64
)

func suitsCommunities(p *part) bool { return largeAndCrowded(p.g.View()) }

func newCommunities(p *part, _ uint64) source { return &communities{g: p.g, team: p.schedule.Team} }

func (c *communities) claim(p standing) claim {
	if c.done || p.spent < passes(c.g, passesBeforeCommunities) {
		return claim{}
	}
	return claim{share: slightShare, exempt: true}
}

func (c *communities) run(p standing, _ int64, m *work.Meter) finding {
	c.done = true
	division := community.New(c.g, tinyOrder)
	for range communityVotes {
		division.Vote(m)
	}
	if m.Stopped() {
		return finding{}
	}
	groups := division.Groups()
	var sample, rest []int
	sampled := 0
	for i := range groups.Count() {
		if i%communitySampleOneIn == 0 {
			sample, sampled = memory.Append(sample, i), sampled+len(groups.Members(i))
		} else {
			rest = memory.Append(rest, i)
		}
	}
	upper := c.boundOf(groups, sample, m)
	if upper*int64(c.g.N()) >= p.upper*int64(sampled) {
		return finding{}
	}
	return finding{upper: new(upper + c.boundOf(groups, rest, m))}
}

// boundOf returns the sum of the bounds of the chosen groups.
func (c *communities) boundOf(groups *community.Groups, chosen []int, m *work.Meter) int64 {
	var sum atomic.Int64
	batches := slices.Collect(slices.Chunk(chosen, 64)) // fits
	c.team.Metered(len(batches), m, func(batch int, m *work.Meter) {
		for _, i := range batches[batch] {
			if m.Stopped() {
				sum.Add(int64(len(groups.Members(i))))
			} else {
				sum.Add(boundOfSmall(groups.Subgraph(i, m), m))
			}
		}
	})
	return sum.Load()
}
