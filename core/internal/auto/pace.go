package auto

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
	p := &pace{start: start, negligible: weight / 20_000}
	p.floor = min(1e8+5e4*int64(size), 8e8)
	p.ceiling = 3.2e9 + 600*int64(size)
	if prove {
		p.floor, p.ceiling = 50*p.ceiling, 100*p.ceiling
	}
	return p
}

func (p *pace) settled(ticks, lower int64) bool {
	ticks -= p.start
	p.history = append(p.history, sample{ticks, lower})
	for len(p.history) > 1 && p.history[1].ticks <= ticks/2 {
		p.history = p.history[1:]
	}
	return ticks > p.ceiling || ticks > p.floor && lower-p.history[0].lower <= p.negligible
}
