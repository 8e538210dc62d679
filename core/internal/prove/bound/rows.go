package bound

import (
	"math/bits"

	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// rows holds the rows of the linear program, column by column, as vector instructions want them.
type rows struct {
	entries []int32 // the members, row after row
	ends    []int   // where each row's members end
	ranks   []float32
	prices  []float32
	excess  []float32 // the sum of the row's shares less its rank, in the last sweep
}

func (r *rows) count() int { return len(r.ends) }

func (r *rows) start(i int) int {
	if i == 0 {
		return 0
	}
	return r.ends[i-1]
}

func (r *rows) members(i int) []int32 { return r.entries[r.start(i):r.ends[i]] }

func (r *rows) add(members []int32, rank, price float32) {
	r.entries = memory.Extend(r.entries, members...)
	memory.Push(&r.ends, len(r.entries))
	memory.Push(&r.ranks, rank)
	memory.Push(&r.prices, price)
	memory.Push(&r.excess, 0)
}

// resize gives r room for exactly so many rows and entries, whose values are left to the caller.
func (r *rows) resize(count, entries int) {
	r.entries, r.ends = resized(r.entries, entries), resized(r.ends, count)
	r.ranks = resized(r.ranks, count)
	r.prices = resized(r.prices, count)
	r.excess = resized(r.excess, count)
}

func resized[T any](buffer []T, n int) []T { return memory.Grow(buffer[:0], n)[:n] }

// layout is an order of the rows in which many can be adjusted at once.
//
// Each row gets a colour that no row with a common vertex has. The rows of one colour are then independent
// of each other, so neither threads nor vector instructions change the outcome. Within a colour they
// stand by length, since a vector takes four rows of the same length.
type layout struct {
	colourEnds [colours + 1]int // where each colour's rows end

	spare rows
	used  []uint64 // by vertex, the colours of its rows
	keys  []int16  // by row
}

const (
	// The rows that find no colour, as most around a hub do, come after all others and go one at a time.
	colours = 64
	// Rows of this length and more are not told apart.
	longRow = 32
	// A row without a price is kept while its shares are this close to its rank.
	slackKept = 0.02
)

// arrange drops the idle rows and lays out the others.
func (f *Fractional) arrange(m *work.Meter) {
	const idle = -1
	old, l := &f.rows, &f.layout
	l.used, l.keys = resized(l.used, f.g.N()), resized(l.keys, old.count())
	clear(l.used)
	clear(f.known)
	var places [(colours+1)*(longRow+1) + 1]struct{ row, entry int }
	for i := range l.keys {
		if old.prices[i] <= 0 && old.excess[i] < -slackKept {
			l.keys[i] = idle
			continue
		}
		members := old.members(i)
		key := l.colour(members)*(longRow+1) + min(len(members), longRow)
		l.keys[i] = int16(key)
		places[key+1].row++
		places[key+1].entry += len(members)
		f.remember(members)
	}
	for key := 1; key < len(places); key++ {
		places[key].row += places[key-1].row
		places[key].entry += places[key-1].entry
	}
	for colour := range l.colourEnds {
		l.colourEnds[colour] = places[(colour+1)*(longRow+1)].row
	}
	fresh, all := &l.spare, places[len(places)-1]
	fresh.resize(all.row, all.entry)
	for i, key := range l.keys {
		if key == idle {
			continue
		}
		at := &places[key]
		at.entry += copy(fresh.entries[at.entry:], old.members(i))
		fresh.ends[at.row], fresh.ranks[at.row] = at.entry, old.ranks[i]
		fresh.prices[at.row], fresh.excess[at.row] = old.prices[i], old.excess[i]
		at.row++
	}
	*old, *fresh = *fresh, *old
	m.Add(len(places) + 2*f.g.N() + 25*all.row + 4*all.entry)
}

// colour gives a row the first colour that its members have free, or returns the number of colours.
func (l *layout) colour(members []int32) int {
	var taken uint64
	for _, v := range members {
		taken |= l.used[v]
	}
	free := ^taken & (taken + 1)
	for _, v := range members {
		l.used[v] |= free
	}
	return bits.TrailingZeros64(free)
}

// remember notes a row, and reports whether it was known.
func (f *Fractional) remember(members []int32) bool {
	var hash uint64
	for _, v := range members {
		hash += rng.Mix(uint64(v) + 1)
	}
	slot := &f.known[hash>>33*uint64(len(f.known))>>31]
	known := *slot == uint32(hash)
	*slot = uint32(hash)
	return known
}
