package search

import (
	"math"
	"slices"
)

// argMinPortable returns the first place of the least key. Four running minima
// keep the comparisons independent of one another.
func argMinPortable(keys []uint64) int {
	const lanes = 4
	var a, b, c, d uint64 = math.MaxUint64, math.MaxUint64, math.MaxUint64, math.MaxUint64
	rest := keys
	for ; len(rest) >= lanes; rest = rest[lanes:] {
		a = min(a, rest[0])
		b = min(b, rest[1])
		c = min(c, rest[2])
		d = min(d, rest[3])
	}
	for _, key := range rest {
		a = min(a, key)
	}
	return slices.Index(keys, min(a, b, c, d))
}
