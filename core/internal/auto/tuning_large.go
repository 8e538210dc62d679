package auto

import (
	"mincover/core/internal/base/csr"
	"mincover/core/internal/find/anneal"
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
	// It reaches what a pool would in a small part of the ticks, so without a time limit it gets one in so many.
	thinnedEffortOneIn = 3
)

// largeAndCrowded excludes meshes and roads, where nearly every vertex is near the set.
func largeAndCrowded(g *csr.Graph) bool { return g.N() >= thinningOrder && g.Arcs() >= 10*g.N() }

// suitsThinning also excludes graphs like those of points in space, whose clustering is 0.4 to 0.6. There
// sets differ only locally, and a pool gains more by combining them. The two are level near 0.25.
func suitsThinning(g *csr.Graph) bool { return g.W == nil && largeAndCrowded(g) && clustering(g) < 0.3 }

func thinningGains(weight, before int64) bool { return weight-before > before/200_000 }

// thinningLimit returns the most neighbours in the set that a vertex of a step's subgraph has.
// With 4 the walks are faster, and with 5 they reach farther.
func thinningLimit(step int) uint8 { return uint8(4 + step%2) }

// thinCoolings returns a step's walks on the thin subgraph and on the held vertices. They lengthen with the steps.
func thinCoolings(step int) (onThin, onHeld anneal.Cooling) {
	age := 1 + float64(step)/10
	return anneal.Cooling{Sweeps: int(1200 * age), From: 7.5, To: 10.5}, anneal.Cooling{Sweeps: int(4000 * age), From: 6.5, To: 10}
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

func suitsCommunities(g *csr.Graph) bool { return g.W == nil && largeAndCrowded(g) }
