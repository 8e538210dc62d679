package csr

import (
	"math"
	"math/bits"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Sorting without comparisons, which would take longer than all that the first steps of a run do with the outcome.

// Ascending returns the vertices by their keys, and among equal keys in the order given. It sorts by counting, so keys
// that lie within a 16,000th of the whole range, on a logarithmic scale, may count as equal.
func Ascending(vertices []int32, key func(v int32) float32, m *work.Meter) []int32 {
	const bucketBits = 14
	keys, least, most := memory.Make[uint32](len(vertices)), uint32(math.MaxUint32), uint32(0)
	for i, v := range vertices {
		k := math.Float32bits(key(v))
		k ^= uint32(int32(k)>>31) | 1<<31 // now the bits are in the order of the numbers
		keys[i], least, most = k, min(least, k), max(most, k)
	}
	shift := max(bits.Len32(most-least)-bucketBits, 0)
	next, sorted := memory.Make[int32](1<<bucketBits+1), memory.Make[int32](len(vertices))
	for _, k := range keys {
		next[(k-least)>>shift+1]++
	}
	for i := 1; i < len(next); i++ {
		next[i] += next[i-1]
	}
	for i, k := range keys {
		at := &next[(k-least)>>shift]
		sorted[*at] = vertices[i]
		*at++
	}
	m.Add(12*len(vertices) + len(next))
	return sorted
}

// Sorter sorts lists of different vertices. The zero Sorter is ready.
type Sorter struct {
	bits, words bitset.Set // a long list as a set, and the words of that which are not 0
}

// Sort sorts a list of numbers below n, which is the same in every call.
func (s *Sorter) Sort(list []int32, n int) {
	const shortList = 12
	if len(list) <= shortList+bitset.Words(bitset.Words(n))/shortList {
		slices.Sort(list)
		return
	}
	if s.bits == nil {
		s.bits, s.words = bitset.New(n), bitset.New(bitset.Words(n))
	}
	for _, v := range list {
		s.bits.Add(v)
	}
	if len(list) >= len(s.bits)/2 {
		s.words.AddAll(bitset.Full(len(s.bits)))
	} else {
		for _, v := range list {
			s.words.Add(v / bitset.WordSize)
		}
	}
	end := 0
	for i := range s.words.All() {
		for word := s.bits[i]; word != 0; word &= word - 1 {
			list[end] = i*bitset.WordSize + int32(bits.TrailingZeros64(word))
			end++
		}
		s.bits[i] = 0
	}
	clear(s.words)
}
