package dynamic

// The values that share out the effort. A fault here costs time or weight, and never makes an answer wrong.

// The search, for each change.
const (
	// The ticks that go to renewing the area.
	areaTicks = 1_000
	// The length of the area.
	areaLength = 500
	// The vertices in which the scout may differ from the answer. Beyond that it starts again from the answer.
	strayLength = 100
	// An update with fewer changes is given the effort of so many.
	leastChanges = 4
	// A small area is soon exhausted, and gets no more than so many ticks for each of its vertices.
	ticksByVertex = 2_000
	// A vertex belongs to the area if joining would lose at most so many times its weight.
	areaLoss = 3
)

// schedule is what a search does.
type schedule struct {
	ticks int     // of all laps together, for each change
	heats []int64 // the step of each pass of heat
	walk  int     // the sweeps that follow
	pause int     // the mean rest, in sweeps
}

var (
	// With equal weights nearly all gains come from even swaps, so a lap is mostly a walk.
	walking = schedule{ticks: 35_000, heats: []int64{28}, walk: 120, pause: 16}
	// Otherwise few swaps are even, and a lap is a short cooling.
	cooling = schedule{ticks: 24_000, heats: []int64{36, 28, 20, 13}, walk: 2, pause: 1}
)

// Moves. The answer should move less than the graph does. So changes earn moves, and the answer's moves spend them.
// While the balance is negative, the scout's gains must pay a toll for each move, as a share of the
// vertex's weight, and the dearest wait for a later update. The toll rises with the debt, up to steepestDebt.
const (
	movesByHundredChanges  = 90
	mostSaved, mostOwed    = 300, 5000
	mostToll, steepestDebt = 0.04, 600
)

// Exact solves.
const (
	// A component of up to so many vertices is solved, if that takes no more than so many ticks.
	smallOrder, exactEffort = 128, 2_000_000
	// Around a vertex that has moved, about so many are solved, in so many ticks.
	tidyOrder, tidyEffort = 64, 100_000
	// They are those that could join at a loss of at most so many times their weight.
	tidyLoss = 1
)
