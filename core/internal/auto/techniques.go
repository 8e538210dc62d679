package auto

import (
	"math/bits"

	"mincover/core/internal/prove/exact"
)

// techniques is a set of the things that a run can do without. The table below describes each.
type techniques uint32

const (
	reductions techniques = 1 << iota
	tinySolver
	evolutionSearch
	differenceCore
	restrictedPool
	thinSearch
	regrowingSearch
	annealingSearch
	messageSearch
	numvcSearch
	secondNuMVC
	plateauSearch
	tabuSearch
	cliqueBounds
	communityBound
	attainingProver
	walkFinder
	weightingFinder
	repairFinder
	degreeProver
	cliqueProver
	reducingProver
	tableProver
	fixingSearch
	structionProver
	allTechniques = 1<<iota - 1
)

// technique is a row of the table.
type technique struct {
	id   techniques
	name string
	// can says whether it works on a part at all, and suits whether it is likely to pay there. nil says always.
	can, suits func(p *part) bool
	// open makes its source. It is nil for a step that another technique takes, which is listed for its switch.
	open func(p *part, seed uint64) source
}

// table lists the techniques, in the order in which their findings are merged. It is filled in
// by init, since some of them start a schedule of their own, which reads the table.
var table []technique

func init() {
	table = []technique{
		{id: reductions, name: "reductions"},
		{id: tinySolver, name: "tiny"},
		{evolutionSearch, "evolution", nil, nil, newEvolution},
		{id: differenceCore, name: "difference"},
		{id: restrictedPool, name: "restriction"},
		{thinSearch, "thinning", nil, suitsThinning, newThinning},
		{regrowingSearch, "regrowing", unweighted, suitsRegrowing, newRegrowing},
		{annealingSearch, "annealing", unweighted, suitsAnnealing, newAnnealing},
		{messageSearch, "messages", nil, suitsMessages, newMessages},
		{numvcSearch, "numvc", unweighted, suitsNuMVC, newNuMVC},
		{secondNuMVC, "numvc2", unweighted, suitsNuMVC, newNuMVC},
		{plateauSearch, "plateau", unweighted, suitsPlateau, newPlateau},
		{tabuSearch, "tabu", nil, suitsTabu, newTabu},
		{cliqueBounds, "cliques", nil, nil, newBounding},
		{communityBound, "communities", unweighted, suitsCommunities, newCommunities},
		{attainingProver, "attaining", unweighted, suitsAttaining, newAttaining},
		{id: walkFinder, name: "walk"},
		{id: weightingFinder, name: "weighting"},
		{id: repairFinder, name: "repair"},
		{degreeProver, "by-degree", fitsBits, nil, newBranching(exact.ByDegree)},
		{cliqueProver, "by-cliques", fitsBits, nil, newBranching(exact.ByCliques)},
		{reducingProver, "by-reducing", nil, suitsBranchAndReduce, newBranching(exact.ByReducing)},
		{tableProver, "tables", nil, suitsStructionAndTables, newTables},
		{fixingSearch, "fixing", nil, suitsFixing, newFixing},
		{structionProver, "struction", nil, suitsStructionAndTables, newStructions},
	}
}

func unweighted(p *part) bool { return p.g.W == nil }
func fitsBits(p *part) bool   { return p.g.N() <= exact.MaxBits }

// name returns the name of a single technique.
func (t techniques) name() string { return table[bits.TrailingZeros32(uint32(t))].name }

// uses reports whether a run takes up a technique, given whether that suits the graph.
func (c *Config) uses(t techniques, suits bool) bool {
	if c.only != 0 {
		return c.only&t != 0
	}
	return suits && c.without&t == 0
}
