package treedp

import (
	"math/bits"

	"mincover/internal/system/memory"
)

// hash maps keys to positive numbers, by open addressing. It stores whole states, whose
// key is what is left of them by a mask.
type hash struct {
	slots      []slot
	count      int
	mask       uint64
	multiplier uint64
	shift      uint
}

type slot struct {
	state uint64
	value int64 // 0 if the slot is empty
}

const slotBytes = 16

// reset empties h and makes room for the given number of keys. Reading one table in the
// order of its slots would crowd another that hashed alike, so each has a salt of its own.
func (h *hash) reset(room int, mask, salt uint64) {
	size := 1 << bits.Len(uint(2*room+7))
	if cap(h.slots) < size {
		h.slots = memory.Make[slot](size)
	} else {
		h.slots = h.slots[:size]
		clear(h.slots)
	}
	h.count, h.mask, h.multiplier, h.shift = 0, mask, salt|1, uint(64-bits.TrailingZeros(uint(size)))
}

// find returns the slot that holds the key of state, or the empty one where it belongs.
func (h *hash) find(state uint64) *slot {
	mixed := (state & h.mask) * h.multiplier
	for i := int((mixed ^ mixed>>32) * 0x9e3779b97f4a7c15 >> (h.shift & 63)); ; i = (i + 1) & (len(h.slots) - 1) {
		if s := &h.slots[i]; s.value == 0 || (s.state^state)&h.mask == 0 {
			return s
		}
	}
}

// keepLeast stores state, unless its key has a value that is no greater.
func (h *hash) keepLeast(state uint64, value int64) {
	s := h.find(state)
	if s.value == 0 {
		*s = slot{state, value}
		h.count++
		if 2*h.count > len(h.slots) {
			h.grow()
		}
	} else if value < s.value {
		*s = slot{state, value}
	}
}

func (h *hash) grow() {
	old := h.slots
	h.slots, h.shift = memory.Make[slot](2*len(old)), h.shift-1
	for _, s := range old {
		if s.value != 0 {
			*h.find(s.state) = s
		}
	}
}
