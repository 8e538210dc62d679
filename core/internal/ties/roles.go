package ties

import (
	"cmp"
	"slices"

	"mincover/core/internal/bitset"
	"mincover/core/internal/rng"
	"mincover/core/internal/work"
)

// Survey is what is known of each vertex.
type Survey struct {
	// Stuck holds the vertices that every best set has on the side that the space's set has them.
	Stuck bitset.Set
	// Share is the part of the sets seen, all as heavy as that one, that held each vertex.
	Share []float64
}

const (
	// The ticks for one vertex in the first pass. Each pass has so many times those of the last.
	firstEffort, effortGrowth = 20_000, 8
	// The walk that evens out the shares has so many sweeps, if they fit in so many ticks.
	walkSweeps, walkTicks = 64, 2e8
)

// tally counts the sets that hold each vertex. Each swap makes one more set of its component.
type tally struct {
	*Space
	component   []int32
	clock       []int64 // by component: the number of its present set
	since, held []int64 // by vertex: when it last moved, and the sets before that which held it
	flipped     bitset.Set
	gain        int64 // of the swap under way
}

func (t *tally) note(v int32) {
	now := t.clock[t.component[v]] + 1
	if t.Set.Has(v) {
		t.gain += t.least(v)
	} else {
		t.gain -= t.g.Weight(v)
		t.held[v] += now - t.since[v]
	}
	t.since[v] = now
	t.flipped.Add(v)
}

// try is flip, with the bookkeeping. A heavier set makes all that was seen of its component void.
func (t *tally) try(v int32, components [][]int32, m *work.Meter, limit int64) {
	t.gain = 0
	switch t.flip(v, m, limit) {
	case stuck:
		t.fix(v, 1)
	case flipped:
		c := t.component[v]
		if t.clock[c]++; t.gain > 0 {
			t.clock[c] = 0
			for _, u := range components[c] {
				t.since[u], t.held[u] = 0, 0
				t.flipped.Remove(u)
			}
			m.Add(len(components[c]))
		}
	}
}

// Survey tries to move every vertex, with more and more effort, until m reaches the tick limit.
// It may improve a set that is not a best one.
func (s *Space) Survey(seed uint64, m *work.Meter, limit int64) Survey {
	s.settle(m)
	n, components := s.g.N(), s.components()
	t := &tally{Space: s, component: make([]int32, n), clock: make([]int64, len(components)),
		since: make([]int64, n), held: make([]int64, n), flipped: bitset.New(n)}
	for c, members := range components {
		for _, v := range members {
			t.component[v] = int32(c)
		}
	}
	s.moved = t.note
	defer func() { s.moved = nil }()

	pending, rand := slices.Concat(components...), rng.New(seed)
	for sweep, end := 0, m.Ticks+walkTicks; sweep < walkSweeps && m.Before(end); sweep++ {
		for i := 0; i < len(pending) && !m.Stopped(); i++ {
			v := pending[rand.Below(len(pending))]
			t.try(v, components, m, 0)
			m.Add(50 + 2*s.g.Degree(v))
		}
	}
	// Hubs go first: they are seldom in a best set, and once closed they no longer join regions up.
	slices.SortStableFunc(pending, func(u, v int32) int { return cmp.Compare(s.g.Degree(v), s.g.Degree(u)) })
	decided := func(v int32) bool { return !s.open(v) || t.flipped.Has(v) }
	for effort := int64(firstEffort); len(pending) > 0 && m.Before(limit); effort = min(effort*effortGrowth, 1<<58) {
		for _, v := range pending {
			if !decided(v) && m.Before(limit) {
				t.try(v, components, m, min(m.Ticks+effort, limit))
			}
		}
		pending = slices.DeleteFunc(pending, decided)
	}
	return t.survey()
}

func (t *tally) survey() Survey {
	found := Survey{Stuck: bitset.New(t.g.N()), Share: make([]float64, t.g.N())}
	for v := range int32(t.g.N()) {
		in := int64(t.Set.Bit(v))
		if !t.open(v) {
			found.Stuck.Add(v)
			found.Share[v] = float64(in)
			continue
		}
		sets := t.clock[t.component[v]] + 1
		found.Share[v] = float64(t.held[v]+in*(sets-t.since[v])) / float64(sets)
	}
	return found
}
