//go:build !purego

package maxsum

import "golang.org/x/sys/cpu"

// update is updatePortable, in AVX2 where the processor has it.
func update(s *state, first, end int) {
	if c := s.curve(); cpu.X86.HasAVX2 {
		updateAVX2(s, &c, first, end, leastRise)
	} else {
		updatePortable(s, &c, first, end)
	}
}

//go:noescape
func updateAVX2(s *state, c *curve, first, end int, least float32)
