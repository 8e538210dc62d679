package core

import (
	"errors"
	"fmt"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/work"
	"mincover/core/internal/clique"
	"mincover/core/internal/prove/exact"
	"mincover/core/internal/ties"
	"mincover/internal/system/memory"
)

// contenders holds every X that is as heavy as a known one, sorted into groups that are each
// a question about independent sets. Covers and independent sets make one group. Cliques make one
// for each first vertex, and one for the empty clique, so that no large complement is built.
type contenders struct {
	*instance // with the vertices of weight 0 free too, since answers differ in them
	sub       *csr.Graph
	margin    []int64    // by vertex, how far rounding may have moved its weight; nil if not at all
	known     bitset.Set // the X that the others must equal in weight
	least     int64      // the least that known can weigh
	cases     *clique.Cases
}

// group is the sets that are made of head and an independent set of the space.
type group struct {
	*ties.Space
	head, members []int32 // free vertices; members[i] is vertex i of the space
	margin        []int64
}

// Real weights tie if they differ only in the last five of their 53 bits, as 0.1 + 0.2 and 0.3 do.
const trustedBits = 48

// contendersOf returns the contenders of x, an X of the input. It returns nil, and no error, if m stops.
func (in *instance) contendersOf(x bitset.Set, m *work.Meter) (*contenders, error) {
	wide := *in
	if in.weights != nil {
		wide.free, wide.wholes = []int32{}, []int64{}
		next := int32(0) // the first free vertex of in that is still to come
		for v, w := range in.weights {
			if int(next) < in.order() && in.vertex(next) == int32(v) {
				wide.free, wide.wholes = memory.Append(wide.free, int32(v)), memory.Append(wide.wholes, in.whole(next))
				next++
			} else if w >= 0 && !in.forced.Has(int32(v)) && !in.barred.Has(int32(v)) {
				wide.free, wide.wholes = memory.Append(wide.free, int32(v)), memory.Append(wide.wholes, 0)
			}
		}
	}
	sub, err := wide.subgraph(m)
	if sub == nil {
		return nil, err
	}
	c := &contenders{instance: &wide, sub: sub, known: wide.restrict(x)}
	c.least = sub.WeightOf(c.known)
	if !in.integers || in.residue > 0 {
		c.takeMargins()
	}
	if in.problem == Clique {
		c.cases = clique.NewCases(sub, m)
		if c.cases == nil {
			return nil, nil
		}
	}
	return c, nil
}

// takeMargins allows for the rounding of the caller's floats, and for the unit that each vertex
// which could replace v may have lost in becoming a whole number.
func (c *contenders) takeMargins() {
	c.margin = memory.Make[int64](c.sub.N())
	for v := range int32(c.sub.N()) {
		rivals := 1 + c.sub.Degree(v)
		if c.problem == Clique {
			rivals = c.sub.N()
		}
		c.margin[v] = min(int64(rivals), int64(c.residue/c.unit))
		if !c.integers {
			c.margin[v] += c.whole(v) >> trustedBits
		}
		c.least -= c.margin[v] * int64(c.known.Bit(v))
	}
}

func (c *contenders) groups() int {
	if c.cases == nil {
		return 1
	}
	return c.sub.N() + 1
}

// group returns group i with a heaviest set, or nil if it holds no contender. If m reaches the tick
// limit first, decided is false and the group has no space. The one group of covers starts from known.
func (c *contenders) group(i int, m *work.Meter, limit int64) (g *group, decided bool) {
	if c.cases == nil {
		space := ties.New(c.sub, c.margin, c.known.Clone())
		return &group{Space: space, members: bitset.Full(c.sub.N()).Members(), margin: c.margin}, true
	}
	g = new(group)
	rest, need := &csr.Graph{Off: []int64{0}}, c.least
	if i < c.sub.N() {
		var first int32
		first, g.members, rest = c.cases.Case(int32(c.sub.N()-1-i), c.least, m)
		g.head, need = []int32{first}, need-c.whole(first)
	}
	if rest.Total() < need {
		return nil, true
	}
	var positive []int32
	for place, v := range g.members {
		if c.whole(v) > 0 {
			positive = memory.Append(positive, int32(place))
		}
		if c.margin != nil {
			memory.Push(&g.margin, c.margin[v])
		}
	}
	best, ended := exact.Unreduced(rest.Induced(positive), max(need-1, -1), m, limit)
	if !ended {
		return g, false
	} else if best == nil {
		return nil, true
	}
	set := bitset.New(rest.N())
	for place := range best.All() {
		set.Add(positive[place])
	}
	g.Space = ties.New(rest, g.margin, set)
	return g, true
}

// chosen returns the present set of a group, as a set of free vertices.
func (c *contenders) chosen(g *group) bitset.Set {
	set := bitset.Of(c.order(), g.head)
	for place := range g.Set.All() {
		set.Add(g.members[place])
	}
	return set
}

// checkForTies refuses the options that have no meaning when all optimal answers are asked about.
func (opt *Options) checkForTies(what string) error {
	switch {
	case opt.Method != "" && opt.Method != "auto" && opt.Method != "exact":
		return fmt.Errorf("%s cannot use the method %s; auto and exact can", what, opt.Method)
	case opt.Target != nil || opt.Prefer != nil || opt.Previous != nil:
		return errors.New(what + " takes no target and no preference")
	}
	return nil
}
