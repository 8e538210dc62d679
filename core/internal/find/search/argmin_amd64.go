//go:build !purego

package search

import "golang.org/x/sys/cpu"

// vectorKeys is the number of keys that the assembly reads at a time.
const vectorKeys = 16

// argMin is argMinPortable, in AVX2 where the processor has it.
func argMin(keys []uint64) int {
	if !cpu.X86.HasAVX2 || len(keys) < vectorKeys {
		return argMinPortable(keys)
	}
	return argMinAVX2(keys)
}

// argMinAVX2 needs at least vectorKeys keys.
//
//go:noescape
func argMinAVX2(keys []uint64) int
