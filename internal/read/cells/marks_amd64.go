//go:build !purego

package cells

// marksOf is marksOfPortable in SSE2, which every such processor has.
//
//go:noescape
func marksOf(chunk *[chunkSize]byte, delimiter byte) uint64
