package core

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"runtime"
	"runtime/debug"
	"slices"
	"sync/atomic"
	"time"

	"mincover/core/graph"
	"mincover/core/internal/auto"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/csr"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/clique"
	"mincover/core/internal/method"
	"mincover/internal/system/memory"
)

// Job is a run in the background. Its methods are safe for concurrent use.
type Job struct {
	start  time.Time
	cancel context.CancelCauseFunc
	view   atomic.Pointer[view] // set once the input is checked
	done   chan struct{}
	result *Result
	err    error
}

const (
	maxThreads = 1024
	// After a run on more edges than this, the memory goes back to the system at once. A vertex counts as several.
	releaseAbove, edgesPerVertex = 10_000_000, 4
	// A shorter run has taken little, and the next would only be slowed by the release.
	releaseAfter = 200 * time.Millisecond

	// The search ends early by what lifting and checking its answer will take.
	finishPerVertex = 40 * time.Nanosecond
	finishPerEdge   = 9 * time.Nanosecond
	// Only the rows of an independent set are read then. However dense the graph, those seldom count as more edges a vertex than this.
	finishEdgesPerVertex = 10
	// Of the time limit, one part in so many is kept for a k-swap climb, or for breaking ties.
	climbShare = 4
	tiesShare  = 10
)

var errTimeUp = errors.New("the time limit is reached")

// Start begins a run and returns at once. Faults in the options are reported here,
// and faults that take a pass over the graph to find by Result. The slices in opt
// must stay unchanged until the run has ended.
func Start(ctx context.Context, g *graph.Graph, opt Options) (*Job, error) {
	settings, err := method.Choose(cmp.Or(opt.Method, "auto"), opt.Params)
	if err != nil {
		return nil, err
	}
	run := method.Run{Settings: settings, Seed: opt.Seed, Reduce: opt.Reduce, Converge: opt.TimeLimit == 0}
	if err := opt.check(run); err != nil {
		return nil, err
	}
	run.Team = work.NewTeam(min(cmp.Or(opt.Threads, runtime.GOMAXPROCS(0)), maxThreads))
	j := &Job{start: time.Now(), done: make(chan struct{})}
	ctx, j.cancel = context.WithCancelCause(ctx)
	go func() {
		defer close(j.done)
		defer j.cancel(nil)
		j.err = memory.During("solving this graph", work.Guard(func() error { return j.run(ctx, g, opt, run) }))
		j.view.Store(nil)
		if g != nil && g.M()+edgesPerVertex*int64(g.N()) > releaseAbove && time.Since(j.start) > releaseAfter {
			go debug.FreeOSMemory()
		}
	}()
	return j, nil
}

func (opt *Options) check(run method.Run) error {
	opt.Problem = cmp.Or(opt.Problem, Cover)
	switch {
	case !slices.Contains([]Problem{Cover, IndependentSet, Clique}, opt.Problem):
		return fmt.Errorf("unknown problem %q; the problems are %s, %s, %s", opt.Problem, Cover, IndependentSet, Clique)
	case opt.TimeLimit < 0:
		return fmt.Errorf("the time limit must not be negative, and is %v", opt.TimeLimit)
	case opt.Threads < 0:
		return fmt.Errorf("threads must not be negative, and is %d", opt.Threads)
	case opt.Target != nil && math.IsNaN(*opt.Target):
		return errors.New("the target is NaN")
	case opt.Weights != nil && !run.Weighted:
		return fmt.Errorf("the method %s cannot use weights; auto and exact can", run.Name)
	case run.Afterwards() > 0 && opt.Weights != nil:
		return errors.New("the option kswap cannot use weights")
	case run.Afterwards() > 0 && opt.Problem == Clique:
		return errors.New("for cliques, k-swaps run only as the method kswap, without reduce")
	case (opt.Prefer != nil || opt.Previous != nil) && !run.Scheduled():
		return fmt.Errorf("the method %s cannot use prefer; auto and exact can", run.Name)
	case opt.Executor != nil && !run.Scheduled():
		return fmt.Errorf("the method %s cannot use an executor; auto and exact can", run.Name)
	}
	return nil
}

// run takes a job through its stages: the search, a k-swap climb and the breaking of ties if
// they are asked for, and the check of the answer.
func (j *Job) run(ctx context.Context, g *graph.Graph, opt Options, run method.Run) error {
	in, err := newInstance(g, opt)
	if err != nil {
		return err
	}
	in.threads = run.Team.Size()
	v := &view{instance: in, t: track.New(j.start, in.order(), in.total, in.goal(opt.Target))}
	if in.initial != nil {
		v.t.Offer(in.initialWeight, in.initial)
	}
	j.view.Store(v)

	limit := opt.TimeLimit
	if limit > 0 && limit < Forever {
		edges := g.M()
		if opt.Problem != Clique {
			edges = min(edges, finishEdgesPerVertex*int64(g.N()))
		}
		finish := finishPerVertex*time.Duration(g.N()) + finishPerEdge*time.Duration(edges)
		limit -= min(finish, limit/2)
	}
	first := limit
	if run.Afterwards() > 0 && limit < Forever {
		first -= limit / climbShare
	} else if in.scores != nil && limit < Forever {
		first -= limit / tiesShare
	}
	late, err := j.stage(ctx, first, func(m *work.Meter) error { return v.searchOrRepair(opt, run, m) })
	if k := run.Afterwards(); err == nil && k > 0 {
		var later bool
		later, err = j.stage(ctx, limit, func(m *work.Meter) error { return v.climb(run, k, m) })
		late = late || later
	}
	if err == nil && in.scores != nil && v.preferred.Load() == nil {
		_, err = j.stage(ctx, limit, func(m *work.Meter) error { return v.breakTiesIfTheyFit(run, m) })
	}
	if err != nil {
		return err
	}
	status := Converged
	switch now := v.t.Now(); {
	case opt.Target != nil && now.Lower >= in.goal(opt.Target):
		status = Target
	case ctx.Err() != nil:
		status = Stopped
	case late:
		status = TimeLimit
	}
	j.result, err = v.result(j.start, status)
	return err
}

// stage runs f with a meter that stops when the job has run for limit, and reports whether it did.
func (j *Job) stage(ctx context.Context, limit time.Duration, f func(*work.Meter) error) (late bool, err error) {
	if limit > 0 && limit < Forever {
		var cancel context.CancelFunc
		ctx, cancel = context.WithDeadlineCause(ctx, j.start.Add(limit), errTimeUp)
		defer cancel()
	}
	m, release := work.Watch(ctx)
	defer release()
	err = f(m)
	return context.Cause(ctx) == errTimeUp, err
}

// view is a checked input with the record of the run on it.
type view struct {
	*instance
	t         track.Tracker
	preferred atomic.Pointer[bitset.Set] // the X that breaking ties has ended with
}

// Without a time limit, a search for cliques gives up after this many ticks with no gain.
const cliquePatience = 5e9

// search runs the method on the free vertices. If that is refused memory, the default method tries again with the least
// that it can. It fails only if that is too much as well, and nothing has been found.
func (v *view) search(run method.Run, executor Executor, m *work.Meter) error {
	before := v.t.Now().Lower
	err := v.searchOnce(run, executor, m)
	if !errors.Is(err, ErrMemory) || errors.Is(err, ErrExecutor) || !run.Scheduled() {
		return err
	}
	auto.NoteShortage(v.t)
	if best := v.t.Settle(); v.t.Now().Lower > before {
		v.initial = best
	}
	run.Frugal = true
	err = v.searchOnce(run, nil, m)
	if errors.Is(err, ErrMemory) && v.t.Now().Lower > before {
		return nil
	}
	return err
}

// open gives the default method its first set and bound, before the graph is copied. It returns the set to go on from.
func (v *view) open(g *csr.View, run *method.Run, m *work.Meter) bitset.Set {
	if v.free == nil {
		return run.Open(g, v.initial, v.t, m)
	}
	start := v.initial
	if start != nil {
		start = start.Picked(v.free, g.N())
	}
	start = run.Open(g, start, v.t.Within(0, v.restrict), m)
	if start == nil {
		return nil
	}
	return v.restrict(start)
}

// searchOnce runs the method on a copy of the graph. For cliques, the package clique calls it on complements.
func (v *view) searchOnce(run method.Run, executor Executor, m *work.Meter) (err error) {
	var g *csr.Graph
	defer func() {
		if g != nil && errors.Is(err, ErrMemory) && !run.Frugal {
			v.spareArcs = g.Adj // nil if the reductions had done with it
		}
	}()
	defer memory.Catch(&err)
	stop := v.t.Time("prepare")
	rows, err := v.inPlace(m)
	stop()
	if rows == nil {
		return err
	}
	start := v.initial
	if v.problem != Clique {
		start = v.open(rows, &run, m)
	}
	if m.Stopped() || run.Scheduled() && v.t.Done() && start != nil {
		return nil
	}
	stop = v.t.Time("prepare")
	g = rows.Copy(v.spareArcs, run.Team, m)
	v.spareArcs = nil
	stop()
	if g == nil {
		return nil
	}
	ctx, fail := context.WithCancelCause(m.Context())
	defer fail(nil)
	if executor != nil {
		var release func() bool
		m, release = work.Watch(ctx)
		defer release()
		run.Remote = remote(executor, fail)
	}
	if v.problem == Clique {
		solve := func(g *csr.Graph, start bitset.Set, t track.Tracker) error {
			start = run.Open(g.View(), start, t, m)
			return run.Solve(g, start, t, m)
		}
		c := clique.Config{Team: run.Team, Patience: math.MaxInt64, Always: !run.Scheduled(), Complement: solve}
		run.OwnStart = v.initial == nil
		if run.Converge {
			c.Patience = cliquePatience
		}
		err = clique.Solve(g, v.initial, c, v.t, m)
	} else {
		err = run.Solve(g, start, v.t, m)
	}
	if errors.Is(context.Cause(ctx), ErrExecutor) {
		return context.Cause(ctx)
	}
	return err
}

// breakTiesIfTheyFit leaves the ties as they are if breaking them is refused memory.
func (v *view) breakTiesIfTheyFit(run method.Run, m *work.Meter) error {
	err := work.Guard(func() error { return v.breakTies(run, m) })
	if errors.Is(err, ErrMemory) {
		auto.NoteShortage(v.t)
		v.t.Count("preference_proven", 0)
		return nil
	}
	return err
}

func (v *view) climb(run method.Run, k int, m *work.Meter) error {
	defer v.t.Time("climb")()
	g, err := v.subgraph(m)
	if g != nil {
		k = run.Climb(g, v.t.Snapshot().Set, k, v.t, m)
	} else {
		k = 0
	}
	v.t.Count("k_optimal", float64(k))
	return err
}

// Stop asks the run to end, and returns at once.
func (j *Job) Stop() { j.cancel(nil) }

// Wait waits for the run to end, at most for the given time, and reports whether it has.
func (j *Job) Wait(timeout time.Duration) bool {
	select {
	case <-j.done:
		return true
	default:
	}
	select {
	case <-j.done:
		return true
	case <-time.After(timeout):
		return false
	}
}

// Result waits for the run to end and returns its outcome.
func (j *Job) Result() (*Result, error) {
	<-j.done
	return j.result, j.err
}

// Progress returns the weight and the bound so far, at no cost, or nil while the input is being checked.
func (j *Job) Progress() *Point {
	if v := j.view.Load(); v != nil {
		p := v.point(v.t.Now())
		return &p
	}
	if j.Wait(0) && j.result != nil {
		return &Point{j.result.Elapsed, j.result.Weight, j.result.Bound}
	}
	return nil
}

// Best returns the result that stopping now would give, at the cost of a pass over the graph.
func (j *Job) Best() (r *Result, err error) {
	for !j.Wait(0) {
		if v := j.view.Load(); v != nil {
			err = work.Guard(func() (err error) {
				r, err = v.result(j.start, Stopped)
				return err
			})
			return r, err
		}
		j.Wait(time.Millisecond)
	}
	return j.Result()
}
