//go:build !amd64 || purego

package cells

func marksOf(chunk *[chunkSize]byte, delimiter byte) uint64 { return marksOfPortable(chunk, delimiter) }
