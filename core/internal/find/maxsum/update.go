package maxsum

// state is one run. The assembly reads its fields by name.
type state struct {
	starts     []int32
	neighbours [][lanes]int32
	messages   []exchange // by column
	// By place: the weights over their mean, the fields, and those of the phase at work.
	weights, field, next    []float32
	rounding, reinforcement float32
	// streams says that the columns outgrow the cache. They are then fetched so that they do not displace the fields.
	streams bool
}

// exchange holds the messages that a group has sent and received along one column.
type exchange struct{ sent, received [lanes]float32 }

const (
	// damping is the share of a message that stays in an update. Without it they oscillate.
	damping = 0.35
	// absentField is the field of padding, which therefore sends nothing.
	absentField = -1e30
	// leastRise keeps fading messages clear of subnormal numbers, which are slow.
	leastRise = 1e-9
)

// curve is max(0, x) with its corner rounded from -rounding to rounding, times the share of a
// message that an update replaces.
type curve struct{ rounding, width, steepness, keep, slope float32 }

func (s *state) curve() curve {
	return curve{s.rounding, 2 * s.rounding, (1 - damping) / (4 * s.rounding), damping, 1 - damping}
}

// next returns a message after its update. The conversions forbid fused multiplication,
// so that every processor gives the same bits.
func (c *curve) next(message, x float32) float32 {
	rise := min(max(x+c.rounding, leastRise), c.width)
	bend := float32(float32(rise*rise) * c.steepness)
	line := float32(max(x-c.rounding, 0) * c.slope)
	return bend + (line + float32(message*c.keep))
}

// updatePortable renews the messages of the groups from first to end, and writes their new fields to next.
func updatePortable(s *state, c *curve, first, end int) {
	for group := first; group < end; group++ {
		var sum [lanes]float32
		own := (*[lanes]float32)(s.field[lanes*group:])
		for column := s.starts[group]; column < s.starts[group+1]; column++ {
			e := &s.messages[column]
			for lane, u := range &s.neighbours[column] {
				e.sent[lane] = c.next(e.sent[lane], own[lane]+e.received[lane])
				e.received[lane] = c.next(e.received[lane], s.field[u]+e.sent[lane])
				sum[lane] += e.received[lane]
			}
		}
		for lane := range lanes {
			place := lanes*group + lane
			s.next[place] = s.weights[place] + float32(s.reinforcement*own[lane]) - sum[lane]
		}
	}
}
