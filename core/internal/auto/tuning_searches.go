package auto

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/find/anneal"
	"mincover/core/internal/find/maxsum"
)

// The values that share out the effort among the sources of sets; see tuning.go.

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
func suitsTabu(p *part) bool { return suitsNuMVC(p) && p.g.W != nil && p.g.Arcs() >= 20*p.g.N() }

func suitsNuMVC(p *part) bool     { return p.g.N() <= numvcOrder }
func suitsPlateau(p *part) bool   { return suitsNuMVC(p) && dense(p.g) }
func suitsRegrowing(p *part) bool { return !suitsNuMVC(p) }

// Annealing.
const firstAnnealingShare, leastAnnealingShare, leadingAnnealingShare = 2.0, 1.0 / 32, 3.0

var freezingWalk = anneal.Walk{Sweeps: 200, Rest: 4, Hotter: 6}

// suitsAnnealing asks for high and even degrees, without which no crystal forms. Dense graphs are left to the other searches.
func suitsAnnealing(p *part) bool {
	g := p.g
	mean := g.Arcs() / g.N()
	return mean >= 16 && g.MaxDegree() <= 4*mean && g.N() > 4*tinyOrder && !dense(g) && p.thinning == nil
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
	// A walking pool gains two members in so many generations.
	generationsAPair = 3
	// Walks and polishes are twice as long as at first after so many generations.
	doublingOfWalks, doublingOfPolishes = 40, 10
	// A member of a walking pool starts anew after this many generations, each in its turn.
	lifetime = 8
	// The ticks of a young walk, for each vertex.
	walkTicks = 300
	// From this share of the vertices in the set, the graph is nearly bipartite and flips pay.
	flipShare = 0.44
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
	youngGenerations, youngTrim = 3, 3
	// A walk leaves out the vertices with more neighbours in the set than a number drawn between these.
	leastTrim, mostTrim = 4, 6
	// The chances of a slow walk where it suits, of a long one, and of a long one in a region of the difference core.
	longWalkChanceInRegion         = 0.4
	slowWalkChance, longWalkChance = 0.3, 0.25
	// A member that starts anew shuns the best set, or else cools, or else is built greedily and walks longer.
	shunningChance, coolingChance             = 0.3, 0.5
	flipsAfterWalk, walkFactorBeforeFlips     = 8, 0.3
	greedyWalkFactor, leadingGreedyWalkFactor = 3, 12
)

// What the members of a pool with weights do.
const (
	// So many polishes make a young run: short ones, long ones, or short ones in a region of the difference core.
	shortPolishes, longPolishes, polishesInRegion = 10, 2, 8
	// A fresh cooling lengthens with the square of the pool's age up to this age, and then only with the age.
	oldestCooling    = 4
	flipsAfterPolish = 2
)

// The share of its members that a set must do without when it is shunned.
const shunnedShare = 0.4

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

// worthTables reports whether to try to solve a region exactly by tables before it is searched. The try is
// wasted if the region is too wide, so a large one gets it only where the search would be long anyway.
func worthTables(g *csr.Graph, searchLength float64) bool {
	const smallRegion, longSearch = 1000, 8
	return g.N() <= smallRegion || searchLength >= longSearch
}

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
	longPolish  = anneal.Cooling{Sweeps: 20, From: 3, To: 7}
	// Coolings from the empty set, and from a shunned one.
	firstCooling    = anneal.Cooling{Sweeps: 20, From: 2, To: 8}
	shunningCooling = anneal.Cooling{Sweeps: 15, From: 3, To: 8}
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

// suitsMessages leaves out the parts whose thin subgraphs pass messages already.
func suitsMessages(p *part) bool {
	return p.g.Size() <= messageSize && !dense(p.g) && (p.g.W == nil || p.thinning == nil)
}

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
// Afterwards it has this share, since it mostly polishes what they find.
const passesBeforeEvolution, shareBesideMessages = 100, 1.0 / 2

// favoursMessages reports whether weights rise with degrees, by the correlation of their logarithms.
func favoursMessages(g *csr.Graph) bool {
	if g.W == nil {
		return false
	}
	var x, y, xx, yy, xy float64
	for v, w := range g.W {
		a, b := math.Log(float64(w)), math.Log(float64(1+g.Degree(int32(v))))
		x = x + a
		y = y + b
		xx = xx + a*a
		yy = yy + b*b
		xy = xy + a*b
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
