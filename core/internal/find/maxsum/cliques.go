package maxsum

import (
	"math"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Messages through cliques.
//
// In set packing, timetables and auctions each resource is a clique of all who want it. The
// message from a clique to a member is what the best of the others would gain from it, with
// the maximum softened by a temperature. That counts each conflict once, and a sweep reads
// only the members of the cliques, which are far fewer than the edges.

// cliques is a graph as a list of cliques that hold all its edges, and few of them twice.
type cliques struct {
	g       *csr.Graph
	members []int32
	ends    []int32
}

const (
	// The temperature for a rounding of 1, and the part of the reinforcement that is used. Messages
	// through cliques are nearer the truth than those along edges, and do best with less of both.
	temperatureByRounding, cliqueReinforcement = 0.15, 0.4
	// A member that is this many temperatures below the second best adds nothing to the soft maximum.
	negligible = 5
)

func (c *cliques) Start(p Plan, m *work.Meter) *Run {
	m.Add(20*c.g.N() + len(c.members))
	vertices := bitset.Full(c.g.N()).Members()
	field, kept, messages := noisyWeights(c.g, vertices, p.Seed), memory.Make[float32](c.g.N()), memory.Make[float32](len(c.members))
	cavities := memory.Make[float32](c.g.MaxDegree() + 1)
	return &Run{g: c.g, plan: p, vertices: vertices, field: field, sweepTicks: 12*len(c.members) + 120*len(c.ends) + c.g.N(),
		sweep: func(rounding, reinforcement float32, _ *work.Team) {
			for v, h := range field {
				keep := float32(cliqueReinforcement * reinforcement * h)
				field[v], kept[v] = h+(keep-kept[v]), keep
			}
			start := int32(0)
			for _, end := range c.ends {
				renew(c.members[start:end], messages[start:end], field, cavities, temperatureByRounding*rounding)
				start = end
			}
		}}
}

// renew updates the messages of one clique, and the fields of its members. cavities is
// room for those fields as they would be without the clique.
func renew(members []int32, messages, field, cavities []float32, temperature float32) {
	// Leaving the clique empty gains 0, and counts as one more member.
	best, first, second := -1, float32(0), float32(-math.MaxFloat32)
	for i, v := range members {
		x := field[v] + messages[i]
		cavities[i] = x
		if x > first {
			second = first
			best, first = i, x
		} else if x > second {
			second = x
		}
	}
	relative := func(x, to float32) float32 { return float32(math.Exp(float64((x - to) / temperature))) }
	raised := func(x, factor float32) float32 { return x + float32(temperature*float32(math.Log(float64(factor)))) }
	// others sums the odds of all but the best, relative to the second.
	floor, others := second-float32(negligible*temperature), float32(0)
	if best >= 0 {
		others = relative(0, second)
	}
	for i, x := range cavities[:len(members)] {
		if x >= floor && i != best {
			others += relative(x, second)
		}
	}
	all := 1 + float32(others*relative(second, first))
	usual := raised(first, all)
	for i, v := range members {
		target := usual
		if i == best {
			target = raised(second, others)
		} else if cavities[i] >= floor {
			target = raised(first, max(all-relative(cavities[i], first), 1))
		}
		messages[i] = target + float32(damping*(messages[i]-target))
		field[v] = cavities[i] - messages[i]
	}
}
