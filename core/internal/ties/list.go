package ties

import (
	"cmp"
	"math"
	"slices"

	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// List steps a space through all best sets, given that its set is one.
//
// It counts like an odometer. The vertices are fixed in order, and each step finds the last
// that has not yet been on its other side and can go there, with those before it held.
type List struct {
	*Space
	order  []int32
	turned []bool // for each fixed vertex of order, whether it has been on both sides
}

// NewList returns the list whose first set is that of s.
func NewList(s *Space, m *work.Meter) *List {
	s.settle(m)
	components := s.components()
	slices.SortStableFunc(components, func(a, b []int32) int { return cmp.Compare(len(b), len(a)) }) // cheap steps first
	l := &List{Space: s, order: memory.Concat(components...)}
	l.fixRest()
	return l
}

func (l *List) fixRest() {
	for _, v := range l.order[len(l.turned):] {
		l.fix(v, 1)
		memory.Push(&l.turned, false)
	}
}

// Next moves on to another best set. ended says that there is none. If m stops first it
// reports neither, and can be called again.
func (l *List) Next(m *work.Meter) (found, ended bool) {
	for last := len(l.turned) - 1; last >= 0; last-- {
		v, outcome := l.order[last], stuck
		l.fix(v, -1)
		if !l.turned[last] && l.open(v) {
			outcome = l.flip(v, m, math.MaxInt64)
		}
		if outcome == stuck {
			l.turned = l.turned[:last]
			continue
		}
		l.fix(v, 1)
		if outcome == flipped {
			l.turned[last] = true
			l.fixRest()
		}
		return outcome == flipped, false
	}
	return false, true
}
