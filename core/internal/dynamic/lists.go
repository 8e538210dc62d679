package dynamic

import (
	"slices"

	"mincover/internal/system/memory"
)

// A list longer than this has an index. Up to here a scan is as quick as a look-up.
const longList = 512

// An index takes about so many bytes for each number. Whoever makes a list grow asks for them first.
const bytesByIndexed = 32

// lists holds a set of numbers for each vertex: its neighbours, or its cliques. Each is a plain slice in no
// order, since searches mostly read them from end to end. Finding, adding or removing a number
// takes a time that does not grow with the list, so an edge of a hub costs no more than any other.
type lists struct {
	rows   [][]int32
	places map[int32]map[int32]int32 // for each long list, the place of each number
}

// newLists returns empty lists that have room for the given lengths, in one block of memory.
func newLists(lengths []int32) lists {
	total := 0
	for _, length := range lengths {
		total += int(length)
	}
	l := lists{rows: memory.Scattered[[]int32](len(lengths), withRoom(len(lengths))), places: map[int32]map[int32]int32{}}
	block := memory.Scattered[int32](total, total)
	for v, length := range lengths {
		l.rows[v] = block[:0:length]
		block = block[length:]
	}
	return l
}

// withRoom is the capacity for an array by vertex, so that the first new vertices do not have it copied.
func withRoom(n int) int { return n + n/16 }

// set gives v, whose list is empty, a copy of some distinct numbers.
func (l *lists) set(v int32, numbers []int32) {
	l.rows[v] = memory.Extend(l.rows[v], numbers...)
	if len(numbers) > longList {
		memory.Expect(bytesByIndexed * int64(len(numbers)))
		l.index(v)
	}
}

func (l *lists) index(v int32) {
	places := make(map[int32]int32, len(l.rows[v])) // fits
	for place, x := range l.rows[v] {
		places[x] = int32(place) // fits
	}
	l.places[v] = places // fits
}

// indexOf returns the index of v's list, or nil. A list keeps its index until it has shrunk to half of longList.
func (l *lists) indexOf(v int32) map[int32]int32 {
	if len(l.rows[v]) < longList/2 {
		return nil
	}
	return l.places[v]
}

// find returns the place of x in v's list, or -1.
func (l *lists) find(v, x int32) int {
	places := l.indexOf(v)
	if places == nil {
		return slices.Index(l.rows[v], x)
	}
	if place, ok := places[x]; ok {
		return int(place)
	}
	return -1
}

func (l *lists) has(v, x int32) bool { return l.find(v, x) >= 0 }

// add appends x, which v's list must lack.
func (l *lists) add(v, x int32) {
	memory.Push(&l.rows[v], x)
	if places := l.indexOf(v); places != nil {
		places[x] = int32(len(l.rows[v]) - 1) // fits
	} else if len(l.rows[v]) > longList {
		l.index(v)
	}
}

// remove takes out x, which v's list must hold. The last number takes its place.
func (l *lists) remove(v, x int32) {
	row, place := l.rows[v], l.find(v, x)
	last := len(row) - 1
	row[place] = row[last]
	if places := l.indexOf(v); places != nil {
		places[row[last]] = int32(place) // fits
		delete(places, x)
		if last < longList/2 {
			delete(l.places, v)
		}
	}
	l.rows[v] = row[:last]
}
