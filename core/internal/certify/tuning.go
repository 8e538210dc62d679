package certify

// The limits of a run. None of them can make a bound false. A tick is about a nanosecond.
const (
	// A flow may take so many ticks for each vertex and arc, and so many more.
	flowEffort, leastFlowTicks = 4, 1 << 25

	// A flow cannot bound a set below half the weight, and its odd cycles seldom go below this part.
	flowFloor = 0.4

	// The linear program works in turns, of which the first takes so many ticks for each vertex and arc.
	firstTurn = 400
	// Its ticks double with each turn. It goes on from cliques to odd cycles, and then ends, when a turn closes less than
	// one part in so many of the gap: for a component of the kernel, and for a node of a tree.
	rootPatience, nodePatience = 40, 5
	// The gap is wide if the given set is poor. So a turn that takes one part in so many off the bound is always worth another.
	leastPatience = 1000
	// Without a time limit it ends after so many ticks, and so many for each vertex and arc of the kernel.
	relaxTicks, relaxEffort = 1 << 32, 1000

	// All searches together may take so many ticks, and so many for each vertex and arc of the kernel.
	// A search by colouring writes a byte for about 10 of its ticks, or 4 with weights.
	searchTicks, searchEffort = 1 << 31, 2000
	// With a time limit, they may take so many times that.
	patientFactor = 4

	// A graph of up to this order is searched by colouring, without a look at other bounds.
	tinyOrder = 48
	// Without weights that search is the best up to this order, and with them up to that.
	colouringOrder, weightedColouringOrder = 300, 100
	// It is also the best where more than one pair in so many is an edge.
	densePairs = 12
	// Clause learning is tried if the cover by whole cliques is at most so many above the goal, for one part in so many of the searches' ticks.
	learningGap, learningShare = 16, 4
	// Where the linear program is sure of every vertex, this lets the degree choose the branch.
	leastDoubt = 0.01
	// A tree over the linear program is tried if the gap is at most so many mean weights, up to this order and depth.
	treeGap, treeOrder, treeDepth = 3, 5000, 200
)
