package core

import (
	"context"
	"math"
	"time"

	"mincover/core/graph"
	"mincover/core/internal/auto"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Role says how often a vertex is in an optimal answer. All but Unknown are proofs.
type Role uint8

// The roles.
const (
	Unknown Role = iota
	Never
	Sometimes
	Always
)

func (r Role) String() string { return [...]string{"unknown", "never", "sometimes", "always"}[r&3] }

// Without a time limit, the roles may take this many ticks after the solve; a tenth if that ended without a proof.
const rolesEffort = 10_000_000_000

// RoleTable says, by vertex, what the optimal answers have in common.
type RoleTable struct {
	Roles []Role
	// Shares has the part of the best answers seen that hold each vertex. They are no uniform sample.
	Shares []float64
}

// Roles finds the role of each vertex. What is not proven when time runs out or ctx ends is Unknown, and no error.
func Roles(ctx context.Context, g *graph.Graph, opt Options) (_ *RoleTable, err error) {
	defer memory.Catch(&err)
	if err := opt.checkForTies("the search for roles"); err != nil {
		return nil, err
	}
	limit := int64(math.MaxInt64)
	if opt.TimeLimit == 0 {
		limit = rolesEffort
	} else if opt.TimeLimit > 0 && opt.TimeLimit < Forever {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, opt.TimeLimit)
		defer cancel()
		opt.TimeLimit = max(opt.TimeLimit/4*3, time.Nanosecond)
	}
	r, err := Solve(ctx, g, opt)
	if err != nil {
		return nil, err
	}
	if !r.Optimal && opt.TimeLimit == 0 {
		limit /= 10
	}
	m, release := work.Watch(ctx)
	defer release()
	roles, shares := memory.Make[Role](g.N()), memory.Make[float64](g.N())
	for _, v := range r.Vertices {
		shares[v] = 1
	}
	err = work.Guard(func() error {
		c, err := contendersOfResult(g, opt, r, m)
		if c != nil {
			c.survey(opt.Seed, m, limit).write(c, r.Optimal, roles, shares)
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	return &RoleTable{roles, shares}, nil
}

// evidence sums up the groups, by free vertex.
type evidence struct {
	groups   int        // that may hold a contender
	stuckIn  []int      // the number of those whose best sets all hold the vertex
	possible bitset.Set // the vertices that are not ruled out of every group
	partial  bool       // some groups were not looked at
	share    []float64  // the sum of the groups' shares
}

func (c *contenders) survey(seed uint64, m *work.Meter, limit int64) *evidence {
	e := &evidence{stuckIn: memory.Make[int](c.order()), possible: bitset.New(c.order()), share: memory.Make[float64](c.order())}
	search := searchBy(auto.Config{Seed: seed, Team: work.NewTeam(1), Prove: true, Effort: tieEffort}, m)
	for i := range c.groups() {
		g, decided := c.group(i, m, limit)
		e.partial = !decided || i > 0 && m.Stopped()
		if e.partial {
			break
		} else if g == nil {
			continue
		}
		found := g.Survey(seed, search, m, limit)
		e.groups++
		for _, v := range g.head {
			e.stuckIn[v]++
			e.possible.Add(v)
			e.share[v]++
		}
		for place, v := range g.members {
			stuck, in := found.Stuck.Has(int32(place)), g.Set.Has(int32(place))
			if stuck && in {
				e.stuckIn[v]++
			}
			if !stuck || in {
				e.possible.Add(v)
			}
			e.share[v] += found.Share[place]
		}
	}
	return e
}

// write turns evidence about X into roles and shares in the answer. If that is optimal, so was every set seen.
func (e *evidence) write(c *contenders, optimal bool, roles []Role, shares []float64) {
	inX, outOfX := Always, Never
	if c.problem == Cover {
		inX, outOfX = Never, Always
	}
	for v := range int32(len(roles)) {
		roles[v] = outOfX
		if c.forced.Has(v) {
			roles[v] = inX
		}
	}
	for v := range int32(c.order()) {
		role, share := Unknown, float64(c.known.Bit(v))
		if e.groups > 0 {
			share = e.share[v] / float64(e.groups)
		}
		switch {
		case optimal && share > 0 && share < 1:
			role = Sometimes
		case !e.partial && e.stuckIn[v] == e.groups:
			role = inX
		case !e.partial && !e.possible.Has(v):
			role = outOfX
		}
		if c.problem == Cover {
			share = 1 - share
		}
		roles[c.vertex(v)], shares[c.vertex(v)] = role, share
	}
}
