package files

import (
	"math/bits"
	"slices"

	"mincover/internal/system/memory"
)

// A bitmap has the bit bitOf(id) of its word id>>wordShift for an id.
const wordShift, wordBits = 6, 64

func bitOf(id int32) uint64 { return 1 << (id & (wordBits - 1)) }

// ranks numbers a set of ids in ascending order: by a bitmap with running counts
// where the ids are dense enough, and otherwise by a sorted list.
type ranks struct {
	ids     []int64 // the distinct ones, ascending
	present []uint64
	before  []int32 // the ids below each word of present
}

// newRanks takes the ids in a list, and those in a bitmap, which it may change.
func newRanks(ends []int32, named []uint64) *ranks {
	const spareWords = 1024 // so small a bitmap is always worth it
	r, words := new(ranks), 0
	if len(ends) > 0 {
		words = int(slices.Max(ends))/wordBits + 1
	}
	var sorted []int32
	if words > len(ends)+spareWords {
		sorted = slices.Compact(memory.Sorted(memory.Concat(ends, members(named))))
	} else {
		r.present = memory.Lengthen(named, words)
		for _, id := range ends {
			r.present[id>>wordShift] |= bitOf(id)
		}
		sorted, r.before = members(r.present), memory.Make[int32](len(r.present)+1)
		for i, w := range r.present {
			r.before[i+1] = r.before[i] + int32(bits.OnesCount64(w))
		}
	}
	r.ids = memory.Make[int64](len(sorted))
	for i, id := range sorted {
		r.ids[i] = int64(id)
	}
	return r
}

func (r *ranks) rank(id int32) int32 {
	if r.present == nil {
		place, _ := slices.BinarySearch(r.ids, int64(id))
		return int32(place)
	}
	return r.before[id>>wordShift] + int32(bits.OnesCount64(r.present[id>>wordShift]&(bitOf(id)-1)))
}

// members returns the places of the bits that are set.
func members(set []uint64) (ids []int32) {
	for i, word := range set {
		for ; word != 0; word &= word - 1 {
			ids = memory.Append(ids, int32(wordBits*i+bits.TrailingZeros64(word)))
		}
	}
	return ids
}

func countDistinct[T int32 | string](list []T) int { return len(slices.Compact(memory.Sorted(list))) }
