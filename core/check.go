package core

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"mincover/core/graph"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/track"
	"mincover/core/internal/base/work"
	"mincover/core/internal/borrowed"
	"mincover/internal/claim"
	"mincover/internal/sum"
	"mincover/internal/system/memory"
)

// The way from a search's set to a Result. The set is mapped back to the input, made maximal, and
// checked against the caller's own graph, never against a copy that a technique may have changed.
// X is the set that every problem is recast as: see instance.

// checkSet returns an error that names a place where x, read straight from the
// input, is no clique or not independent. what says where x came from.
func (in *instance) checkSet(x bitset.Set, what string) error {
	if in.problem != Clique && !x.Meets(in.neighboursOf(x)) {
		return nil
	}
	var row []int32
	size := x.Count()
	for v := range x.All() {
		row = in.g.AppendNeighbors(row[:0], v)
		inside := 0
		for _, u := range row {
			switch {
			case !x.Has(u):
			case in.problem == Cover:
				return vertexError(in.g, what+" leaves the edge (%s, %s) uncovered", v, u)
			case in.problem == IndependentSet:
				return vertexError(in.g, what+" holds both ends of the edge (%s, %s)", v, u)
			case u != v:
				inside++
			}
		}
		if in.problem == Clique && inside < size-1 {
			absent := bitset.AppendDifference(nil, x, bitset.Of(in.g.N(), memory.Append(row, v)))
			return vertexError(in.g, what+" is no clique: there is no edge (%s, %s)", v, absent[0])
		}
	}
	return nil
}

// neighboursOf returns the vertices that have a neighbour in x. On a large graph some threads each take a share of x.
func (in *instance) neighboursOf(x bitset.Set) bitset.Set {
	const (
		wordsByThread = 1 << 11 // a smaller share does not pay for its thread
		mostThreads   = 4       // each needs a set of its own, as large as x
	)
	found := memory.Make[bitset.Set](max(min(in.threads, mostThreads, len(x)/wordsByThread), 1))
	work.NewTeam(len(found)).Each(len(found), func(i int) {
		first, end := i*len(x)/len(found), (i+1)*len(x)/len(found)
		found[i] = in.neighboursOfShare(x[first:end], int32(bitset.WordSize*first))
	})
	for _, share := range found[1:] {
		found[0].AddAll(share)
	}
	return found[0]
}

// neighboursOfShare takes the words of a set from the vertex first on. It marks many rows
// in one loop, so that the processor waits for many cache lines at once.
func (in *instance) neighboursOfShare(share bitset.Set, first int32) bitset.Set {
	const batch = 1024
	neighbours := bitset.New(in.g.N())
	var rows []int32
	for v := range share.All() {
		rows = in.g.AppendNeighbors(rows, first+v)
		if len(rows) >= batch {
			neighbours.AddEach(rows)
			rows = rows[:0]
		}
	}
	neighbours.AddEach(rows)
	return neighbours
}

// expand returns the X of the input for a set of free vertices.
func (in *instance) expand(set bitset.Set) bitset.Set {
	x := in.forced.Clone()
	for v := range set.All() {
		x.Add(in.vertex(v))
	}
	return x
}

// complete adds to x whatever fits and does no harm, so that even a run that was
// cut short gives a minimal cover.
func (in *instance) complete(x bitset.Set) { in.fill(x, x.Complement(in.g.N())) }

// fill is complete with only the given candidates.
func (in *instance) fill(x, candidates bitset.Set) {
	if in.problem == Clique {
		in.fillClique(x, candidates)
		return
	}
	var row []int32
	blocked := in.neighboursOf(x)
	for v := range candidates.All() {
		if !blocked.Has(v) && in.mayJoin(v, x) {
			x.Add(v)
			row = in.g.AppendNeighbors(row[:0], v)
			blocked.AddEach(row)
		}
	}
}

func (in *instance) fillClique(x, candidates bitset.Set) {
	var row []int32
	size := x.Count()
	for v := range candidates.All() {
		if !in.mayJoin(v, x) {
			continue
		}
		row = in.g.AppendNeighbors(row[:0], v)
		if len(row) >= size && len(slices.DeleteFunc(row, func(u int32) bool { return !x.Has(u) })) == size {
			x.Add(v)
			size++
		}
	}
}

func (in *instance) mayJoin(v int32, x bitset.Set) bool {
	return !x.Has(v) && !in.barred.Has(v) && in.weight(v) >= 0
}

func (in *instance) weightOf(set bitset.Set) (s sum.Exact) {
	if in.weights == nil {
		return sum.Of(float64(set.Count()))
	}
	for v := range set.All() {
		s.Add(in.weights[v])
	}
	return s
}

// best returns the X of a snapshot.
func (v *view) best(s track.Snapshot) bitset.Set {
	x := v.expand(s.Set)
	v.complete(x)
	if v.given != nil && v.weightOf(x).Compare(v.weightOf(v.given)) < 0 {
		return v.given // rounding can hide that it is better
	}
	return x
}

// result builds and checks the best answer of a run.
func (v *view) result(start time.Time, status Status) (*Result, error) {
	preferred, s := v.preferred.Load(), v.t.Snapshot()
	if preferred == nil {
		return v.verify(v.best(s), s, start, status)
	}
	x := preferred.Clone()
	v.fill(x, v.worthAdding())
	return v.verify(x, s, start, status)
}

// worthAdding returns the vertices that would make X heavier, or as heavy and no less preferred.
func (in *instance) worthAdding() bitset.Set {
	worth := bitset.New(in.g.N())
	for v, score := range in.scores {
		if in.weight(int32(v)) > 0 || score >= 0 {
			worth.Add(int32(v))
		}
	}
	return worth
}

// verify turns x into a Result. It is the only way to one.
func (in *instance) verify(x bitset.Set, s track.Snapshot, start time.Time, status Status) (*Result, error) {
	whole := int64(0)
	for v := range int32(in.order()) {
		whole += in.whole(v) * int64(x.Bit(in.vertex(v)))
	}
	err := in.checkSet(x, "the answer")
	for i, w := range x {
		if w&in.askedOut[i]|in.askedIn[i]&^w != 0 {
			err = errors.New("the answer goes against include or exclude")
		}
	}
	if err == nil && whole > s.Upper {
		err = fmt.Errorf("the answer beats its bound, by %d to %d", whole, s.Upper)
	}
	if err != nil && in.g.Borrowed() {
		return nil, fmt.Errorf("%s; were the graph's arrays changed?", err.Error())
	} else if err != nil {
		return nil, &work.PanicError{Value: err.Error()}
	}
	answer := in.asX(x)
	r := &Result{Problem: in.problem, Vertices: answer.Members(), Weight: in.weightOf(answer).Nearest(),
		Bound: in.bound(s.Upper), Status: status, Stats: s.Stats}
	if claim.Optimal(in.gap(s.Upper-whole), r.Weight, in.integers) {
		r.Optimal = true
		r.Status = Optimal
		r.Bound = r.Weight
	}
	better := func(a, b float64) float64 { return max(a, b) }
	worse := func(a, b float64) float64 { return min(a, b) }
	if in.problem == Cover {
		better, worse = worse, better
	}
	for _, p := range s.Points {
		point := in.point(p) // rounding must not make the trace overshoot its end
		memory.Push(&r.Trace, Point{p.Elapsed, worse(point.Best, r.Weight), better(point.Bound, r.Bound)})
	}
	r.Elapsed = time.Since(start)
	memory.Push(&r.Trace, Point{r.Elapsed, r.Weight, r.Bound})
	return r, nil
}

// Uncovered returns the edges of g that have no end among the vertices, two entries
// each, loops included. It returns at most the given number, or all if that is negative.
func Uncovered(ctx context.Context, g *graph.Graph, vertices []int32, most int) (ends []int32, err error) {
	defer memory.Catch(&err)
	cover, err := setOf(g, "the cover", vertices)
	if err != nil {
		return nil, err
	}
	err = work.Guard(func() error {
		if err := borrowed.Check(ctx, g); err != nil {
			return err
		}
		const rowsPerLook = 4096 // between two looks at the context
		var row []int32
		for v := range cover.Complement(g.N()).All() {
			if v%rowsPerLook == 0 && ctx.Err() != nil {
				return ctx.Err()
			}
			row = g.AppendNeighbors(row[:0], v)
			for _, u := range row {
				if len(ends)/2 == most {
					return nil
				}
				if u >= v && !cover.Has(u) {
					ends = memory.Extend(ends, v, u)
				}
			}
		}
		return nil
	})
	return ends, err
}
