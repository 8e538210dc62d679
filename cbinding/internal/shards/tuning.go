package shards

import "time"

// What the client holds, in bytes.
const (
	bytesByVertex = 40 // the arrays of a Search, with a question and its answers on their way
	bytesByWeight = 24 // the weights, here and with the caller

	// A subgraph, and the ordinary solver's work on it, which in a long round takes twice what it does in a short one.
	bytesBySubgraphVertex = 256
	bytesBySubgraphEdge   = 96

	// The least room for subgraphs, so that some dozens of them hold every vertex.
	leastRoom, leastRoomByVertex = 512, 4

	// Garbage is collected when it reaches this share of the memory, unless that is little; and how often to look.
	garbageShare, leastGarbage, garbageLook = 0.05, 8 << 20, 10 * time.Millisecond
)

// The size of subgraphs.
const (
	// However much memory there is, a subgraph has at most this share of the edges,
	// unless they are few: more rounds on thinner subgraphs gain faster.
	edgeShare, fewEdges = 0.25, 4096

	// A vertex may join the set in a round if its neighbours there weigh at most this many times as much as it does.
	mostPressure = 4.5
	// If only lower pressures than this fit, the next round frees less of the set.
	leastPressure = 4
	// Pressures are multiplied by a random factor from 1 to 1 + jitter, so that rounds differ.
	jitter = 0.5
	// The factor by which the freed share of the set changes, and its least value.
	shareStep, leastShare = 0.8, 1.0 / 1024
	// A community is taken as a whole if it has at most this share of the vertices that a subgraph can hold.
	communityShare = 0.25
)

// The fields that choose the first subgraph, with weights.
const (
	// The corner of a message is rounded over so many mean weights. In those units, fields start where they send little.
	fieldRounding, firstField = 1.3, -0.7
	// In each pass a field goes this share of the way. All move at once, so longer steps oscillate.
	fieldPasses, fieldStep = 8, 0.2
	// The share of the time left after which no more of those passes begin.
	fieldShare = 0.1
)

// Time.
const (
	// The time to search for each vertex and edge of a subgraph, at first; and for the smallest.
	timeByItem, leastTime = 700 * time.Nanosecond, 20 * time.Millisecond
	// With weights the solver takes longer to its first good set, and to its first bound.
	timeByWeightedItem = 1500 * time.Nanosecond
	// After a round that adds less than this share to the set's weight, the next gets more time, up to a limit.
	slowGain               = 5e-3
	effortStep, mostEffort = 1.7, 8
	// One that adds less than this is idle. Without a time limit, the run ends
	// when idle rounds have freed the whole set so many times in a row.
	idleGain, patience = 5e-4, 2

	// The last round ends this many checks before the limit: for its own, and for a fill.
	reservedPasses = 5

	// The share of the time left that a bound may take.
	boundShare = 0.3
	// However short that is, each of its subgraphs is searched with this effort.
	leastBoundEffort = 0.4
	// The rounds before the first bound, unless half the time is gone sooner. The next come after eight times as many each.
	roundsBeforeBound = 2
	// The passes that find communities, and the share of changes below which they end early.
	votes, settledShare = 6, 0.02
	// The share of the time left after which the last of them begins.
	voteShare = 0.15
)
