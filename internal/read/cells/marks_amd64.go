//go:build !purego

package cells

// marksOf is marksOfPortable in SSE2, which every such processor has.
//
//go:noescape
func marksOf(chunk *[64]byte, delimiter byte) uint64
