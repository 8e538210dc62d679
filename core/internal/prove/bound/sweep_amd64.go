//go:build !purego

package bound

// adjustVectors is adjust for so many vectors of rows from first on, which have one length and share no vertex.
func (f *Fractional) adjustVectors(first, length, vectors int) {
	r := &f.rows
	adjustSSE(&f.vertices[0], &r.entries[r.start(first)], length, vectors, &r.ranks[first], &r.prices[first], &r.excess[first], weightOfIdle)
}

// adjustSSE needs only SSE2, which every amd64 processor has. Wider vectors would gain little, since each member is a load of its own.
//
//go:noescape
func adjustSSE(vertices *vertex, entries *int32, length, vectors int, ranks, prices, excess *float32, ofIdle float32)
