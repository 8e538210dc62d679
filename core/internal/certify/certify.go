// Package certify is the run that writes a certificate. It reduces the graph, bounds each component of the kernel,
// and has the package certificate write down every step.
//
// It is a run of its own, with only the techniques that can report their steps, so that solving pays nothing for it.
package certify

import (
	"cmp"
	"io"
	"math"
	"slices"

	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
	"mincover/core/internal/prove/certificate"
	"mincover/core/internal/shrink/reduce"
	"mincover/internal/system/memory"
)

// Input is what to certify.
type Input struct {
	Problem *certificate.Problem
	// Set is the independent set that the given cover leaves.
	Set bitset.Set
	// Patient says that the caller has set a time limit, so that a search may take longer.
	Patient bool
}

// Run writes a proof, and returns the bounds on the cover that it proves. If m stops, the proof is weaker, but whole.
// writing stops only when the file has failed or is about to, and m must then stop too.
func Run(file io.Writer, in Input, m, writing *work.Meter) (lower, upper int64, err error) {
	w, whole := certificate.Begin(file, in.Problem, in.Set)
	free, vertices := in.Problem.Free()
	ledger := whole.Split(vertices)
	kernel := reduce.RunReporting(free, reduce.All, m, ledger)

	size := int64(kernel.Graph.Size())
	r := &run{writer: w, m: m, writing: writing, relaxLimit: m.Ticks + relaxTicks + relaxEffort*size, allowance: searchTicks + searchEffort*size}
	if in.Patient {
		r.relaxLimit, r.allowance = math.MaxInt64, patientFactor*r.allowance
	}
	// The small components go first, so that one that is hopeless does not use up the time of the rest.
	var larger []*component
	for c, g := range kernel.Split() {
		part := ledger.Part(origins(kernel, c))
		next := &component{newRelaxation(g, m), part, g.WeightOf(part.Set())}
		if g.N() <= tinyOrder {
			ledger.Gain(r.write(next))
		} else {
			larger = memory.Append(larger, next)
		}
	}
	slices.SortStableFunc(larger, func(a, b *component) int { return cmp.Compare(a.g.N(), b.g.N()) })
	for _, c := range larger {
		c.improve(c.known, rootPatience, m, r.relaxLimit)
	}
	for _, c := range larger {
		ledger.Gain(r.write(c))
		*c = component{} // to free its memory
	}
	whole.Gain(ledger.Settle())
	return w.End(whole.Settle())
}

type run struct {
	writer     *certificate.Writer
	m, writing *work.Meter
	relaxLimit int64 // the tick count at which linear programs end
	allowance  int64 // the ticks that searches have left
}

// component is one of the kernel's.
type component struct {
	*relaxation
	part  *certificate.Part
	known int64 // the weight of the given set here, below which no bound can go
}

// write writes down the best bound that it can find, and returns it.
func (r *run) write(c *component) int64 {
	tell := func(a argument, m *work.Meter) bool {
		return r.writer.Attempt(func() bool { return a.tell(c.part, m) })
	}
	s := &search{m: r.m, limit: r.m.Ticks + r.allowance}
	defer func() { r.allowance = s.limit - r.m.Ticks }()
	if c.best.limit > c.known && suitsLearning(c.relaxation, c.known) {
		found, set := s.learn(c.relaxation, c.part.Set(), c.known)
		c.consider(found)
		if set != nil {
			c.known = c.g.WeightOf(set)
		}
	}
	if c.best.limit > c.known && hopeful(c.relaxation, c.known) {
		found, ended := s.connected(c.relaxation, c.known)
		if ended && found.limit < c.best.limit && tell(found, r.m.Fork()) {
			return found.limit
		}
	}
	if !tell(c.best, r.writing) && !r.writing.Stopped() {
		panic("a bound that needs no search could not be written down")
	}
	return c.best.limit
}

// origins returns the vertices that a component of the kernel grew from.
func origins(kernel *reduce.Kernel, c int) (vertices []int32) {
	for v := kernel.Starts[c]; v < kernel.Starts[c+1]; v++ {
		vertices = memory.Append(vertices, kernel.Origin(v))
	}
	return vertices
}
