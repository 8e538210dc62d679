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
	present []uint64
	before  []int32 // the ids below each word of present
	sorted  []int32
}

func newRanks(largest int32, mentions int) *ranks {
	const spareWords = 1024 // so small a bitmap is always worth it
	if int(largest)/wordBits > mentions+spareWords {
		return new(ranks)
	}
	return &ranks{present: memory.Make[uint64]((int(largest)+1)/wordBits + 1)}
}

func (r *ranks) add(ids []int32) {
	if r.present == nil {
		r.sorted = memory.Extend(r.sorted, ids...)
		return
	}
	for _, id := range ids {
		r.present[id>>wordShift] |= bitOf(id)
	}
}

// finish returns the distinct ids, ascending.
func (r *ranks) finish() []int64 {
	if r.present == nil {
		slices.Sort(r.sorted)
		r.sorted = slices.Compact(r.sorted)
	} else {
		r.sorted, r.before = members(r.present), memory.Make[int32](len(r.present)+1)
		for i, w := range r.present {
			r.before[i+1] = r.before[i] + int32(bits.OnesCount64(w))
		}
	}
	ids := memory.Make[int64](len(r.sorted))
	for i, id := range r.sorted {
		ids[i] = int64(id)
	}
	return ids
}

func (r *ranks) rank(id int32) int32 {
	if r.present == nil {
		place, _ := slices.BinarySearch(r.sorted, id)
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

func countDistinct(ids []int32) int { return len(slices.Compact(memory.Sorted(ids))) }
