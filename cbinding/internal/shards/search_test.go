package shards

import (
	"context"
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"mincover/core"
)

// local is a Cluster in this process.
type local struct {
	shards []Shard
	before func(question []byte) // each pass, unless nil
}

func (c *local) Ask(ctx context.Context, question []byte, receive func([]byte)) error {
	if c.before != nil {
		c.before(question)
	}
	for _, shard := range slices.Backward(c.shards) {
		answer, err := shard.Answer(question)
		if err != nil {
			return err
		}
		if ctx.Err() != nil {
			return ctx.Err()
		}
		receive(answer)
	}
	return nil
}

// example is a graph, with the options to solve it by.
type example struct {
	n, shards int
	ends      []int32
	Options
}

func (e example) search(t *testing.T) (*Search, *local) {
	t.Helper()
	arcs, starts, err := Split(e.ends, e.shards)
	if err != nil {
		t.Fatal(err)
	}
	c := new(local)
	for i := range e.shards {
		shard, err := NewShard(i, e.shards, e.n, arcs[starts[i]:starts[i+1]])
		if err != nil {
			t.Fatal(err)
		}
		c.shards = append(c.shards, shard)
	}
	s, err := New(e.n, e.shards, c, e.Options)
	if err != nil {
		t.Fatal(err)
	}
	return s, c
}

func randomEdges(r *rand.Rand, n, m int) (ends []int32) {
	for range 2 * m {
		ends = append(ends, r.Int32N(int32(n)))
	}
	return ends
}

// examples returns how many to try: a tenth under -short, which the race detector runs with.
func examples(all uint64) uint64 {
	if testing.Short() {
		return all / 10
	}
	return all
}

// small returns an example with loops and repeats, for which there is room for anything from three vertices to all.
func small(seed uint64) example {
	r := rand.New(rand.NewPCG(seed, 1))
	e := example{n: 1 + r.IntN(12), shards: 1 + r.IntN(4)}
	e.ends = randomEdges(r, e.n, r.IntN(3*e.n))
	e.Seed = seed
	e.Threads = 1
	e.Problem = []core.Problem{core.Cover, core.IndependentSet}[r.IntN(2)]
	weight := []func() float64{
		nil,
		nil,
		func() float64 { return float64(r.IntN(8) - 1) },
		func() float64 { return float64(1<<53 - r.IntN(4)) },
		func() float64 { return r.Float64() - 0.1 },
		func() float64 { return math.Ldexp(r.Float64(), r.IntN(2000)-1070) },
	}[r.IntN(6)]
	for i := 0; weight != nil && i < e.n; i++ {
		e.Weights = append(e.Weights, weight())
	}
	e.Memory = LeastMemory(e.n, e.Weights != nil) + r.Int64N(3000)
	return e
}

func exact(x float64) *big.Float { return new(big.Float).SetPrec(2200).SetFloat64(x) }

func nearest(x *big.Float) float64 {
	f, _ := x.Float64()
	return f
}

func (e example) weigh(in func(v int32) bool) *big.Float {
	total := exact(0)
	for v := range int32(e.n) {
		if in(v) && e.Weights == nil {
			total.Add(total, exact(1))
		} else if in(v) {
			total.Add(total, exact(e.Weights[v]))
		}
	}
	return total
}

func (e example) valid(in func(v int32) bool) bool {
	cover := e.Problem == core.Cover
	for i := 0; i < len(e.ends); i += 2 {
		if in(e.ends[i]) != cover && in(e.ends[i+1]) != cover {
			return false
		}
	}
	return true
}

// better is the sign of Cmp for a better weight against a worse.
func (e example) better() int {
	if e.Problem == core.Cover {
		return -1
	}
	return 1
}

// optimum tries every set of vertices.
func (e example) optimum() (best *big.Float) {
	for members := range 1 << e.n {
		in := func(v int32) bool { return members>>v&1 != 0 }
		if !e.valid(in) {
			continue
		}
		if weight := e.weigh(in); best == nil || weight.Cmp(best) == e.better() {
			best = weight
		}
	}
	return best
}

// verify checks all that a result claims, against brute force.
func (e example) verify(t *testing.T, r *core.Result) {
	t.Helper()
	in := func(v int32) bool { return slices.Contains(r.Vertices, v) }
	weight, best := e.weigh(in), e.optimum()
	whole := !slices.ContainsFunc(e.Weights, func(w float64) bool { return w != math.Trunc(w) })
	switch short := math.Abs(nearest(exact(0).Sub(weight, best))); {
	case !e.valid(in) || nearest(weight) != r.Weight:
		t.Fatalf("%+v: %v is not valid, or does not weigh %v", e, r.Vertices, r.Weight)
	case r.Optimal && (whole && short > 0 || short > 1e-9*math.Abs(r.Weight)):
		t.Fatalf("%+v: %v is called optimal, but the optimum is %v", e, r, best)
	case !r.Optimal && best.Cmp(exact(r.Bound)) == e.better():
		t.Fatalf("%+v: the optimum %v is past the bound of %v", e, best, r)
	}
	for _, p := range r.Trace {
		if best.Cmp(exact(p.Bound)) == e.better() && !r.Optimal {
			t.Fatalf("%+v: the optimum %v is past the earlier bound %v", e, best, p.Bound)
		}
	}
}

func run(t *testing.T, ctx context.Context, s *Search) *core.Result {
	t.Helper()
	r, err := s.Run(ctx)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestAnswersAndBoundsAgreeWithBruteForce(t *testing.T) {
	proofs := uint64(0)
	for seed := range examples(400) {
		e := small(seed)
		s, _ := e.search(t)
		r := run(t, t.Context(), s)
		e.verify(t, r)
		if r.Optimal {
			proofs++
		}
		if !s.fits(0, int64(r.Stats["edges_gathered"])) {
			t.Fatalf("%+v: %v edges do not fit", e, r.Stats["edges_gathered"])
		}
	}
	if percent := 100 * proofs / examples(400); percent < 25 || percent > 97 {
		t.Errorf("%d%% were proven, so one kind of result is hardly tested", percent)
	}
}

// A good search would hide a false bound that meets the optimum, so here there is none.
func TestTheBoundAloneIsTrue(t *testing.T) {
	for seed := range examples(600) {
		e := small(1000 + seed)
		s, _ := e.search(t)
		if err := errors.Join(s.takeDegrees(t.Context()), s.findCommunities(t.Context()), s.bound(t.Context(), seed%2 == 0)); err != nil {
			t.Fatal(err)
		}
		e.verify(t, s.result(core.Stopped))
	}
}

func TestTheCommunitiesOfABipartiteGraphHoldEdges(t *testing.T) {
	const side = 2000
	for _, reach := range []int32{20, side} {
		r := rand.New(rand.NewPCG(1, 1))
		e := example{n: 2 * side, shards: 2, Options: Options{Problem: core.Cover, Memory: 1 << 20}}
		for i := range int32(15 * side) {
			e.ends = append(e.ends, i%side, side+(i+r.Int32N(reach))%side)
		}
		s, _ := e.search(t)
		if err := s.findCommunities(t.Context()); err != nil {
			t.Fatal(err)
		}
		whole := &subgraph{ends: slices.Clone(e.ends)}
		for v := range int32(e.n) {
			whole.vertices = append(whole.vertices, v)
		}
		s.separate(whole)
		if len(whole.ends) < len(e.ends)/4 {
			t.Errorf("with a reach of %d, only %d edges are left for the bound", reach, len(whole.ends)/2)
		}
	}
}

func TestFieldsTellAHubThatOutweighsItsNeighboursFromOneThatDoesNot(t *testing.T) {
	// Two stars whose hubs, 0 and 1, have the same weight and degree. Only the leaves of 1 are heavy.
	const leaves = 10
	e := example{n: 2 + 2*leaves, shards: 2, Options: Options{Problem: core.Cover, Memory: 1 << 20, Weights: []float64{40, 40}}}
	for leaf := range int32(2 * leaves) {
		hub := leaf % 2
		e.ends, e.Weights = append(e.ends, hub, 2+leaf), append(e.Weights, float64(1+19*hub))
	}
	s, _ := e.search(t)
	if err := s.takeDegrees(t.Context()); err != nil {
		t.Fatal(err)
	}
	p, err := s.priorityByField(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if p[0] >= p[2] || p[1] <= p[3] {
		t.Errorf("the hubs have the priorities %v, and their leaves %v", p[:2], p[2:4])
	}
}

func TestAStopInAnyPassLeavesATrueResult(t *testing.T) {
	for seed := range examples(400) {
		e := small(2000 + seed)
		s, c := e.search(t)
		ctx, stop := context.WithCancel(t.Context())
		left := seed % 25
		c.before = func([]byte) {
			left--
			if left == math.MaxUint64 {
				stop()
			}
		}
		r := run(t, ctx, s)
		e.verify(t, r)
		if ctx.Err() != nil && r.Status != core.Stopped && !r.Optimal {
			t.Fatalf("%+v: the status is %s", e, r.Status)
		}
		stop()
	}
}

func TestTheResultIsNoWorseThanTheGivenAnswerEvenWithNoTime(t *testing.T) {
	for seed := range examples(100) {
		e := small(3000 + seed)
		s, _ := e.search(t)
		first := run(t, t.Context(), s)
		e.Initial, e.TimeLimit = first.Vertices, 1
		s, _ = e.search(t)
		r := run(t, t.Context(), s)
		e.verify(t, r)
		if exact(first.Weight).Cmp(exact(r.Weight)) == e.better() {
			t.Fatalf("%+v: %v is worse than %v", e, r, first)
		}
	}
}

func TestAGivenAnswerThatMissesAnEdgeIsRefused(t *testing.T) {
	e := example{3, 2, []int32{0, 1, 1, 2}, Options{Problem: core.Cover, Initial: []int32{0}, Memory: 1 << 20}}
	s, _ := e.search(t)
	if _, err := s.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "vertex 1 uncovered") {
		t.Fatal(err)
	}
}

// forgetful is a Cluster whose shards leave out all edges when they gather a subgraph.
type forgetful struct{ *local }

func (c forgetful) Ask(ctx context.Context, question []byte, receive func([]byte)) error {
	return c.local.Ask(ctx, question, func(answer []byte) {
		if question[0] == passGather {
			answer = answer[:4]
		}
		receive(answer)
	})
}

func TestTheCheckCatchesAWrongAnswer(t *testing.T) {
	e := example{3, 2, []int32{0, 1, 1, 2}, Options{Problem: core.Cover, Memory: 1 << 20}}
	s, c := e.search(t)
	s.cluster = forgetful{c}
	if _, err := s.Run(t.Context()); !errors.Is(err, core.ErrInternal) {
		t.Fatal(err)
	}
}

func TestATargetEndsTheRun(t *testing.T) {
	e := example{500, 3, randomEdges(rand.New(rand.NewPCG(1, 1)), 500, 5000), Options{Problem: core.Cover, Memory: 1 << 20}}
	e.Target = new(480.0)
	s, _ := e.search(t)
	if r := run(t, t.Context(), s); r.Status != core.Target || r.Weight > 480 {
		t.Fatal(r)
	}
}

func TestTooLittleMemoryIsRefused(t *testing.T) {
	_, err := New(1000, 1, new(local), Options{Problem: core.Cover, Memory: LeastMemory(1000, false) - 1})
	if !errors.Is(err, core.ErrMemory) {
		t.Fatal(err)
	}
}

func TestAQuestionForAnotherGraphIsRefused(t *testing.T) {
	shard, _ := NewShard(0, 1, 20, nil)
	for _, question := range [][]byte{nil, {passSums}, {passCount, 0}, {passGather}, {passVote}, {99}} {
		if _, err := shard.Answer(question); err == nil {
			t.Errorf("%v was answered", question)
		}
	}
}
