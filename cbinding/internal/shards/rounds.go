package shards

import (
	"context"
	"fmt"
	"math"
	"slices"
	"time"

	"mincover/core"
	"mincover/internal/system/memory"
)

// Rounds that grow the independent set, whose complement is the cover.
//
// The pressure on a vertex is the weight of its neighbours in the set, over the mean of its
// own weight and a typical member's. (By its own alone, the light vertices that complete a trade would be missing.)
// One under high pressure will not join soon, so the set and the vertices under low
// pressure make a thin subgraph that holds most of what can be gained. Where even that
// is too large, a round frees only a share of the set, community by community. The
// rest is pinned: it stays in the set, and its neighbours stay out.

// What a vertex picks in the pass of sums. Between these two come the weights of the
// set's free vertices, by their logarithms: they only rank, so they may be rough.
const (
	picksNothing, picksPinned = 0, 255
	stepsByDoubling           = 4
)

// newSumsQuestion returns the start of a question, to which each of the n vertices must append its pick.
func newSumsQuestion(n int) []byte {
	question := memory.Append(memory.Empty[byte](1+4*256+n), passSums)
	question = appendWord(question, 0)
	for pick := 1; pick < picksPinned; pick++ {
		question = appendWord(question, math.Float32bits(float32(math.Exp2(float64(1-pick)/stepsByDoubling))))
	}
	return appendWord(question, math.Float32bits(float32(math.Inf(1))))
}

// pickFor returns the pick whose value is nearest to a share of the heaviest weight.
func pickFor(share float64) byte {
	if share >= 1 {
		return 1
	}
	return byte(min(1.5-stepsByDoubling*math.Log2(share), picksPinned-1))
}

// check makes one pass over all the edges, to prove that no edge lies within the set.
// Only then does that become the answer. The same pass finds the next round's pressures.
func (s *Search) check(ctx context.Context, set []bool) error {
	question := newSumsQuestion(s.n)
	seed := s.random.Uint32()
	for v, in := range set {
		pick := byte(picksNothing)
		s.pinned[v] = in && fraction(seed, s.groupOf(v)) >= s.share
		if s.pinned[v] {
			pick = picksPinned
		} else if in {
			pick = pickFor(1 / s.lightness(s.weight(v)))
		}
		question = memory.Append(question, pick)
	}
	began := time.Now()
	if err := s.askByVertex(ctx, question, func(v int, w uint32) { s.around[v] = math.Float32frombits(w) }); err != nil {
		return err
	}
	memory.Push(&s.passTimes, time.Since(began))
	s.addable = 0
	for v, in := range set {
		if in && s.around[v] != 0 {
			return &conflict{int32(v)}
		} else if !in && !s.barred[v] && s.around[v] == 0 {
			s.addable++
		}
	}
	weight := s.total(func(v int) bool { return set[v] })
	s.record(func() { s.set, s.setWeight = set, weight })
	return nil
}

// conflict is the error for a vertex of a set that has a neighbour there.
type conflict struct{ vertex int32 }

func (c *conflict) Error() string {
	return fmt.Sprintf("%v: the answer misses an edge of vertex %d", core.ErrInternal, c.vertex)
}

func (c *conflict) Unwrap() error { return core.ErrInternal }

// fraction returns a random number from 0 up to 1 for x.
func fraction(seed, x uint32) float64 { return float64(mix(seed, x)) / (1 << 32) }

// fill adds to the set from the vertices with no neighbour in it, those of low degree
// first. From nothing, a few such rounds make the first minimal cover.
func (s *Search) fill(ctx context.Context) error {
	priorities, err := s.fillPriorities(ctx)
	if err != nil {
		return err
	}
	sub, err := s.gather(ctx, priorities)
	if err != nil {
		return err
	}
	// Each fill but the last leaves more to do, so none may take all the time.
	return s.replace(ctx, sub, max(min(s.timeFor(sub, 1), s.timeLeft()/4), 1))
}

func (s *Search) fillPriorities(ctx context.Context) ([]priority, error) {
	if s.opt.Weights != nil && s.heaviest > 0 && !slices.Contains(s.set, true) {
		return s.priorityByField(ctx)
	}
	priorities, seed := memory.Make[priority](s.n), s.random.Uint32()
	for v := range priorities {
		priorities[v] = unwanted
		if !s.set[v] && !s.barred[v] && s.around[v] == 0 {
			cost := float64(s.degree[v]+1) * (1 + jitter/4*fraction(seed, uint32(v)))
			priorities[v] = priorityOf(cost * s.lightness(s.weight(v)))
		}
	}
	return priorities, nil
}

// lightness returns how many times a weight is less than the heaviest vertex's.
func (s *Search) lightness(weight float64) float64 {
	if weight == 0 {
		return math.MaxFloat32
	}
	return s.heaviest / weight
}

// typicalMember returns the geometric mean of the positive weights in the set, which a few huge ones do not carry off.
func (s *Search) typicalMember() float64 {
	logarithms, count := 0.0, 0
	for v, in := range s.set {
		if in && s.weight(v) > 0 {
			logarithms += math.Log(s.weight(v))
			count++
		}
	}
	return min(math.Exp(logarithms/float64(max(count, 1))), s.heaviest)
}

// improve solves the subgraph of the set's free vertices and of those under low pressure.
func (s *Search) improve(ctx context.Context, effort float64) error {
	priorities, seed := memory.Make[priority](s.n), s.random.Uint32()
	typical := s.typicalMember()
	for v := range priorities {
		pressure := float64(s.around[v]) * s.lightness((s.weight(v)+typical)/2) * (1 + jitter*fraction(seed, uint32(v)))
		switch {
		case s.set[v] && !s.pinned[v]:
			priorities[v] = required
		case !s.set[v] && !s.barred[v] && pressure <= mostPressure*(1+jitter/2):
			priorities[v] = priorityOf(pressure)
		default:
			priorities[v] = unwanted
		}
	}
	sub, err := s.gather(ctx, priorities)
	if err != nil {
		return err
	}
	if sub.cut < priorityOf(leastPressure) {
		s.share = max(s.share*shareStep, leastShare)
	} else if sub.cut > priorityOf(leastPressure+1) {
		s.share = min(s.share/shareStep, 1)
	}
	limit := s.timeFor(sub, effort)
	if s.timeLeft() < 2*limit {
		limit = max(s.timeLeft(), 1) // another round would be too short to gain
	}
	return s.replace(ctx, sub, limit)
}

// replace solves a subgraph from the set's part in it, and makes the outcome the set.
// No vertex of the subgraph may have a neighbour in the rest of the set.
func (s *Search) replace(ctx context.Context, sub *subgraph, limit time.Duration) error {
	opt := core.Options{Problem: core.IndependentSet, TimeLimit: limit}
	set := memory.Clone(s.set)
	for i, v := range sub.vertices {
		if set[v] {
			memory.Push(&opt.Initial, int32(i))
			set[v] = false
		}
	}
	r, err := s.solve(ctx, sub, s.weight, opt)
	if err != nil {
		return err
	}
	for _, i := range r.Vertices {
		set[sub.vertices[i]] = true
	}
	s.count("rounds", 1)
	return s.check(ctx, set)
}
