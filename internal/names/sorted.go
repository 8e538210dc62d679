package names

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"slices"
	"strings"

	"mincover/internal/memory"
)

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
	type entry struct {
		start  uint64
		number int32
	}
	entries := make([]entry, len(names))
	for i, name := range names {
		var start [8]byte
		copy(start[:], name[shared:])
		entries[i] = entry{binary.BigEndian.Uint64(start[:]), int32(i)}
	}
	slices.SortFunc(entries, func(a, b entry) int {
		if a.start != b.start {
			return cmp.Compare(a.start, b.start)
		}
		return strings.Compare(names[a.number], names[b.number])
	})
	places, unsorted := make([]int32, len(names)), slices.Clone(names)
	for place, e := range entries {
		names[place], places[e.number] = unsorted[e.number], int32(place)
	}
	return places
}

// Encode takes names that each end in a NUL. It returns the distinct ones in
// ascending order, and for each of the given its place among them.
func Encode(ctx context.Context, text []byte) (distinct []string, codes []int32, err error) {
	count := bytes.Count(text, []byte{0})
	if err := memory.Check("numbering the labels", 4*int64(count)); err != nil {
		return nil, nil, err
	}
	x, codes, checked := New(), make([]int32, count), int64(0)
	batch := make([][]byte, 0, Batch)
	for done := 0; done < count; done += len(batch) {
		for batch = batch[:0]; len(batch) < min(Batch, count-done); {
			end := bytes.IndexByte(text, 0)
			batch, text = append(batch, text[:end]), text[end+1:]
		}
		x.AddBatch(batch, codes[done:])
		if x.Bytes() > checked+memory.Large/4 {
			checked, err = x.Bytes(), memory.Check("numbering the labels", 3*x.Bytes())
		}
		if err = cmp.Or(err, ctx.Err()); err != nil {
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
func Join(names []string) (text []byte) {
	for _, name := range names {
		text = append(append(text, name...), 0)
	}
	return text
}
