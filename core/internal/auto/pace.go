package auto

import "mincover/internal/system/memory"

// pace judges when a run without a time limit has stopped improving: when the
// later half of its work has gained next to nothing. Small graphs get a
// floor of effort, so that a proof within reach is not given up, and the effort has
// a ceiling, so that a slow trickle of gains cannot hold the caller.
type pace struct {
	floor, ceiling int64 // ticks
	negligible     int64 // weight
	start          int64
	history        []sample
}

type sample struct{ ticks, lower int64 }

// A run without a time limit has converged when its later half gains less than one part in so many.
const negligibleOneIn = 20_000

// Thinning reaches what a pool would in a small part of the ticks, so a large and crowded part counts as so many times smaller.
const thinnedEffortOneIn = 3

// effortWithoutLimit returns the least and the most ticks of such a run: about 1 s and 4 s
// on a kernel of middle size, and a hundred times that when only a proof will do.
func effortWithoutLimit(size int64, prove bool) (floor, ceiling int64) {
	floor, ceiling = min(1e8+5e4*size, 8e8), 3.2e9+600*size
	if prove {
		return 50 * ceiling, 100 * ceiling
	}
	return floor, ceiling
}

// newPace takes the weight of the cover that is at stake, at most, and the size of the kernel.
func newPace(weight int64, size int, prove bool, start int64) *pace {
	p := &pace{start: start, negligible: weight / negligibleOneIn}
	p.floor, p.ceiling = effortWithoutLimit(int64(size), prove)
	return p
}

// follow allows for an opening of so many ticks. Until as many more have passed, the later half of the work holds
// some of its gains. And they count against the ceiling, though the schedule keeps half of that.
func (p *pace) follow(opened int64) {
	p.floor, p.ceiling = max(p.floor, opened), max(p.ceiling-opened, p.ceiling/2)
}

// converged takes the ticks and the weight so far, and whether a proof is coming nearer quickly.
func (p *pace) converged(ticks, lower int64, closing bool) bool {
	ticks -= p.start
	memory.Push(&p.history, sample{ticks, lower})
	for len(p.history) > 1 && p.history[1].ticks <= ticks/2 {
		p.history = p.history[1:]
	}
	return ticks > p.ceiling || ticks > p.floor && !closing && lower-p.history[0].lower <= p.negligible
}
