package ties

import (
	"cmp"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Survey is what is known of each vertex.
type Survey struct {
	// Stuck holds the vertices that every best set has on the side that the space's set has them.
	Stuck bitset.Set
	// Share is the part of the sets seen, all as heavy as that one, that held each vertex.
	Share []float64
}

const (
	// The ticks for one vertex in the first pass. They grow so many times after a pass that decided little.
	firstEffort, effortGrowth = 10_000, 4
	// The walk that evens out the shares has so many sweeps, if they fit in so many ticks.
	walkSweeps, walkTicks = 64, 2e8
)

// What resists this many ticks for each vertex is tried together, once. Tests lower it.
var localEffort int64 = firstEffort

// tally counts the sets that hold each vertex. Each swap makes one more set of its component.
type tally struct {
	*Space
	component   []int32
	members     [][]int32 // by component
	clock       []int64   // by component: the number of its present set
	since, held []int64   // by vertex: when it last moved, and the sets before that which held it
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

// try is flip, with the bookkeeping.
func (t *tally) try(v int32, m *work.Meter, limit int64) {
	switch t.flip(v, m, limit) {
	case stuck:
		t.fix(v, 1)
	case flipped:
		t.countSet(t.component[v], m)
	}
}

// countSet counts the set that a swap has made. A heavier one makes all that was seen of its component void.
func (t *tally) countSet(c int32, m *work.Meter) {
	t.clock[c]++
	if t.gain > 0 {
		t.clock[c] = 0
		for _, u := range t.members[c] {
			t.since[u], t.held[u] = 0, 0
			t.flipped.Remove(u)
		}
		m.Add(len(t.members[c]))
	}
	t.gain = 0
}

func (t *tally) decided(v int32) bool { return !t.open(v) || t.flipped.Has(v) }

// tryTogether asks of each component for the best set that moves the most undecided vertices,
// again and again. Once that is proven to be none, they are all stuck.
func (t *tally) tryTogether(search Search, m *work.Meter, limit int64) {
	scores := memory.Make[float64](t.g.N())
	for _, members := range t.components() {
		for m.Before(limit) && t.blendsExactly(members) {
			var undecided []int32
			for _, v := range members {
				scores[v] = 0
				if !t.decided(v) {
					scores[v] = float64(1 - 2*t.Set.Bit(v))
					undecided = memory.Append(undecided, v)
				}
			}
			if len(undecided) == 0 {
				break
			}
			proven := t.preferWithin(members, scores, nil, search, m)
			moved := t.gain > 0 || slices.ContainsFunc(undecided, t.decided)
			t.countSet(t.component[members[0]], m)
			if !proven {
				break
			}
			for i := 0; !moved && i < len(undecided); i++ {
				t.fix(undecided[i], 1)
			}
		}
	}
}

// Survey tries to move every vertex, with more and more effort, until m reaches the tick limit.
// It may improve a set that is not a best one.
func (s *Space) Survey(seed uint64, search Search, m *work.Meter, limit int64) Survey {
	s.settle(m)
	n, components := s.g.N(), s.components()
	t := &tally{Space: s, members: components, component: memory.Make[int32](n), clock: memory.Make[int64](len(components)),
		since: memory.Make[int64](n), held: memory.Make[int64](n), flipped: bitset.New(n)}
	for c, members := range components {
		for _, v := range members {
			t.component[v] = int32(c)
		}
	}
	s.moved = t.note
	defer func() { s.moved = nil }()

	pending, rand := memory.Concat(components...), rng.New(seed)
	for sweep, end := 0, m.Ticks+walkTicks; sweep < walkSweeps && m.Before(end); sweep++ {
		for i := 0; i < len(pending) && !m.Stopped(); i++ {
			v := pending[rand.Below(len(pending))]
			t.try(v, m, 0)
			m.Add(50 + 2*s.g.Degree(v))
		}
	}
	// Hubs go first: they are seldom in a best set, and once closed they no longer join regions up.
	slices.SortStableFunc(pending, func(u, v int32) int { return cmp.Compare(s.g.Degree(v), s.g.Degree(u)) })
	for effort, together := int64(firstEffort), false; len(pending) > 0 && m.Before(limit); {
		if !together && effort > localEffort {
			together = true
			t.tryTogether(search, m, limit)
		}
		before := len(pending)
		for _, v := range pending {
			if !t.decided(v) && m.Before(limit) {
				t.try(v, m, min(m.Ticks+effort, limit))
			}
		}
		// Each closed vertex makes its surroundings easier, so a pass that did well is repeated.
		pending = slices.DeleteFunc(pending, t.decided)
		if len(pending) > before*4/5 {
			effort = min(effort*effortGrowth, 1<<58)
		}
	}
	return t.survey()
}

func (t *tally) survey() Survey {
	found := Survey{Stuck: bitset.New(t.g.N()), Share: memory.Make[float64](t.g.N())}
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
