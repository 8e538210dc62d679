package files

import (
	"math/bits"
	"slices"

	"mincover/internal/system/memory"
)

// A bitmap has the bit bitOf(id) of its word id>>wordShift for an id.
const wordShift, wordBits = 6, 64

func bitOf(id int32) uint64 { return 1 << (id & (wordBits - 1)) }

// renumber replaces each id in ends by its rank among those and the ids in a bitmap, which it may change.
// It returns the ids in that order. Where they are dense enough, one bit an id and one count a word keep its table in the cache.
func renumber(ends []int32, present []uint64) []int32 {
	const spareWords = 1024 // so small a bitmap is always worth it
	if len(ends) == 0 {
		return members(present)
	}
	words := int(slices.Max(ends))/wordBits + 1
	if words > len(ends)+spareWords {
		ids := slices.Compact(memory.Sorted(memory.Concat(ends, members(present))))
		for i, id := range ends {
			rank, _ := slices.BinarySearch(ids, id)
			ends[i] = int32(rank)
		}
		return ids
	}
	present = memory.Lengthen(present, words)
	for _, id := range ends {
		present[id>>wordShift] |= bitOf(id)
	}
	ids, before := members(present), memory.Make[int32](len(present)+1)
	for i, word := range present {
		before[i+1] = before[i] + int32(bits.OnesCount64(word))
	}
	for i := 0; i < len(ends) && int(ids[len(ids)-1]) >= len(ids); i++ { // or else each is its own rank
		word := ends[i] >> wordShift
		ends[i] = before[word] + int32(bits.OnesCount64(present[word]&(bitOf(ends[i])-1)))
	}
	return ids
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
