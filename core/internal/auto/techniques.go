package auto

import "slices"

// techniques is a set of the things that a run can do without. The table below describes each.
type techniques uint32

const (
	openingSteps techniques = 1 << iota
	reductions
	tinySolver
	evolutionSearch
	differenceCore
	thinSearch
	regrowingSearch
	annealingSearch
	messageSearch
	numvcSearch
	plateauSearch
	tabuSearch
	cliqueBounds
	communityBound
	attainingProver
	clauseWeighting
	randomWalk
	repairSearch
	branchingProver
	tableProver
	fixingSearch
	structionProver
	allTechniques = 1<<iota - 1
)

// technique is a row of the table.
type technique struct {
	id   techniques
	name string
	// finds says that it looks for sets, and comes under the rule for finders (effort.go). The others are provers.
	finds bool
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
		{id: openingSteps, name: "opening"},
		{id: reductions, name: "reductions"},
		{id: tinySolver, name: "tiny"},
		{id: structionProver, name: "struction", suits: suitsStructionAndTables, open: newStructions},
		{id: fixingSearch, name: "fixing", suits: suitsFixing, open: newFixing},
		{id: tableProver, name: "tables", suits: suitsStructionAndTables, open: newTables},
		{id: branchingProver, name: "branching", can: fitsBits, open: newBranching},
		{id: attainingProver, name: "attaining", can: unweighted, suits: suitsAttaining, open: newAttaining},
		{id: clauseWeighting, name: "weighting"},
		{id: randomWalk, name: "walk"},
		{id: communityBound, name: "communities", can: unweighted, suits: suitsCommunities, open: newCommunities},
		{id: cliqueBounds, name: "cliques", open: newBounding},
		{id: tabuSearch, name: "tabu", finds: true, can: weighted, suits: suitsTabu, open: newTabu},
		{id: plateauSearch, name: "plateau", finds: true, can: unweighted, suits: suitsPlateau, open: newPlateau},
		{id: repairSearch, name: "repair", finds: true, can: unweighted, suits: small, open: newRepairing},
		{id: numvcSearch, name: "numvc", finds: true, can: unweighted, suits: small, open: newNuMVC},
		{id: messageSearch, name: "messages", finds: true, can: weighted, suits: suitsMessages, open: newMessages},
		{id: annealingSearch, name: "annealing", finds: true, can: unweighted, suits: suitsAnnealing, open: newAnnealing},
		{id: regrowingSearch, name: "regrowing", finds: true, can: unweighted, suits: suitsRegrowing, open: newRegrowing},
		{id: thinSearch, name: "thinning", finds: true, suits: suitsThinning, open: newThinning},
		{id: evolutionSearch, name: "evolution", finds: true, open: newEvolution},
		{id: differenceCore, name: "difference"},
	}
}

func weighted(p *part) bool   { return p.g.W != nil }
func unweighted(p *part) bool { return p.g.W == nil }

// name returns the name of a single technique.
func (t techniques) name() string {
	return table[slices.IndexFunc(table, func(row technique) bool { return row.id == t })].name
}

// uses reports whether a run takes up a technique, given whether that suits the graph.
func (c *Config) uses(t techniques, suits bool) bool {
	if c.only != 0 {
		return c.only&t != 0
	}
	return suits && c.without&t == 0
}
