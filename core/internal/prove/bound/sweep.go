package bound

import (
	"math"

	"mincover/core/internal/base/work"
)

// A sweep adjusts the price of every row once, in the order of the layout (rows.go).

const (
	// When a price falls, members without a share may come to have one. They count so much in its slope.
	weightOfIdle = 0.5
	// A thread takes so many rows of a colour at a time. Fewer would not pay for waking it.
	rowsATask = 1 << 13
	// The rows that vector instructions adjust at once.
	lanes = 4
)

func (f *Fractional) sweep(m *work.Meter) {
	first := 0
	for _, end := range f.layout.colourEnds[:colours] {
		if end > first {
			f.team.Each((end-first+rowsATask-1)/rowsATask, func(task int) {
				from := first + task*rowsATask
				f.adjustDisjoint(from, min(from+rowsATask, end))
			})
		}
		first = end
	}
	r := &f.rows
	for i := first; i < r.count(); i++ {
		f.adjust(i)
	}
	inVectors := r.start(first)
	m.Add(2*first + 3*inVectors/2 + 12*(r.count()-first) + 3*(len(r.entries)-inVectors))
}

// adjustDisjoint adjusts the rows from first up to end, which share no vertex and stand by length.
func (f *Fractional) adjustDisjoint(first, end int) {
	r := &f.rows
	for first < end {
		start := r.start(first)
		length, vectors := r.ends[first]-start, 0
		for last := first + lanes - 1; length < longRow && last < end && r.ends[last]-start == (last+1-first)*length; last += lanes {
			vectors++
		}
		if vectors == 0 {
			f.adjust(first)
			first++
			continue
		}
		f.adjustVectors(first, length, vectors)
		first += vectors * lanes
	}
}

// adjust moves the price of a row by one step of Newton's method, towards shares that sum to its rank.
func (f *Fractional) adjust(i int) {
	var sum, slope, allSteps float32
	r, vertices := &f.rows, f.vertices
	members := r.members(i)
	for _, v := range members {
		x := vertices[v]
		sum += share(x.level)
		slope += math.Float32frombits(math.Float32bits(x.step) &^ signMask(x.level))
		allSteps += x.step
	}
	excess := sum - r.ranks[i]
	r.excess[i] = excess
	if excess < 0 {
		slope += float32(weightOfIdle * (allSteps - slope))
	}
	change := max(excess/slope, -r.prices[i])
	if change == 0 {
		return
	}
	r.prices[i] += change
	for _, v := range members {
		vertices[v].level -= float32(change * vertices[v].step)
	}
}
