package bridge

import (
	"errors"

	"mincover/core"
)

// Options is a core.Options. Its arrays may be nil.
type Options struct {
	Problem, Method   string
	Reduce            bool
	Seed              uint64
	Threads           int
	Weights, Prefer   *Array
	Initial, Previous *Array
	Include, Exclude  *Array

	rest core.Options // what has setters
}

// SetTimeLimit sets the time limit in seconds, which may be infinite.
func (o *Options) SetTimeLimit(seconds float64) (err error) {
	o.rest.TimeLimit, err = duration("the time limit", seconds)
	return err
}

// SetTarget makes a run end once its answer is this good.
func (o *Options) SetTarget(target float64) { o.rest.Target = &target }

// SetParam sets one of the method's own parameters.
func (o *Options) SetParam(name, value string) {
	if o.rest.Params == nil {
		o.rest.Params = map[string]any{}
	}
	o.rest.Params[name] = value
}

func (o *Options) convert() (core.Options, error) {
	opt := o.rest
	opt.Problem = core.Problem(o.Problem)
	opt.Method = o.Method
	opt.Reduce = o.Reduce
	opt.Seed = o.Seed
	opt.Threads = o.Threads
	var faults [6]error
	opt.Weights, faults[0] = copyOf[float64]("the weights", o.Weights)
	opt.Initial, faults[1] = copyOf[int32]("initial", o.Initial)
	opt.Include, faults[2] = copyOf[int32]("include", o.Include)
	opt.Exclude, faults[3] = copyOf[int32]("exclude", o.Exclude)
	opt.Prefer, faults[4] = copyOf[float64]("prefer", o.Prefer)
	opt.Previous, faults[5] = copyOf[int32]("previous", o.Previous)
	return opt, errors.Join(faults[:]...)
}

// Result is a core.Result.
type Result struct {
	Problem, Status        string
	Vertices               *Array
	Weight, Bound, Seconds float64
	Optimal                bool
	HTML                   string
}

// Solve runs a method to its end. When the context ends it returns the best answer so far.
func Solve(c *Context, g *Graph, options *Options) (_ *Result, err error) {
	defer recoverInto(&err)
	opt, err := options.convert()
	if err != nil {
		return nil, err
	}
	r, err := core.Solve(c.context(), g.graph, opt)
	if err != nil {
		return nil, err
	}
	return resultOf(r), nil
}

func resultOf(r *core.Result) *Result {
	return &Result{Problem: string(r.Problem), Status: string(r.Status), Vertices: &Array{r.Vertices},
		Weight: r.Weight, Bound: r.Bound, Seconds: r.Elapsed.Seconds(), Optimal: r.Optimal, HTML: r.HTML()}
}
