//go:build !amd64 || purego

package maxsum

func update(s *state, first, end int) {
	c := s.curve()
	updatePortable(s, &c, first, end)
}
