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

// newPace takes the weight of the cover that is at stake, at most, and the size of the kernel.
func newPace(weight int64, size int, prove bool, start int64) *pace {
	p := &pace{start: start, negligible: weight / negligibleOneIn}
	p.floor, p.ceiling = effortWithoutLimit(int64(size), prove)
	return p
}

// converged takes the ticks and the weight so far, and whether the graph is still shrinking towards a proof.
func (p *pace) converged(ticks, lower int64, shrinking bool) bool {
	ticks -= p.start
	memory.Push(&p.history, sample{ticks, lower})
	for len(p.history) > 1 && p.history[1].ticks <= ticks/2 {
		p.history = p.history[1:]
	}
	return ticks > p.ceiling || ticks > p.floor && !shrinking && lower-p.history[0].lower <= p.negligible
}
