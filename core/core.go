// Package core solves minimum vertex cover, maximum independent set and maximum
// clique, with or without vertex weights.
//
// Solve finds an answer; Start is the same in the background. Reduce, Construct,
// Combine and Neighborhood give single steps. Optima and Roles speak of all optimal
// answers. Every answer is checked against the input before it is returned, and
// comes with a proven bound.
//
// Graphs come from the packages graph, format and gonumgraph.
package core

import (
	"context"
	"fmt"
	"math"
	"time"

	"mincover/core/graph"
)

// Problem is what to look for.
type Problem string

// The problems. The empty Problem is Cover.
const (
	Cover          Problem = "cover"
	IndependentSet Problem = "independent-set"
	Clique         Problem = "clique"
)

// Forever is the time limit of a run that goes on until it has a proof.
const Forever time.Duration = math.MaxInt64

// Options steers a run. The zero value finds a small cover by the default method.
type Options struct {
	Problem Problem
	// Method is "auto" (or empty), "exact", "numvc", "fastvc", "lincom", "tivc", "eavc" or "kswap".
	Method string
	// Params holds the method's own parameters, such as "k_max". See Parameters.
	Params map[string]any
	// Reduce runs a paper's method on the kernel, the graph that the reduction rules leave,
	// instead of the graph as given.
	Reduce bool

	// Weights has a finite number for each vertex; nil counts vertices. The weights
	// that a graph carries are used only if they are passed here.
	Weights []float64

	// TimeLimit ends the run. With 0 it ends when it has stopped improving, judged
	// by counted work. A proof ends it in either case.
	TimeLimit time.Duration
	// Target, if set, ends the run once the answer is this good.
	Target *float64

	// Seed fixes the answer, whatever Threads is, unless the clock or the context ends the run.
	Seed uint64
	// Threads is the number of threads; 0 is GOMAXPROCS.
	Threads int
	// Executor, if set, carries out the default method's annealing elsewhere.
	Executor Executor

	// Initial, unless nil, is a valid answer that the result will be no worse than.
	Initial []int32
	// Include and Exclude are vertices that the answer must hold, and must not.
	Include, Exclude []int32

	// Prefer, unless nil, has a score for each vertex. Of equally good answers, the one with the
	// highest total is sought; Stats["preference_proven"] is 1 if none can have a higher.
	Prefer []float64
	// Previous, unless nil, is an earlier answer, which need no longer be valid. It is mended and used
	// as the start, unless Initial is set. Its vertices score 1 each, unless Prefer is set.
	Previous []int32
}

// Status says why a run ended.
type Status string

// The statuses.
const (
	Optimal   Status = "optimal"
	Converged Status = "converged"
	TimeLimit Status = "time_limit"
	Target    Status = "target"
	Stopped   Status = "stopped"
)

// Result is a checked answer.
type Result struct {
	Problem Problem
	// Vertices is the answer, ascending.
	Vertices []int32
	// Weight is its total weight, or its size without weights.
	Weight float64
	// Bound is proven: no cover is lighter, and no independent set or clique heavier.
	Bound float64
	// Optimal says that the answer meets the bound: exactly for integer weights,
	// and to a relative 1e-9 for others.
	Optimal bool
	Status  Status
	Elapsed time.Duration
	// Stats holds counts and seconds by stage. After a k-swap climb, "k_optimal" is
	// the k up to which the answer has no improving swap.
	Stats map[string]float64
	// Trace shows how Weight and Bound moved.
	Trace []Point
}

// Point is the state of a run at one moment.
type Point struct {
	Elapsed     time.Duration
	Best, Bound float64
}

// Size returns the number of vertices in the answer.
func (r *Result) Size() int { return len(r.Vertices) }

// Gap returns the distance between Weight and Bound, relative to the larger in magnitude.
func (r *Result) Gap() float64 {
	if r.Weight == r.Bound {
		return 0
	}
	return math.Abs(r.Weight-r.Bound) / max(math.Abs(r.Weight), math.Abs(r.Bound))
}

func (r *Result) String() string {
	return fmt.Sprintf("Result(%s, size=%d, weight=%.15g, bound=%.15g, status=%s)", r.Problem, r.Size(), r.Weight, r.Bound, r.Status)
}

// Solve runs a method to its end. When ctx ends it returns the best answer so far,
// with the status Stopped, and no error.
func Solve(ctx context.Context, g *graph.Graph, opt Options) (*Result, error) {
	job, err := Start(ctx, g, opt)
	if err != nil {
		return nil, err
	}
	return job.Result()
}
