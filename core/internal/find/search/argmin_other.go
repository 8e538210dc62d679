//go:build !amd64 || purego

package search

func argMin(keys []uint64) int { return argMinPortable(keys) }
