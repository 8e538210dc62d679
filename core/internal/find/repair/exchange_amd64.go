//go:build !purego

package repair

// exchange is exchangePortable in SSE2, which every amd64 processor has.
//
//go:noescape
func exchange(counts, out, in []uint8)
