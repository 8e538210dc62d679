package names

import (
	"bytes"
	"context"
	"encoding/binary"
	"fmt"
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

// Encode takes names that each end in a NUL. It returns the distinct ones in
// ascending order, and for each of the given its place among them.
func Encode(ctx context.Context, text []byte) (distinct []string, codes []int32, err error) {
	count := bytes.Count(text, []byte{0})
	x, codes := New(), memory.Make[int32](count)
	const step = 1 << 12 // names between two looks at the context
	spans := memory.Empty[[2]int32](step)
	for done, end := 0, 0; done < count; done, text = done+len(spans), text[end:] {
		spans, end = spans[:0], 0
		for len(spans) < min(step, count-done) && end < 1<<lengthBits {
			length := bytes.IndexByte(text[end:], 0)
			if length >= 1<<lengthBits {
				return nil, nil, fmt.Errorf("a label is longer than the limit of %d MiB", 1<<lengthBits/memory.MiB)
			}
			spans, end = memory.Append(spans, [2]int32{int32(end), int32(end + length)}), end+length+1
		}
		x.FindAll(text, spans, codes[done:])
		for i, span := range spans {
			if codes[done+i] < 0 {
				codes[done+i] = x.Add(text[span[0]:span[1]])
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, nil, err
		}
	}
	distinct = x.All()
	places := Sort(distinct)
	for i, code := range codes {
		codes[i] = places[code]
	}
	return distinct, codes, nil
}

// Join returns names as Encode takes them.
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
