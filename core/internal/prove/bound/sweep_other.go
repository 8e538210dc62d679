//go:build !amd64 || purego

package bound

func (f *Fractional) adjustVectors(first, _, vectors int) {
	for i := range vectors * lanes {
		f.adjust(first + i)
	}
}
