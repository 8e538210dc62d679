package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"slices"
	"sync"
	"time"

	"mincover/core/graph"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/rng"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/dynamic"
	"mincover/core/internal/method"
	"mincover/internal/claim"
	"mincover/internal/system/memory"
)

// Dynamic is a graph that changes, with a cover or an independent set that is repaired near each change.
// The answer is always valid, and its bound always true. The methods are safe for concurrent use, and run one at a time.
//
// Vertices keep their numbers for life, so the number of one that has been removed is vacant until it is used again.
// A seed and a series of updates fix the answers, unless the clock or a context ends a search.
//
// Make one with NewDynamic, or with UnmarshalBinary on the zero value.
type Dynamic struct {
	mu      sync.Mutex
	state   *dynamic.State
	threads int
	elapsed time.Duration
	fault   error // of the solver's own, after which the state cannot be trusted
}

// Update is changes to a graph, which are made in the order of the fields. Edges have two entries each.
type Update struct {
	// All that is removed must exist, unless IgnoreMissing is set. A vertex takes its edges with it.
	RemoveEdges, RemoveVertices []int32
	// A number that is no vertex, in either list, becomes one of weight 1. Adding what exists does nothing.
	AddVertices, AddEdges []int32
	// Reweigh[i] gets the weight Weights[i].
	Reweigh []int32
	Weights []float64

	// TimeLimit, unless 0, lets the search widen until the time is up or it has stopped improving.
	// With 0 its effort follows the number of changes.
	TimeLimit time.Duration
	// IgnoreMissing says that removing what is not there does nothing, so that an update can be replayed.
	IgnoreMissing bool
}

// Change is how the answer has moved, and where it then stands.
type Change struct {
	// Entered and Left are ascending. A vertex of the answer that is removed has left it.
	Entered, Left []int32
	Standing
}

// Standing describes a Dynamic at one moment.
type Standing struct {
	Problem Problem
	// Size, Weight, Bound and Optimal are as in a Result. WeightRest is what a float loses of the weight.
	Size                      int
	Weight, WeightRest, Bound float64
	Optimal                   bool
	// N and M count the vertices, and the edges between different ones.
	N int
	M int64
	// Updates counts those that have been applied.
	Updates int64
}

// Of a time limit, one part in so many is kept for the prices that carry the bound through updates.
const pricingShare = 8

// NewDynamic solves a copy of g as Solve does. Of the options it takes Problem (not Clique), Weights, TimeLimit, Seed,
// Threads and Initial, which it moves away from only where that gains. If ctx ends, it returns the context's error.
func NewDynamic(ctx context.Context, g *graph.Graph, opt Options) (*Dynamic, error) {
	if err := opt.checkForDynamic(); err != nil {
		return nil, err
	}
	d, start := &Dynamic{threads: opt.Threads}, time.Now()
	err := work.Guard(func() error {
		best, err := solveForDynamic(ctx, g, opt, start)
		if err != nil {
			return err
		}
		m, release := work.Watch(ctx)
		defer release()
		d.state = dynamic.New(g, opt.Weights, best.first, opt.Problem == Cover, opt.Seed, m)
		if d.state != nil {
			d.adopt(ctx, best.x, best.gap, start, opt.TimeLimit)
		}
		return ctx.Err()
	})
	if err != nil {
		return nil, err
	}
	d.elapsed = time.Since(start)
	return d, nil
}

func (opt *Options) checkForDynamic() error {
	opt.Problem = cmp.Or(opt.Problem, Cover)
	ownMethod := cmp.Or(opt.Method, "auto") != "auto" || len(opt.Params) > 0 || opt.Reduce || opt.Executor != nil
	switch {
	case opt.Problem != Cover && opt.Problem != IndependentSet:
		return fmt.Errorf("the problem of a Dynamic must be %s or %s, not %q", Cover, IndependentSet, opt.Problem)
	case ownMethod:
		return errors.New("a Dynamic takes no method, no parameters, no reduce and no executor")
	case opt.Target != nil || opt.Prefer != nil || opt.Previous != nil || len(opt.Include)+len(opt.Exclude) > 0:
		return errors.New("a Dynamic takes no target, no preference, no include and no exclude")
	}
	return nil
}

// solved is the outcome of a search of the whole graph.
type solved struct {
	x     bitset.Set
	gap   float64    // no X outweighs x by more. The bound of a Result is not as strict, for real weights.
	first bitset.Set // the initial answer made fit for a Dynamic, or else x
}

func solveForDynamic(ctx context.Context, g *graph.Graph, opt Options, start time.Time) (*solved, error) {
	settings, err := method.Choose("auto", nil)
	if err != nil {
		return nil, err
	}
	run := method.Run{Settings: settings, Seed: opt.Seed, Converge: opt.TimeLimit == 0}
	if err := opt.check(run); err != nil {
		return nil, err
	}
	run.Team = work.NewTeam(min(cmp.Or(opt.Threads, runtime.GOMAXPROCS(0)), maxThreads))
	in, err := newInstance(g, opt)
	if err != nil {
		return nil, err
	}
	v := &view{instance: in, t: track.New(start, in.order(), in.total, in.goal(nil))}
	if in.initial != nil {
		v.t.Offer(in.initialWeight, in.initial)
	}
	limit := opt.TimeLimit
	if limit < Forever {
		limit -= limit / pricingShare
	}
	err = within(ctx, start, limit, func(m *work.Meter) error { return v.search(run, nil, m) })
	if err != nil {
		return nil, err
	}
	snapshot := v.t.Snapshot()
	best := &solved{x: in.withoutNegatives(v.best(snapshot))}
	if _, err := v.verify(best.x, snapshot, start, Converged); err != nil {
		return nil, err
	}
	best.gap, best.first = in.gap(snapshot.Upper-in.wholeOf(in.restrict(best.x))), best.x
	if in.given != nil {
		best.first = in.withoutNegatives(in.given)
	}
	return best, nil
}

func (in *instance) withoutNegatives(x bitset.Set) bitset.Set {
	kept := x.Clone()
	for v := range x.All() {
		if in.weight(v) < 0 {
			kept.Remove(v)
		}
	}
	return kept
}

// within runs f with a meter that stops when ctx ends, or at a time limit that is counted from start.
func within(ctx context.Context, start time.Time, limit time.Duration, f func(*work.Meter) error) error {
	_, err := (&Job{start: start}).stage(ctx, limit, f)
	return err
}

// adopt takes the gains and the bound of a search of the whole graph, and renews the prices.
func (d *Dynamic) adopt(ctx context.Context, x bitset.Set, gap float64, start time.Time, limit time.Duration) (moves dynamic.Moves) {
	_ = within(ctx, start, limit, func(m *work.Meter) error {
		moves = d.state.Offer(x, gap, m)
		d.state.Reprice(m)
		return nil
	})
	return moves
}

// use runs f alone on the state. A panic in f is a fault of the solver, and ends the use of d.
func (d *Dynamic) use(f func() error) error {
	d.mu.Lock()
	defer d.mu.Unlock()
	if d.state == nil {
		return errors.New("this Dynamic is empty; make one with NewDynamic")
	}
	if d.fault != nil {
		return d.fault
	}
	err := work.Guard(f)
	if errors.Is(err, ErrInternal) {
		d.fault = err
	}
	return err
}

// change is use for work that may move the answer.
func (d *Dynamic) change(f func(start time.Time) (dynamic.Moves, error)) (c *Change, err error) {
	err = d.use(func() error {
		start := time.Now()
		moves, err := f(start)
		d.elapsed += time.Since(start)
		if err == nil {
			c = &Change{Entered: moves.Entered, Left: moves.Left, Standing: d.standing()}
		}
		return err
	})
	return c, err
}

// Update changes the graph and repairs the answer. Of equally good answers it seeks the one that moves fewest.
//
// It applies whole, or returns an error and changes nothing. If ctx ends once the changes have begun,
// they are completed, and only the search for a better answer is cut short. So it is if memory runs short by then,
// though the bound may be looser afterwards.
func (d *Dynamic) Update(ctx context.Context, u Update) (*Change, error) {
	c, err := d.change(func(start time.Time) (moves dynamic.Moves, err error) {
		if u.IgnoreMissing {
			u = d.withoutMissing(u)
		}
		if err := cmp.Or(d.checkUpdate(u), ctx.Err()); err != nil {
			return moves, err
		}
		edit := dynamic.Edit{RemoveEdges: u.RemoveEdges, RemoveVertices: u.RemoveVertices,
			AddVertices: u.AddVertices, AddEdges: u.AddEdges, Reweigh: u.Reweigh, Weights: u.Weights}
		err = within(ctx, start, u.TimeLimit, func(m *work.Meter) error {
			moves = d.state.Update(edit, u.TimeLimit > 0, m)
			return nil
		})
		return moves, err
	})
	return c, memory.During("this update", err)
}

// withoutMissing returns an update that removes only what is there.
func (d *Dynamic) withoutMissing(u Update) Update {
	var edges []int32
	for ends := range slices.Chunk(u.RemoveEdges, 2) {
		if len(ends) < 2 || d.state.HasEdge(ends[0], ends[1]) {
			edges = memory.Extend(edges, ends...)
		}
	}
	u.RemoveEdges = edges
	u.RemoveVertices = slices.DeleteFunc(memory.Clone(u.RemoveVertices), func(v int32) bool { return !d.state.Exists(v) })
	return u
}

func (d *Dynamic) checkUpdate(u Update) error {
	switch {
	case u.TimeLimit < 0:
		return fmt.Errorf("the time limit must not be negative, and is %v", u.TimeLimit)
	case len(u.RemoveEdges)%2 != 0 || len(u.AddEdges)%2 != 0:
		return errors.New("the last endpoint in a list of edges has no partner")
	case len(u.Reweigh) != len(u.Weights):
		return fmt.Errorf("%d weights for %d vertices to reweigh", len(u.Weights), len(u.Reweigh))
	}
	for ends := range slices.Chunk(u.RemoveEdges, 2) {
		if !d.state.HasEdge(ends[0], ends[1]) {
			return numberError("there is no edge (%s, %s) to remove", ends...)
		}
	}
	for _, v := range u.RemoveVertices {
		if !d.state.Exists(v) {
			return numberError("there is no vertex %s to remove", v)
		}
	}
	for _, list := range [][]int32{u.AddVertices, u.AddEdges} {
		for _, v := range list {
			if v < 0 || v >= graph.MaxVertices {
				return fmt.Errorf("the number of a vertex must be from 0 to %d, not %d", graph.MaxVertices-1, v)
			}
		}
	}
	return d.checkWeights(u)
}

func (d *Dynamic) checkWeights(u Update) error {
	if len(u.Reweigh) == 0 {
		return nil
	}
	willExist := map[int32]bool{}
	for _, v := range u.RemoveVertices {
		memory.Put(willExist, v, false)
	}
	for _, v := range memory.Concat(u.AddVertices, u.AddEdges) {
		memory.Put(willExist, v, true)
	}
	for i, v := range u.Reweigh {
		exists, isNamed := willExist[v]
		if !exists && (isNamed || !d.state.Exists(v)) {
			return numberError("there is a weight for %s, which is not a vertex of the graph", v)
		}
		if w := u.Weights[i]; !(math.Abs(w) <= claim.MaxWeight) {
			return numberError(fmt.Sprintf("the weight of vertex %%s is %v; it must be finite, and at most %v in size", w, claim.MaxWeight), v)
		}
	}
	return nil
}

// numberError is vertexError for vertices that have no labels.
func numberError(format string, vertices ...int32) error {
	e := &VertexError{Format: format, Vertices: memory.Clone(vertices)}
	for _, v := range vertices {
		e.labels = append(e.labels, fmt.Sprint(v)) // fits
	}
	return e
}

// Improve searches the whole graph from the present answer, as Solve does with that time limit, and renews the bound.
// The answer moves only where that gains. When ctx ends it keeps the best that it has found.
func (d *Dynamic) Improve(ctx context.Context, timeLimit time.Duration) (*Change, error) {
	return d.change(func(start time.Time) (moves dynamic.Moves, err error) {
		now, g, err := d.snapshot(ctx)
		if err != nil {
			return moves, err
		}
		opt := Options{Problem: IndependentSet, Weights: now.Weights, Initial: memory.Extend([]int32{}, now.Set.Members()...),
			TimeLimit: timeLimit, Seed: rng.Derive(d.state.Seed(), int(d.state.Updates())), Threads: d.threads}
		best, err := solveForDynamic(ctx, g, opt, start)
		if err != nil {
			return moves, err
		}
		return d.adopt(ctx, best.x.Picked(now.Vertices, d.state.Numbers()), best.gap, start, timeLimit), nil
	})
}

func (d *Dynamic) snapshot(ctx context.Context) (*dynamic.Snapshot, *graph.Graph, error) {
	m, release := work.Watch(ctx)
	defer release()
	now := d.state.Snapshot(m)
	if now == nil {
		return nil, nil, ctx.Err()
	}
	g, err := graph.FromEdges(ctx, len(now.Vertices), now.Ends)
	if err != nil {
		return nil, nil, err
	}
	now.Ends = nil
	ids := memory.Make[int64](g.N())
	for i, v := range now.Vertices {
		ids[i] = int64(v)
	}
	g, err = g.WithAttributes(graph.Attributes{IDs: ids, Weights: now.Weights})
	return now, g, err
}

// Snapshot is a copy of a Dynamic's graph, with the answer checked against it.
//
// It skips the vacant numbers: its vertex i is the one that has the number Graph.Attributes().IDs[i] in the Dynamic.
// The graph also carries the weights.
type Snapshot struct {
	Graph  *graph.Graph
	Result *Result
}

// Snapshot returns the graph and the answer as they now stand, at the cost of a pass over the graph.
func (d *Dynamic) Snapshot(ctx context.Context) (s *Snapshot, err error) {
	err = d.use(func() error {
		now, g, err := d.snapshot(ctx)
		if err != nil {
			return err
		}
		standing := d.standing()
		in := &instance{g: g, problem: standing.Problem}
		if err := in.checkSet(now.Set, "the answer"); err != nil {
			return &work.PanicError{Value: err.Error()}
		}
		r := &Result{Problem: standing.Problem, Vertices: in.asX(now.Set).Members(), Weight: standing.Weight,
			Bound: standing.Bound, Optimal: standing.Optimal, Status: Converged, Elapsed: d.elapsed}
		if r.Optimal {
			r.Status = Optimal
		}
		r.Stats = map[string]float64{}
		r.Trace = []Point{{r.Elapsed, r.Weight, r.Bound}}
		s = &Snapshot{Graph: g, Result: r}
		return nil
	})
	return s, err
}

func (d *Dynamic) standing() Standing {
	now := d.state.Standing()
	s := Standing{Problem: IndependentSet, Size: now.Size, Weight: now.Weight, WeightRest: now.Rest, Bound: now.Bound,
		N: d.state.Order(), M: d.state.Edges(), Updates: d.state.Updates()}
	if d.state.IsCover() {
		s.Problem = Cover
	}
	if claim.Optimal(now.Gap, now.Weight, now.Whole) {
		s.Optimal, s.Bound = true, s.Weight
	}
	return s
}

// Standing returns the size, the weight and the bound of the answer, at no cost.
func (d *Dynamic) Standing() (s Standing, err error) {
	err = d.use(func() error {
		s = d.standing()
		return nil
	})
	return s, err
}

// Has reports whether a number is that of a vertex in the answer.
func (d *Dynamic) Has(v int32) bool {
	d.mu.Lock()
	defer d.mu.Unlock()
	return d.state != nil && d.state.Holds(v)
}

// MarshalBinary returns all of d but its number of threads, in a form that every later release can read.
func (d *Dynamic) MarshalBinary() (data []byte, err error) {
	err = d.use(func() error {
		data = d.state.Append(nil)
		return nil
	})
	return data, err
}

// UnmarshalBinary replaces d by what MarshalBinary has stored, which goes on exactly as the original would.
func (d *Dynamic) UnmarshalBinary(data []byte) error {
	return work.Guard(func() error {
		state, err := dynamic.Read(data)
		if err != nil {
			return err
		}
		d.mu.Lock()
		defer d.mu.Unlock()
		d.state, d.elapsed, d.fault = state, 0, nil
		return nil
	})
}
