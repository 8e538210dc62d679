package auto

import (
	"math"

	"mincover/core/internal/base/csr"
	"mincover/core/internal/find/repair"
	"mincover/core/internal/prove/exact"
	"mincover/core/internal/shrink/struction"
)

// The values that share out the effort among the bounds and the provers; see tuning.go.

// Clique covers.
const (
	// The shares when a proof is near and the bound falls; when either holds; and otherwise.
	closingBoundShare, usualBoundShare, leastBoundShare = 1.0 / 2, 1.0 / 25, 1.0 / 100
	// The shares for its first passes, and while it is behind its quota.
	earlyBoundShare, catchingUpBoundShare         = 1.0 / 5, 2
	ticksBeforeBoundQuota, passesBeforeBoundQuota = 800_000_000, 500
	passesToSettle                                = 150
	// The bound counts as falling for some passes, and then until its ticks have grown by this factor.
	boundPassesOnTrust, boundPatience = 200, 4
)

// firstPassesDue reports whether the searches have had their start, and the bound has not. Its
// first few passes often halve the gap.
func firstPassesDue(g *csr.Graph, spentOnBound int64, p standing) bool {
	return spentOnBound < 120*int64(g.Size()) && p.spent > 300*int64(g.Size())
}

// boundQuota returns the part of all ticks so far that the bound should have had. It takes how far the bound
// fell in the last doubling of its ticks. The searches have their start first, since an early set is worth more.
func boundQuota(g *csr.Graph, fell int64, p standing) float64 {
	const (
		fairPartOfGap = 0.01 // if it fell by less, it has no quota
		// Without weights the last vertices of the set come slowly, and the first gap is already small.
		quotaWhileSetImproves, usualQuota, quotaOfLargeGap, quotaInLongRun = 0.08, 0.17, 0.25, 0.4
		longRunTicks, longRunPasses                                        = 10_000_000_000, 2000
	)
	switch {
	case p.spent < ticksBeforeBoundQuota+passesBeforeBoundQuota*int64(g.Size()):
		return 0
	case float64(fell) <= fairPartOfGap*float64(p.upper-p.weight):
		return 0
	case p.spent > longRunTicks+longRunPasses*int64(g.Size()):
		return quotaInLongRun
	case g.W != nil && !nearProof(g, p):
		return quotaOfLargeGap
	case g.W != nil || p.stalled:
		return usualQuota
	}
	return quotaWhileSetImproves
}

// cliquesAreSpent reports whether the last doubling has taken so little off the gap that odd cycles gain more.
func cliquesAreSpent(fell, gap int64) bool { return fell < gap/8 }

func nearProof(g *csr.Graph, p standing) bool {
	return float64(p.upper-p.weight) < 0.03*float64(p.weight)+2*meanWeight(g)
}

// Fixing.
// New shares come with so many passes of the bound.
const passesBetweenFixings = 20

func suitsFixing(p *part) bool { return !dense(p.g) }

// fixingShare halves with each run in a row that has gained nothing.
func fixingShare(idleRuns int) float64 { return max(math.Pow(2, -float64(1+idleRuns)), 1.0/64) }

// shareInDoubt is how far from 0 or 1 a share may lie to fix its vertex. Runs take turns with more and fewer free vertices.
func shareInDoubt(run int) float32 { return [...]float32{0.02, 0.2, 0.1, 0.35}[run%4] }

// worthFixing reports whether the free vertices have at most half of the arcs.
func worthFixing(g *csr.Graph, free []int32) bool {
	size := len(free)
	for _, v := range free {
		size += g.Degree(v)
	}
	return 2*size <= g.Size()
}

// fixingEffort returns the ticks for a run on the free vertices, which lengthen with the part's.
func fixingEffort(free *csr.Graph, p standing) int64 {
	return min(p.spent/8, 3000*int64(free.Size())) + 1
}

// Attaining a clique cover.
const (
	// Clause learning takes some hundred bytes a vertex.
	attainingOrder = 200_000
	// The shares while the set still improves, and among large cliques.
	earlyAttainingShare, leastAttainingShare = 1.0 / 16, 1.0 / 64
	// A random walk owes nothing to the set, so it has less reason to wait for that.
	earlyWalkingShare = 1
	// The shares with a random walk, with repair, and with clause learning alone.
	walkingAttainingShare, repairingShare, learningAttainingShare = 2, 10, 1
	// The parts of the ticks that the local searches get. Clause learning has the rest.
	walkPart, weightingPart, repairPart = 5.0 / 8, 1.0 / 4, 31.0 / 32
	// Repair finds its set all at once or not at all, so several seeds side by side lose nothing.
	repairsAtOnce = 2
)

func suitsAttaining(p *part) bool { return p.g.N() <= attainingOrder }

// suitsRepair reports whether a small graph is covered by a few large cliques.
func suitsRepair(g *csr.Graph, cliques int64) bool {
	const largeClique = 8
	return g.N() <= numvcOrder && cliques <= repair.MostCliques && int64(g.N()) >= largeClique*cliques
}

// worthAttaining reports whether to look for a set of the goal's size, which has a vertex in all cliques of a
// cover but so many misses. That pays in two cases. If the best set is a few vertices short, a few refutations,
// each harder than the last, give a proof. And if the cover itself is the best bound, as for an encoded formula
// that can be satisfied, the search may find a set that meets it even when the best so far is well behind.
func worthAttaining(p standing, goal, misses int64) bool {
	const fewVertices, farBehind = 10, 0.02
	short := goal - p.weight
	if float64(short-2) > farBehind*float64(p.weight) {
		return false
	}
	return short <= fewVertices || misses == 0 && goal == p.upper
}

// highDegree reports a graph whose cliques may be large. Those make long clauses, which teach little.
func highDegree(g *csr.Graph) bool { return g.Arcs() > 30*g.N() }

// Branching.
const (
	// Branch and reduce is hopeless on larger kernels, unless a proof is all that is asked.
	reducingOrder = 5000
	// While the set still improves, a prover would only have to beat a floor that is too low.
	earlyProverFactor = 1.0 / 8
)

func suitsBranchAndReduce(p *part) bool {
	return !dense(p.g) && p.g.N() > tinyOrder && (p.g.N() <= reducingOrder || p.schedule.Prove)
}

// branchingShare takes the gap in mean weights. The limits are where each prover stops finishing within a minute.
func branchingShare(g *csr.Graph, kind exact.Kind, gap float64) float64 {
	n := g.N()
	small := n <= 300 || n <= 1100 && g.Arcs() > n*n/4
	reducible := g.Arcs() < 6*n || g.W != nil
	switch {
	case kind == exact.ByDegree && small:
		return 4
	case kind == exact.ByDegree && n <= 1500 && gap <= 30:
		return 1.0 / 2
	case kind == exact.ByCliques && n <= 1000 && gap <= 3:
		return 1.0 / 4
	case kind == exact.ByReducing && reducible && gap <= 30:
		return 1.0 / 2
	}
	return 1.0 / 128
}

// shareWhenProving raises a prover's share for the method exact.
func shareWhenProving(share float64) float64 { return 4*share + 0.25 }

// ticksBeforeBranching estimates a prover's work before its first node.
func ticksBeforeBranching(g *csr.Graph, kind exact.Kind) int64 {
	n, size := int64(g.N()), int64(g.Size())
	return [...]int64{exact.ByDegree: n * n / 2, exact.ByCliques: 200 * size, exact.ByReducing: 20 * size}[kind]
}

// suitsStructionAndTables excludes massive graphs, and those whose typical neighbourhood does not fit a word.
func suitsStructionAndTables(p *part) bool {
	return p.g.Size() <= struction.MaxSize && p.g.Arcs() <= 64*p.g.N()
}

// Tables.
const (
	// The memory for all tables of the input's parts.
	tableBytes = 1 << 30
	// The shares for finding a decomposition, for one that leaves a wide rest, and for a whole one.
	decomposingShare, regionTableShare, wholeTableShare = 1.0 / 8, 1.0 / 8, 2.0
	// Once a table takes this many ticks, the end is in doubt, and the share falls by the factor.
	largeTable, largeTableFactor = 1 << 28, 1.0 / 4
	// Tables start again when new prices leave at most this part of the gap.
	newPricesGap = 0.75
)

func mostlyNarrow(g *csr.Graph, tooWide int) bool { return 4*tooWide <= g.N() }

func tableShare(p standing, share float64) float64 {
	if p.prove {
		share = shareWhenProving(share)
	}
	if !p.stalled {
		share /= 4
	}
	return share
}

// Struction.
const (
	// The share before anything is known of its progress.
	firstStructionShare = 1.0 / 8
	// Graphs that it empties lose a vertex for fewer ticks than the first value. Above the second,
	// the searches gain more from the smaller graph than from waiting.
	cheapVertex, dearVertex = 40_000, 80_000
	// Progress is measured over about one part in so many of the work so far.
	recentPart = 3
	// What lifting a set costs.
	liftPasses = 2
)

// structionShare falls with the square of the ticks that the rest would take at the present price.
// It is high while vertices are cheap, and again once the part has cost as much as that rest would.
func structionShare(p standing, left int, ticksPerVertex float64) float64 {
	bargain := max(cheapVertex, float64(p.spent)/float64(2*left+1)) / (ticksPerVertex + 1)
	share := min(max(bargain*bargain, 1.0/50), 3)
	if p.prove {
		return shareWhenProving(share)
	}
	return share
}

// worthHandingOver takes the share of the vertices that struction has left.
func worthHandingOver(left, ticksPerVertex float64, done bool) bool {
	return done && left <= 0.8 || ticksPerVertex > dearVertex && left <= 0.7
}

// innerShare is the share of the schedule for what struction has left, by the relative size of what it has open.
func innerShare(size float64, leads bool) float64 {
	switch {
	case size < 0.25:
		return 8
	case leads:
		return 2
	}
	return 1.0 / 2
}
