//go:build !amd64 || purego

package repair

func exchange(counts, out, in []uint8) { exchangePortable(counts, out, in) }
