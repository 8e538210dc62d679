package shards

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"time"

	"mincover/core"
	"mincover/internal/claim"
	"mincover/internal/sum"
	"mincover/internal/system/memory"
)

// Cluster carries questions to the shards of a graph.
type Cluster interface {
	// Ask calls receive with Shard.Answer(question) of each shard, one call at a time and
	// in any order. It must return soon after ctx ends.
	Ask(ctx context.Context, question []byte, receive func(answer []byte)) error
}

// Options steers a Search. The fields mean what they do in core.Options.
type Options struct {
	Problem   core.Problem // Cover or IndependentSet
	Weights   []float64
	Initial   []int32
	TimeLimit time.Duration
	Target    *float64
	Seed      uint64
	Threads   int

	// Memory is the bytes that the client may use.
	Memory int64
}

// Search is the client's side of one run. Best and Progress may be called while Run goes on.
type Search struct {
	n, shards int
	opt       Options
	cluster   Cluster
	random    *rand.Rand
	start     time.Time
	room      int64 // bytes for a subgraph
	mostEdges int64 // in a subgraph

	integers bool // all the weights are whole numbers
	heaviest float64
	degree   []int32
	barred   []bool // in every best cover, for a loop or a negative weight

	// What the last check found, and the share of the set that the next leaves free.
	pinned    []bool
	around    []float32 // the weight of a vertex's neighbours in the set, over heaviest; +Inf beside a pinned one
	addable   int       // the vertices that could join the set as it is
	passTimes []time.Duration
	share     float64

	setupByItem float64 // the nanoseconds that the solver last took before it searched

	community []uint32 // by vertex; nil until the first minimal cover
	oversized []bool   // by community

	mu sync.Mutex // held by Run to write what follows, and by others to read it
	standing
}

// New prepares a search of a graph on n vertices, which the cluster holds in so many shards.
func New(n, shards int, cluster Cluster, opt Options) (*Search, error) {
	s := &Search{n: n, shards: shards, opt: opt, cluster: cluster, start: time.Now(), integers: true, share: 1}
	s.random = rand.New(rand.NewPCG(opt.Seed, 0))
	switch {
	case opt.Problem != core.Cover && opt.Problem != core.IndependentSet:
		return nil, fmt.Errorf("the problem %q cannot be solved on a graph that stays on the workers", opt.Problem)
	case n < 0 || n > math.MaxInt32 || shards < 1:
		return nil, fmt.Errorf("%d vertices in %d shards are out of range", n, shards)
	case opt.Weights != nil && len(opt.Weights) != n:
		return nil, fmt.Errorf("%d weights for %d vertices", len(opt.Weights), n)
	case slices.ContainsFunc(opt.Initial, func(v int32) bool { return v < 0 || int(v) >= n }):
		return nil, errors.New("the given answer holds a vertex that is out of range")
	}
	if least := LeastMemory(n, opt.Weights != nil); opt.Memory < least {
		return nil, &memory.Error{What: "holding the vertices", Need: least, Available: opt.Memory}
	}
	s.room = opt.Memory - heldBytes(n, opt.Weights != nil)
	s.degree = memory.Make[int32](n)
	s.barred = memory.Make[bool](n)
	s.pinned = memory.Make[bool](n)
	s.around = memory.Make[float32](n)
	for v := range n {
		w := s.weight(v)
		if !(math.Abs(w) <= claim.MaxWeight) {
			format := fmt.Sprintf("the weight of vertex %%s is %v; it must be finite, and at most %v in size", w, claim.MaxWeight)
			return nil, &VertexError{format, int32(v)}
		}
		s.integers = s.integers && w == math.Trunc(w)
		s.heaviest = max(s.heaviest, w)
		s.barred[v] = w < 0
	}
	s.begin()
	return s, nil
}

// VertexError is a fault in the input. Format has a %s for the vertex.
type VertexError struct {
	Format string
	Vertex int32
}

func (e *VertexError) Error() string { return fmt.Sprintf(e.Format, fmt.Sprint(e.Vertex)) }

func heldBytes(n int, weighted bool) int64 {
	if weighted {
		return (bytesByVertex + bytesByWeight) * int64(n)
	}
	return bytesByVertex * int64(n)
}

// LeastMemory returns the least Options.Memory for a graph on n vertices.
func LeastMemory(n int, weighted bool) int64 {
	return heldBytes(n, weighted) + leastRoom + leastRoomByVertex*int64(n)
}

// Run searches until there is a proof, a limit or no more gain. When ctx ends it returns
// the last answer that was checked, with the status Stopped, and no error.
func (s *Search) Run(ctx context.Context) (*core.Result, error) {
	defer limitGarbage(max(int64(garbageShare*float64(s.opt.Memory)), leastGarbage))()
	// Like reading the graph, this is never cut short by the clock: the answer must be no worse than the given one.
	err := s.takeInitial(ctx)
	timed := ctx
	if s.opt.TimeLimit > 0 && s.opt.TimeLimit < core.Forever {
		var cancel context.CancelFunc
		timed, cancel = context.WithDeadline(ctx, s.start.Add(s.opt.TimeLimit))
		defer cancel()
	}
	status := core.Stopped
	if err == nil {
		status, err = s.schedule(timed)
	}
	switch {
	case err == nil:
		return s.result(status), nil
	case ctx.Err() != nil && errors.Is(err, ctx.Err()):
		return s.result(core.Stopped), nil
	case errors.Is(err, context.DeadlineExceeded):
		return s.result(core.TimeLimit), nil
	}
	return nil, err
}

// takeInitial checks the given answer, and starts from it less its vertices of negative weight.
func (s *Search) takeInitial(ctx context.Context) error {
	if s.opt.Initial == nil {
		return nil
	}
	cover := s.opt.Problem == core.Cover
	set := memory.Repeat(cover, s.n)
	for _, v := range s.opt.Initial {
		set[v] = !cover
	}
	for v, barred := range s.barred {
		set[v] = set[v] && !barred
	}
	err := s.check(ctx, set)
	if c, ok := errors.AsType[*conflict](err); ok && cover {
		return &VertexError{"the given answer leaves an edge of vertex %s uncovered", c.vertex}
	} else if ok {
		return &VertexError{"the given answer holds both ends of an edge of vertex %s", c.vertex}
	}
	return err
}

// takeDegrees makes the pass that finds the degrees and the loops.
func (s *Search) takeDegrees(ctx context.Context) error {
	arcs := int64(0)
	err := s.askByVertex(ctx, []byte{passDegrees}, func(v int, w uint32) {
		s.degree[v], s.barred[v] = int32(w&^hasLoop), s.barred[v] || w&hasLoop != 0
		arcs += int64(s.degree[v])
	})
	if err != nil {
		return err
	}
	s.mostEdges = max(int64(edgeShare*float64(arcs/2)), fewEdges)
	s.addable = 0
	for v, barred := range s.barred {
		if !barred && !s.set[v] && s.around[v] == 0 {
			s.addable++
		}
	}
	open := s.openWeight()
	s.record(func() { s.open, s.stats["edges"] = open, float64(arcs/2) })
	return nil
}

// openWeight returns the weight of the vertices that may be in the set.
func (s *Search) openWeight() sum.Exact { return s.total(func(v int) bool { return !s.barred[v] }) }

// ask makes a pass, and hands over each shard's words.
func (s *Search) ask(ctx context.Context, question []byte, receive func(shard int, words []byte)) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	began, bytes := time.Now(), 0
	answered := make(map[int]bool, s.shards) // fits
	err := s.cluster.Ask(ctx, question, func(answer []byte) {
		shard := int(word(answer, 0))
		answered[shard], bytes = true, bytes+len(answer) // fits
		receive(shard, answer[4:])
	})
	if err == nil && len(answered) != s.shards {
		return fmt.Errorf("%w: %d of %d shards answered a pass", core.ErrInternal, len(answered), s.shards)
	}
	name := passNames[question[0]]
	s.count("passes", 1)
	s.count("pass_seconds", time.Since(began).Seconds())
	s.count(name+"_passes", 1)
	s.count(name+"_bytes_sent", float64(len(question)))
	s.count(name+"_bytes_received", float64(bytes))
	memory.Collect(int64(len(question) + bytes))
	return err
}

// askByVertex makes a pass whose answers have a word for each vertex.
func (s *Search) askByVertex(ctx context.Context, question []byte, receive func(v int, w uint32)) error {
	return s.ask(ctx, question, func(shard int, words []byte) {
		for i, v := 0, shard; v < s.n; i, v = i+1, v+s.shards {
			receive(v, word(words, i))
		}
	})
}
