//go:build !amd64 || purego

package anneal

func classify(block *[64]uint8) (zero, one, two uint64) { return classifyPortable(block) }
