package auto

import "mincover/core/internal/base/csr"

// The values that share out the effort. None can make an answer wrong. A share is
// relative to a leading search, which has 1; a pass is as many ticks as a graph has vertices and arcs.
// This file has those of the rounds. The searches, the provers and large components have a file each beside it.

// Rounds are short at first, for an early answer, and then long enough to keep threads busy.
const (
	firstRound   = 1e6 // ticks
	longestRound = 5e7
	roundGrowth  = 1.25
	// A source that copies the graph must first earn this many passes, so that a short run is spared the copy.
	passesBeforeSetUp = 4
)

// openingFactor lowers the shares of all but the searches while a part is young. Their set-up would delay the
// first good sets, which cost a few hundred ticks a vertex. It rises to 1 as the part's ticks do.
func openingFactor(g *csr.Graph, p standing) float64 {
	if p.prove {
		return 1
	}
	const openingTicks, leastOpening = 15_000, 0.04 // ticks a vertex, and the factor at the start
	age := float64(p.spent) / (openingTicks * float64(g.N()))
	return min(max(age*age, leastOpening), 1)
}

// A run without a time limit has converged when its later half gains less than one part in so many.
const negligibleOneIn = 20_000

// effortWithoutLimit returns the least and the most ticks of such a run: about 1 s and 4 s
// on a kernel of middle size, and a hundred times that when only a proof will do.
func effortWithoutLimit(size int64, prove bool) (floor, ceiling int64) {
	floor, ceiling = min(1e8+5e4*size, 8e8), 3.2e9+600*size
	if prove {
		return 50 * ceiling, 100 * ceiling
	}
	return floor, ceiling
}

// Components up to this order are tried by the exact solver, for so many ticks, before anything else.
const tinyOrder, tinyEffort = 128, 2_000_000
