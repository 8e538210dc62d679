//go:build !purego

package search

import "golang.org/x/sys/cpu"

// argMin is argMinPortable, in AVX2 where the processor has it.
func argMin(keys []uint64) int {
	if !cpu.X86.HasAVX2 || len(keys) < 16 {
		return argMinPortable(keys)
	}
	return argMinAVX2(keys)
}

// argMinAVX2 needs at least 16 keys.
//
//go:noescape
func argMinAVX2(keys []uint64) int
