//go:build !purego

package anneal

// classify is classifyPortable in SSE2, which every amd64 processor has.
//
//go:noescape
func classify(block *[64]uint8) (zero, one, two uint64)
