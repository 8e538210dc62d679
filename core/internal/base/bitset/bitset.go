// Package bitset holds sets of vertices, one bit each.
package bitset

import (
	"iter"
	"math/bits"
	"slices"

	"mincover/internal/system/memory"
)

// Set contains v when bit v%64 of word v/64 is set.
type Set []uint64

// WordSize is the number of vertices in one word of a Set.
const WordSize = 1 << wordShift

// Vertex v has bit v&bitMask of word v>>wordShift.
const (
	wordShift = 6
	bitMask   = WordSize - 1
)

// Words returns the length of a Set over n vertices.
func Words(n int) int { return (n + bitMask) >> wordShift }

// New returns the empty set over n vertices.
func New(n int) Set { return memory.Scattered[uint64](Words(n), Words(n)) }

// Full returns the set of all n vertices.
func Full(n int) Set { return New(n).Complement(n) }

// Of returns the set of the given members, over n vertices.
func Of(n int, members []int32) Set {
	s := New(n)
	s.AddEach(members)
	return s
}

// Has reports whether v is a member.
func (s Set) Has(v int32) bool { return s[v>>wordShift]>>(uint(v)&bitMask)&1 != 0 }

// Bit is Has as 0 or 1, for loops that must not branch.
func (s Set) Bit(v int32) int { return int(s[v>>wordShift] >> (uint(v) & bitMask) & 1) }

// Add makes v a member.
func (s Set) Add(v int32) { s[v>>wordShift] |= 1 << (uint(v) & bitMask) }

// AddEach makes each of the vertices a member.
func (s Set) AddEach(vertices []int32) {
	for _, v := range vertices {
		s.Add(v)
	}
}

// Meets reports whether s shares a member with t, a set of the same length.
func (s Set) Meets(t Set) bool {
	for i, w := range t {
		if s[i]&w != 0 {
			return true
		}
	}
	return false
}

// AddAll adds the members of t, a set of the same length.
func (s Set) AddAll(t Set) {
	for i, w := range t {
		s[i] |= w
	}
}

// Remove makes v no member.
func (s Set) Remove(v int32) { s[v>>wordShift] &^= 1 << (uint(v) & bitMask) }

// Toggle makes v a member if it is none, and otherwise removes it.
func (s Set) Toggle(v int32) { s[v>>wordShift] ^= 1 << (uint(v) & bitMask) }

// Clone returns a copy.
func (s Set) Clone() Set { return memory.Clone(s) }

// Count returns the number of members.
func (s Set) Count() (n int) {
	for _, w := range s {
		n += bits.OnesCount64(w)
	}
	return n
}

// First returns the smallest member, or -1.
func (s Set) First() int32 {
	for i, w := range s {
		if w != 0 {
			return int32(i<<wordShift + bits.TrailingZeros64(w))
		}
	}
	return -1
}

// Complement returns the vertices below n that are not members.
func (s Set) Complement(n int) Set {
	c := New(n)
	for i := range c {
		c[i] = ^s[i]
	}
	if n&bitMask != 0 {
		c[len(c)-1] &= 1<<(n&bitMask) - 1
	}
	return c
}

// Below returns the members below n, as a set over n vertices.
func (s Set) Below(n int) Set {
	kept := Full(n)
	for i := range kept {
		kept[i] &= s[i]
	}
	return kept
}

// All yields the members in ascending order.
func (s Set) All() iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i, w := range s {
			for ; w != 0; w &= w - 1 {
				if !yield(int32(i<<wordShift + bits.TrailingZeros64(w))) {
					return
				}
			}
		}
	}
}

// Members returns the members in ascending order; never nil.
func (s Set) Members() []int32 {
	return slices.AppendSeq(memory.Empty[int32](s.Count()), s.All()) // fits
}

// Among returns the members that are among the vertices, as a set of places in that list.
func (s Set) Among(vertices []int32) Set {
	places := New(len(vertices))
	for i, v := range vertices {
		places[i>>wordShift] |= uint64(s.Bit(v)) << (i & bitMask)
	}
	return places
}

// Picked undoes Among: it returns the vertices at the places in s, as a set over n vertices.
func (s Set) Picked(vertices []int32, n int) Set {
	picked := New(n)
	for i := range s.All() {
		picked.Add(vertices[i])
	}
	return picked
}

// AppendDifference appends the members of a that b lacks.
func AppendDifference(list []int32, a, b Set) []int32 {
	for i, w := range a {
		w &^= b[i]
		for ; w != 0; w &= w - 1 {
			list = memory.Append(list, int32(i<<wordShift+bits.TrailingZeros64(w)))
		}
	}
	return list
}

// AppendMembers appends to list those of the vertices that are in s.
func (s Set) AppendMembers(list, vertices []int32) []int32 {
	end := len(list)
	list = memory.Grow(list, len(vertices))[:end+len(vertices)]
	for _, v := range vertices {
		list[end] = v
		end += s.Bit(v)
	}
	return list[:end]
}
