package names

import (
	"encoding/binary"
	"slices"
	"strings"

	"mincover/internal/system/memory"
)

type entry struct {
	start  uint64
	number int32
}

// sortByStart is a radix sort, a byte at a time from the last.
func sortByStart(entries []entry) []entry {
	const startBits, digitBits = 64, 8
	spare := memory.Make[entry](len(entries))
	for shift := 0; shift < startBits && len(entries) > 1; shift += digitBits {
		var next [1 << digitBits]int
		for _, e := range entries {
			next[byte(e.start>>shift)]++
		}
		if next[byte(entries[0].start>>shift)] == len(entries) {
			continue
		}
		sum := 0
		for digit, count := range next {
			next[digit], sum = sum, sum+count
		}
		for _, e := range entries {
			spare[next[byte(e.start>>shift)]] = e
			next[byte(e.start>>shift)]++
		}
		entries, spare = spare, entries
	}
	return entries
}

// Sort puts distinct names in ascending order, and returns the new place of each.
func Sort(names []string) (places []int32) {
	// Most comparisons are settled by the first eight bytes past those that all the names share.
	shared := 0
	if len(names) > 0 {
		shared = len(names[0])
	}
	for _, name := range names {
		for !strings.HasPrefix(name, names[0][:shared]) {
			shared--
		}
	}
	entries := memory.Make[entry](len(names))
	for i, name := range names {
		var start [headBytes]byte
		copy(start[:], name[shared:])
		entries[i] = entry{binary.BigEndian.Uint64(start[:]), int32(i)}
	}
	entries = sortByStart(entries)
	for rest := entries; len(rest) > 0; {
		tied := 1
		for tied < len(rest) && rest[tied].start == rest[0].start {
			tied++
		}
		slices.SortFunc(rest[:tied], func(a, b entry) int { return strings.Compare(names[a.number], names[b.number]) })
		rest = rest[tied:]
	}
	places, unsorted := memory.Make[int32](len(names)), memory.Clone(names)
	for place, e := range entries {
		names[place], places[e.number] = unsorted[e.number], int32(place)
	}
	return places
}

// Join returns names as one text, with a NUL after each.
func Join(names []string) []byte {
	size := len(names)
	for _, name := range names {
		size += len(name)
	}
	text := memory.Empty[byte](size)
	for _, name := range names {
		text = append(append(text, name...), 0) // fits
	}
	return text
}
