package auto

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/find/anneal"
	"mincover/core/internal/find/maxsum"
	"mincover/core/internal/prove/exact"
	"mincover/core/internal/shrink/struction"
)

// The values that share out the effort. None can make an answer wrong. A share is
// relative to a leading search, which has 1; a pass is as many ticks as a graph has vertices and arcs.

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

// The searches.
const (
	// NuMVC reads every vertex in each step, and gains nothing on larger kernels.
	numvcOrder = 6000
	// Its paper's values.
	numvcGamma, numvcRho = 0.5, 0.3
	// The share of a search that has not run yet.
	firstSearchShare = 1.0 / 8
	// The shares however far they trail. The plateau search finds a hidden set all at once, or not at all.
	leastEvolutionShare, leastNuMVCShare, leastPlateauShare = 1.0 / 8, 1.0 / 256, 1.0 / 4
	leastTabuShare                                          = 1.0 / 64
	// The evolution starts slowly, and is not compared with the others before so many generations.
	generationsOnTrust = 4
)

// shareWhenBehind is the share of a search whose own best trails the part's by some vertices.
func shareWhenBehind(vertices, least float64) float64 { return max(math.Pow(4, -vertices), least) }

// dense reports whether rows of bits beat lists of neighbours.
func dense(g *csr.Graph) bool { return g.Arcs() > g.N()*g.N()/25 }

// Where it suits, tabu search leads by far.
const leadingTabuShare = 4

// suitsTabu leaves sparse graphs to the pool, and those without weights to NuMVC.
func suitsTabu(g *csr.Graph) bool { return g.N() <= numvcOrder && g.W != nil && g.Arcs() >= 20*g.N() }

// Annealing.
const firstAnnealingShare, leastAnnealingShare, leadingAnnealingShare = 2.0, 1.0 / 32, 3.0

var freezingWalk = anneal.Walk{Sweeps: 200, Rest: 4, Hotter: 6}

// suitsAnnealing asks for high and even degrees, without which no crystal forms.
func suitsAnnealing(g *csr.Graph) bool {
	mean := g.Arcs() / g.N()
	return mean >= 16 && g.MaxDegree() <= 4*mean && g.N() > 4*tinyOrder
}

// annealingTicks doubles from run to run, for the first few.
func annealingTicks(g *csr.Graph, run int) int64 { return int64(100*g.Size()+5e7) << min(run, 4) / 2 }

// nextAnnealingShare takes the size of a run's set, alone and combined with the best one.
func nextAnnealingShare(share float64, alone, combined, best int64) float64 {
	switch {
	case alone > best:
		return leadingAnnealingShare
	case alone == best || combined > best:
		return max(share/2, leastAnnealingShare)
	}
	return max(share/4, leastAnnealingShare)
}

// The pool.
const (
	poolSize = 12
	// A member of a walking pool starts anew after this many generations, each in its turn.
	lifetime = 8
	// The ticks of a young walk, for each vertex.
	walkTicks = 300
	// From this share of the vertices in the set, the graph is nearly bipartite and flips pay.
	flipShare = 0.44
	// A set with less than this share of the vertices is small, and the walks for it are shorter by this factor.
	smallSetShare, shortWalks = 0.1, 0.4
	// The difference core gets one tick for so many of the pool's.
	differenceOneIn = 3
	// The generations of the outer pool for which a restricted one lives.
	restrictionPeriod = 32
	// A set is near the best if it lacks at most this share of its size.
	nearShare = 0.001
	// A restricted graph pays only if it is this many times smaller.
	restrictionFactor = 4
)

// What the members of a pool without weights do.
const (
	// In its first generations the walks are longer, and trim less: a poor set says little about which vertices never move.
	youngGenerations, youngTrim    = 3, 3
	slowWalkChance, longWalkChance = 0.3, 0.25
	// A member that starts anew shuns the best set, or else cools, or else is built greedily and walks longer.
	shunningChance, coolingChance             = 0.3, 0.5
	flipsAfterWalk, walkFactorBeforeFlips     = 8, 0.3
	greedyWalkFactor, leadingGreedyWalkFactor = 3, 12
)

// youngWalkFactor is highest where the first walk still ends within some tens of milliseconds.
func youngWalkFactor(g *csr.Graph) float64 {
	const firstWalkTicks, most = 5e7, 2.7
	return min(max(firstWalkTicks/(walkTicks*float64(g.N())), 1), most)
}

// suitsSlowWalks excludes meshes and roads, where pulses of heat gain more.
func suitsSlowWalks(g *csr.Graph) bool { return g.Arcs() >= 9*g.N() }

// The regions of a difference core.
const (
	tinyRegion, tinyRegionEffort = 32, 500_000
	// Tables up to this width take about 500 passes, where a search takes up to 3000 and may miss the best.
	regionWidth, regionPasses, regionBytes = 24, 2000, 1 << 26
)

// regionMayBeNarrow takes the length of the search that the region would get. A try costs too much next to a short one.
func regionMayBeNarrow(g *csr.Graph, length float64) bool { return g.N() <= 1000 || length >= 8 }

// No one walk is best on every graph, or in every region of one, so members change between them.
var (
	hotWalk  = anneal.Walk{Sweeps: 60, Rest: 16, Pulse: 3}
	mildWalk = anneal.Walk{Sweeps: 100, Rest: 16, Pulse: 4.5}
	longWalk = anneal.Walk{Sweeps: 400, Rest: 60, Pulse: 5.5}
	// A slow cooling gains most where degrees are high.
	slowWalk = anneal.Walk{Sweeps: 400, Rest: 30, Hotter: 3}
	// A greedy set on a mesh has large regular regions. coldWalk improves their borders, and leaves them whole.
	coldWalk = anneal.Walk{Sweeps: 400, Rest: 60, Pulse: 9}

	shortPolish = anneal.Cooling{Sweeps: 5, From: 4, To: 6}
)

// A run of regrowing makes so many sets, and a series ends after so many runs without a gain.
const regrownAtOnce, regrowingPatience = 2, 4

// regrowingShare takes the size of a series' set. Later series are less and less likely to find what the first did not.
func regrowingShare(size, best int64, series int) float64 {
	const farBehind, least = 0.995, 1.0 / 32
	if float64(size) < farBehind*float64(best) {
		return least
	}
	return max(12/float64(3+series*series), 4*least)
}

// Messages.
const (
	// They take 12 bytes an arc, and on larger graphs a run would come too late.
	messageSize = 1 << 26
	// The share moves by this factor after each run, between these limits.
	messageShareStep                       = 3
	leastMessageShare, leadingMessageShare = 1.0 / 64, 3
	// Longer runs never make up for a set with less than this part of the best one's weight.
	farBehindMessages = 0.96
	// The share of runs that are behind, and yet better in places.
	helpingMessageShare = 1.0 / 8
)

func suitsMessages(g *csr.Graph) bool { return g.Size() <= messageSize && !dense(g) }

// firstMessageShare is small without weights, where the walks are far better on all but sparse random graphs.
func firstMessageShare(g *csr.Graph, favoured bool) float64 {
	switch {
	case favoured:
		return leadingMessageShare
	case g.W == nil && highDegree(g):
		return leastMessageShare
	case g.W == nil:
		return 1.0 / 16
	}
	return 1
}

// Where messages are favoured, the evolution waits until it has earned this many passes.
const passesBeforeEvolution = 100

// favoursMessages reports whether weights rise with degrees, by the correlation of their logarithms.
func favoursMessages(g *csr.Graph) bool {
	if g.W == nil {
		return false
	}
	var x, y, xx, yy, xy float64
	for v, w := range g.W {
		a, b := math.Log(float64(w)), math.Log(float64(1+g.Degree(int32(v))))
		x, y, xx, yy, xy = x+a, y+b, xx+a*a, yy+b*b, xy+a*b
	}
	n := float64(g.N())
	return n*xy-x*y > 0.5*math.Sqrt((n*xx-x*x)*(n*yy-y*y))
}

// messagePlan plans the given run. Longer runs give better sets, by ever less. Which rounding is best
// differs from graph to graph, so a low and a high one go first, and then it is drawn.
func messagePlan(run int, favoured bool, seed uint64) maxsum.Plan {
	p, rand := maxsum.Plan{Seed: seed, Sweeps: 40 << min(run, 6), Rounding: 0.8}, rng.New(seed)
	if favoured {
		p.Sweeps = 100 << min(run, 5)
	}
	if run == 1 {
		p.Rounding = 1.3
	} else if run > 1 {
		p.Rounding = 0.5 * math.Pow(4, rand.Float())
	}
	return p
}

// afterMessages plans the polish of a run's set.
func afterMessages(g *csr.Graph, set bitset.Set, seed uint64) anneal.Plan {
	if g.W == nil {
		rand := rng.New(seed)
		return anneal.Plan{Seed: seed, Start: set, Walk: fitted(coldWalk, g, 1, &rand)}
	}
	return anneal.Plan{Seed: seed, Start: set, Polishes: 6, Polish: shortPolish}
}

// Clique covers.
const (
	// The shares when a proof is near and the bound falls; when either holds; and otherwise.
	closingBoundShare, usualBoundShare, leastBoundShare = 1.0 / 2, 1.0 / 25, 1.0 / 100
	// The shares for its first passes, and while it is behind its quota.
	earlyBoundShare, catchingUpBoundShare         = 1.0 / 5, 2
	ticksBeforeBoundQuota, passesBeforeBoundQuota = 800_000_000, 500
	passesToSettle                                = 150
	// With weights the LP is a slow flow, whose ticks take several times as long as others.
	// It waits for some passes of the fractional cover, which often beats it.
	passesBeforeLP, flowTickFactor = 60, 4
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
	const fairPartOfGap = 0.01
	switch {
	case p.spent < ticksBeforeBoundQuota+passesBeforeBoundQuota*int64(g.Size()):
		return 0
	case float64(fell) <= fairPartOfGap*float64(p.upper-p.weight):
		return 0
	case g.W != nil:
		return 0.2
	case p.stalled:
		return 0.2
	}
	return 0.08
}

// cliquesAreSpent reports whether the last doubling has taken so little off the gap that odd cycles gain more.
func cliquesAreSpent(fell, gap int64) bool { return fell < gap/8 }

func nearProof(g *csr.Graph, p standing) bool {
	return float64(p.upper-p.weight) < 0.03*float64(p.weight)+2*meanWeight(g)
}

// Fixing.
// New shares come with so many passes of the bound.
const passesBetweenFixings = 20

func fixingShare(idleRuns int) float64 { return max(math.Pow(2, -float64(idleRuns)), 1.0/64) }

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
	// The shares with a random walk, which gets this part of the ticks, and with clause learning alone.
	walkingAttainingShare, walkPart, learningAttainingShare = 2, 7.0 / 8, 1
)

// worthAttaining takes the size that the search looks for. A set that meets a whole cover is found
// from afar, if that cover is the best bound. Each miss takes a refutation, and each is harder than the last.
func worthAttaining(p standing, goal, misses int64) bool {
	gap := goal - p.weight
	return float64(gap) <= 0.02*float64(p.weight)+2 && (gap <= 10 || misses == 0 && goal == p.upper)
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

func suitsBranchAndReduce(g *csr.Graph, prove bool) bool {
	return !dense(g) && g.N() > tinyOrder && (g.N() <= reducingOrder || prove)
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
func suitsStructionAndTables(g *csr.Graph) bool {
	return g.Size() <= struction.MaxSize && g.Arcs() <= 64*g.N()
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
