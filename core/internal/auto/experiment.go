package auto

import (
	"context"
	"fmt"
	"slices"
	"sync"
)

// Experiment switches techniques off, and reports what the others have done. It is for benchmarks and
// contributors: techniques come and go, so their names are no part of the public interface.
type Experiment struct {
	without techniques
	mu      sync.Mutex
	// Tallies has an entry for each technique that has run, by name. Read it once the run has ended.
	Tallies map[string]Tally
}

// Tally is what one technique has done. Where it starts a schedule of its own, that work counts as its own too.
type Tally struct {
	Ticks, Runs int64
	// The runs that have given a better set, and a better bound, than their round began with.
	Sets, Bounds int64
}

type experimentKey struct{}

// NewExperiment returns a context in which every run of the default method does without the named techniques.
func NewExperiment(ctx context.Context, without []string) (context.Context, *Experiment, error) {
	e := &Experiment{Tallies: map[string]Tally{}}
	for _, name := range without {
		i := slices.IndexFunc(table, func(t technique) bool { return t.name == name })
		if i < 0 {
			return nil, nil, fmt.Errorf("there is no technique %q", name)
		}
		e.without |= table[i].id
	}
	return context.WithValue(ctx, experimentKey{}, e), e, nil
}

// join makes the run a part of the context's experiment, if there is one.
func (c *Config) join(ctx context.Context) {
	if e, ok := ctx.Value(experimentKey{}).(*Experiment); ok {
		c.experiment = e
		c.without |= e.without
	}
}

// note counts one run of a technique. It may be called on nil.
func (e *Experiment) note(t techniques, ticks int64, betterSet, betterBound bool) {
	if e == nil {
		return
	}
	e.mu.Lock()
	defer e.mu.Unlock()
	tally := e.Tallies[t.name()]
	tally.Ticks += ticks
	tally.Runs++
	if betterSet {
		tally.Sets++
	}
	if betterBound {
		tally.Bounds++
	}
	e.Tallies[t.name()] = tally
}
