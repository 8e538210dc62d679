package auto

import (
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/find/anneal"
	"mincover/core/internal/find/maxsum"
)

// The values that share out the effort on large components; see tuning.go.

// Thin subgraphs.
const (
	// From this order on a pool is too slow to bring up its members.
	thinningOrder = 100_000
	// The first steps are short walks, of so many ticks a vertex, since the set and its thin subgraph change fast.
	shortThinSteps, shortThinWalk = 2, 30
	// Thinning leads until so many steps in a row have gained next to nothing. Then it has this share.
	thinningPatience, leastThinningShare = 4, 1.0 / 4
	thinningPatienceWithWeights          = 12
	// It reaches what a pool would in a small part of the ticks, so without a time limit it gets one in so many.
	thinnedEffortOneIn = 3
)

// largeAndCrowded excludes meshes and roads, where nearly every vertex is near the set.
func largeAndCrowded(g *csr.Graph) bool { return g.N() >= thinningOrder && g.Arcs() >= 10*g.N() }

// suitsThinning also excludes graphs like those of points in space, whose clustering is 0.4 to 0.6. There
// sets differ only locally, and a pool gains more by combining them. The two are level near 0.25.
func suitsThinning(p *part) bool { return largeAndCrowded(p.g) && clustering(p.g) < 0.3 }

// thinningPatienceOn is longer with weights, where a new series takes some steps to catch up.
func thinningPatienceOn(g *csr.Graph) int {
	if g.W != nil {
		return thinningPatienceWithWeights
	}
	return thinningPatience
}

func thinningGains(weight, before int64) bool { return weight-before > before/200_000 }

// thinningLimit returns the most neighbours in the set that a vertex of a step's subgraph has.
// With 4 the walks are faster, and with 5 they reach farther.
func thinningLimit(step int) uint8 { return uint8(4 + step%2) }

// thinCoolings returns a step's walks on the thin subgraph and on the held vertices. They lengthen with the steps.
func thinCoolings(step int) (onThin, onHeld anneal.Cooling) {
	age := 1 + float64(step)/10
	return anneal.Cooling{Sweeps: int(1200 * age), From: 7.5, To: 10.5}, anneal.Cooling{Sweeps: int(4000 * age), From: 6.5, To: 10}
}

// Thin subgraphs with weights.
const (
	// The first run of a series lays the ground for the others. Where weights rise with degree it
	// pays to make it longer, and to round the messages more.
	firstThinSweeps, firstFavouredSweeps = 50, 130
	thinRounding, favouredThinRounding   = 0.75, 1.15
	// The other runs, which lengthen with each step.
	thinSweeps, thinSweepsByStep = 36, 2
	// First runs double from series to series, so many times.
	seriesDoublings = 4
)

func thinMessages(s series, favoured bool, seed uint64) maxsum.Plan {
	p := maxsum.Plan{Seed: seed, Sweeps: firstThinSweeps, Rounding: thinRounding, Middle: true}
	if favoured {
		p.Sweeps, p.Rounding = firstFavouredSweeps, favouredThinRounding
	}
	p.Sweeps <<= min(s.number, seriesDoublings)
	if s.steps > 0 {
		p.Sweeps = thinSweeps + thinSweepsByStep*s.steps
	}
	return p
}

func seriesGains(weight, before int64) bool { return weight-before > before/50_000 }

// messageReach alternates, so that the subgraphs differ even when the set does not. On a friendship
// graph they have a seventh of the edges. Twice as many reach no farther in the same time.
func messageReach(step int) reach { return [...]reach{{2, 2.5}, {2.5, 2.5}}[step%2] }

var polishReach = reach{own: 1.5, members: 1}

func thinPolish(start bitset.Set, seed uint64) anneal.Plan {
	return anneal.Plan{Seed: seed, Start: start, Polishes: 2, Polish: anneal.Cooling{Sweeps: 10, From: 4.5, To: 8}}
}

// Communities.
const (
	// They wait until the searches have had so many passes, and take some 50 themselves.
	passesBeforeCommunities, communityShare = 100, 1.0 / 100
	communityVotes                          = 3
	// One in so many is solved first, to see whether the others are worth it.
	communitySampleOneIn = 64
	// Where they give the best bound, the covers by cliques must first earn so many passes.
	passesBehindCommunities = 40
)

func suitsCommunities(p *part) bool { return largeAndCrowded(p.g) }

// While struction removes a vertex for fewer ticks than this, it races: it will reach the optimum
// before the searches come near it, and has this share.
const racingVertex, racingShare = 12_000, 10

// structionMayRace reports a graph as sparse as a planar one. There struction is tried at once, to learn its price.
func structionMayRace(g *csr.Graph) bool { return g.Arcs() <= 6*g.N() }
