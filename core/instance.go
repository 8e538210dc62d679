package core

import (
	"errors"
	"fmt"

	"mincover/core/graph"
	"mincover/core/internal/base/bitset"
	"mincover/internal/system/memory"
)

// instance is an input recast as what the techniques solve: find a heaviest set X,
// independent or a clique, among the free vertices, whose weights are positive
// integers. A cover is the complement of X.
type instance struct {
	g       *graph.Graph
	problem Problem
	threads int // for checking; 0 is one

	askedIn, askedOut bitset.Set // what include and exclude ask of X

	forced bitset.Set // in X, whatever the search does
	barred bitset.Set // never in X
	free   []int32    // the vertices left to the search; nil if all are
	scale

	given         bitset.Set // X of Options.Initial, or nil
	initial       bitset.Set // the same among the free vertices
	initialWeight int64

	scores []float64  // by vertex of the input, the preference for its being in X; or nil
	mended bitset.Set // an X close to Options.Previous, or nil

	// The array of a copy whose search was refused memory. A second try takes it, since under a cap the gap that it
	// would leave in the heap may not be found whole again.
	spareArcs []int32
}

func newInstance(g *graph.Graph, opt Options) (*instance, error) {
	if g == nil {
		return nil, errors.New("the graph is nil")
	}
	in := &instance{g: g, problem: opt.Problem}
	include, err := setOf(g, "include", opt.Include)
	if err != nil {
		return nil, err
	}
	exclude, err := setOf(g, "exclude", opt.Exclude)
	if err != nil {
		return nil, err
	}
	for _, v := range opt.Include {
		if exclude.Has(v) {
			return nil, vertexError(g, "vertex %s is both included and excluded", v)
		}
	}
	in.forced, in.barred = include, exclude
	forcedBy := "include"
	if in.problem == Cover {
		in.forced, in.barred = exclude, include
		forcedBy = "exclude"
	}
	in.askedIn, in.askedOut = in.forced.Clone(), in.barred.Clone()
	if err := in.checkSet(in.forced, forcedBy); err != nil {
		return nil, err
	}
	if err := in.takeInitial(opt.Initial); err != nil {
		return nil, err
	}
	if err := in.takeWeights(opt.Weights); err != nil {
		return nil, err
	}
	in.barConflicts()
	in.findFree()
	return in, in.takePreference(opt)
}

// setOf returns the vertices as a set, or an error that calls them what.
func setOf(g *graph.Graph, what string, vertices []int32) (bitset.Set, error) {
	for _, v := range vertices {
		if v < 0 || int(v) >= g.N() {
			return nil, fmt.Errorf("%s holds %d, which is out of range for %d vertices", what, v, g.N())
		}
	}
	return bitset.Of(g.N(), vertices), nil
}

// asX turns an answer into X, and back.
func (in *instance) asX(set bitset.Set) bitset.Set {
	if in.problem == Cover {
		return set.Complement(in.g.N())
	}
	return set
}

func (in *instance) takeInitial(initial []int32) error {
	if initial == nil {
		return nil
	}
	set, err := setOf(in.g, "the given answer", initial)
	if err != nil {
		return err
	}
	in.given = in.asX(set)
	for v := range int32(in.g.N()) {
		if !in.allows(v, in.given.Has(v)) {
			return vertexError(in.g, "the given answer goes against include or exclude at vertex %s", v)
		}
	}
	return in.checkSet(in.given, "the given answer")
}

// allows reports whether v may be in X, or out of it, as inX says.
func (in *instance) allows(v int32, inX bool) bool {
	if inX {
		return !in.barred.Has(v)
	}
	return !in.forced.Has(v)
}

// barConflicts bars the vertices that cannot be in X beside the forced ones, or at all.
func (in *instance) barConflicts() {
	var row []int32
	for v := range in.forced.All() {
		row = in.g.AppendNeighbors(row[:0], v)
		if in.problem != Clique {
			in.barred.AddEach(row)
			continue
		}
		for i, w := range bitset.Of(in.g.N(), memory.Append(row, v)).Complement(in.g.N()) {
			in.barred[i] |= w
		}
	}
	if in.g.Loops() == 0 || in.problem == Clique {
		return
	}
	for v := range int32(in.g.N()) {
		row = in.g.AppendNeighbors(row[:0], v)
		for _, u := range row {
			if u == v {
				in.barred.Add(v)
			}
		}
	}
}

// findFree leaves to the search the vertices of positive weight that are neither forced nor barred.
func (in *instance) findFree() {
	n := in.g.N()
	free := in.barred.Complement(n)
	for i, w := range in.forced {
		free[i] &^= w
	}
	for v, w := range in.weights {
		if w <= 0 {
			free.Remove(int32(v))
		}
	}
	in.quantise(free)
	if free.Count() < n {
		in.free = free.Members()
	}
	if in.given != nil {
		in.startFrom(in.given)
	}
}

func (in *instance) startFrom(x bitset.Set) {
	in.initial = in.restrict(x)
	for v := range in.initial.All() {
		in.initialWeight += in.whole(v)
	}
}

// order returns the number of free vertices.
func (in *instance) order() int {
	if in.free == nil {
		return in.g.N()
	}
	return len(in.free)
}

// vertex returns the input's number for free vertex v.
func (in *instance) vertex(v int32) int32 {
	if in.free == nil {
		return v
	}
	return in.free[v]
}

// restrict returns the free members of a set of the input.
func (in *instance) restrict(set bitset.Set) bitset.Set {
	restricted := bitset.New(in.order())
	for v := range int32(in.order()) {
		if set.Has(in.vertex(v)) {
			restricted.Add(v)
		}
	}
	return restricted
}
