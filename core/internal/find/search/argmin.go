package search

import "slices"

// argMinPortable returns the first place of the least key. Four running minima
// keep the comparisons independent of one another.
func argMinPortable(keys []uint64) int {
	a, b, c, d := ^uint64(0), ^uint64(0), ^uint64(0), ^uint64(0)
	rest := keys
	for ; len(rest) >= 4; rest = rest[4:] {
		a, b, c, d = min(a, rest[0]), min(b, rest[1]), min(c, rest[2]), min(d, rest[3])
	}
	for _, key := range rest {
		a = min(a, key)
	}
	return slices.Index(keys, min(a, b, c, d))
}
