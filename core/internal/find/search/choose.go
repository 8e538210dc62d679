package search

// The ways in which the papers choose a vertex or an edge.

// leastLoss returns the cover vertex of least loss, the oldest among equals. It reads every key.
func (s *state) leastLoss() int32 {
	s.ticks += len(s.key) / keysPerTick
	return int32(argMin(s.key))
}

// leastLossSoon is leastLoss for shrinking a cover. On a massive graph that happens
// too often to read every key, so there it departs from the papers and draws many
// samples: the loss is then all but surely 1, the least that a minimal cover has.
func (s *state) leastLossSoon() int32 {
	const mostScanned, samples = 1 << 16, 512
	if len(s.key) <= mostScanned {
		return s.leastLoss()
	}
	return s.bestOfSamples(samples)
}

// bestOfSamples is BMS, "best from multiple selections": the vertex of least loss among
// k drawn from the cover with replacement, the oldest among equals.
func (s *state) bestOfSamples(k int) int32 {
	cover, key, rand := s.cover, s.key, s.rand
	size := uint64(len(cover))
	best, least := int32(0), ^uint64(0)
	const drawBits = 32 // so one random number serves two draws
	var bits uint64
	for i := range k {
		bits >>= drawBits
		if i&1 == 0 {
			bits = rand.Uint64()
		}
		v := cover[uint64(uint32(bits))*size>>drawBits]
		best, least = pick(key[v] < least, v, best), min(key[v], least)
	}
	s.rand = rand
	s.ticks += 2 * k
	return best
}

// pick compiles to a conditional move.
func pick(first bool, a, b int32) int32 {
	if first {
		b = a
	}
	return b
}

func (s *state) randomVertex() int32 { return s.cover[s.rand.Below(len(s.cover))] }
func (s *state) randomEdge() edge    { return s.uncovered[s.rand.Below(len(s.uncovered))] }

// oldestOfSamples is EABMS, BMS by the age of edges: the edge uncovered for longest
// among a drawn with replacement.
func (s *state) oldestOfSamples(a int) edge {
	oldest := s.randomEdge()
	for i := 1; i < a && len(s.uncovered) > 1; i++ {
		e := s.randomEdge()
		if s.step-e.since > s.step-oldest.since {
			oldest = e
		}
	}
	s.ticks += 2 * a
	return oldest
}

// betterEnd returns the endpoint of greater gain, the older if they are equal.
func (s *state) betterEnd(e edge) int32 {
	const stamp = unit - 1
	return pick(s.key[e.u]^stamp > s.key[e.v]^stamp, e.u, e.v)
}
