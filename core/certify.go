package core

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"time"

	"mincover/core/graph"
	"mincover/core/internal/base/bitset"
	"mincover/core/internal/base/work"
	"mincover/core/internal/borrowed"
	"mincover/core/internal/certify"
	"mincover/core/internal/prove/certificate"
	"mincover/internal/claim"
	"mincover/internal/system/memory"
	"mincover/internal/system/wholefile"
)

// CertifyOptions steers Certify. The zero value certifies a cover by its size.
type CertifyOptions struct {
	// Problem is Cover or IndependentSet.
	Problem Problem
	// Weights is as in Options.
	Weights []float64
	// TimeLimit ends the search for a proof, and what has been proven by then is written.
	// With 0 the search ends by counted work, so that the files are the same on every run.
	TimeLimit time.Duration
}

// Certificate says what the files of Certify prove.
type Certificate struct {
	Problem Problem
	// Weight is that of the given answer, or its size without weights.
	Weight float64
	// Bound is what the files prove, which may be less than Solve knows: no cover is lighter, and no independent set heavier.
	Bound float64
	// Optimal says that the answer meets the bound: exactly for integer weights, and to a relative 1e-9 for others.
	Optimal bool
	// ProblemFile and ProofFile are the two arguments of the checker.
	ProblemFile, ProofFile string
}

// Certify writes the cover problem of g to stem.opb, and to stem.pbp a proof of how good the given answer is, which may
// come from any solver. The command "veripb stem.opb stem.pbp" checks them, with VeriPB 3.0. For an independent set the
// files speak of the cover that it leaves.
//
// Vertices that are no answer give a *VertexError. After that or any other error, and when ctx ends, neither file has changed.
func Certify(ctx context.Context, g *graph.Graph, vertices []int32, stem string, opt CertifyOptions) (c *Certificate, err error) {
	switch {
	case opt.Problem == "":
		opt.Problem = Cover
	case opt.Problem != Cover && opt.Problem != IndependentSet:
		return nil, fmt.Errorf("a certificate is for the problem %q or %q, not %q", Cover, IndependentSet, opt.Problem)
	}
	if err := checkStem(stem); err != nil {
		return nil, err
	}
	if g == nil {
		return nil, errors.New("the graph is nil")
	}
	if opt.TimeLimit < 0 {
		return nil, fmt.Errorf("the time limit must not be negative, and is %v", opt.TimeLimit)
	}
	err = work.Guard(func() (err error) {
		c, err = writeCertificate(ctx, g, vertices, stem, opt)
		return err
	})
	return c, memory.During("certifying this graph", err)
}

// checkStem refuses what would make files named only .opb and .pbp.
func checkStem(stem string) error {
	if stem == "" || os.IsPathSeparator(stem[len(stem)-1]) {
		return fmt.Errorf("a certificate needs a name to which .opb and .pbp are added, and %q has none", stem)
	}
	return nil
}

func writeCertificate(ctx context.Context, g *graph.Graph, vertices []int32, stem string, opt CertifyOptions) (*Certificate, error) {
	writing, stopWriting := context.WithCancel(ctx)
	defer stopWriting()
	searching, stopSearching := context.WithCancel(writing)
	defer stopSearching()
	if opt.TimeLimit > 0 {
		defer time.AfterFunc(opt.TimeLimit, stopSearching).Stop()
	}
	if err := borrowed.Check(ctx, g); err != nil {
		return nil, err
	}
	in, err := newInstance(g, Options{Problem: opt.Problem, Weights: opt.Weights})
	if err != nil {
		return nil, err
	}
	answer, err := setOf(g, "the given answer", vertices)
	if err != nil {
		return nil, err
	}
	set := in.asX(answer)
	if err := in.checkSet(set, "the given answer"); err != nil {
		return nil, err
	}
	weights := wholeWeightsOf(in)
	input := certify.Input{Problem: certificate.NewProblem(weights.wholes, g.AppendNeighbors), Set: set, Patient: opt.TimeLimit > 0}

	searchMeter, _ := work.Watch(searching) // both contexts end with this function
	writeMeter, _ := work.Watch(writing)
	c := &Certificate{Problem: opt.Problem, Weight: in.weightOf(answer).Nearest(), ProblemFile: stem + ".opb", ProofFile: stem + ".pbp"}
	var lower, upper int64
	err = wholefile.WriteAll(
		wholefile.File{Path: c.ProblemFile, Write: func(file io.Writer) error {
			return input.Problem.Write(&watchedWriter{ctx, file, stopWriting}, weights.comment)
		}},
		wholefile.File{Path: c.ProofFile, Write: func(file io.Writer) (err error) {
			lower, upper, err = certify.Run(&watchedWriter{ctx, file, stopWriting}, input, searchMeter, writeMeter)
			if err == nil && lower > upper {
				return &work.PanicError{Value: fmt.Sprintf("the cover beats its bound, by %d to %d", upper, lower)}
			}
			return err
		}})
	if err != nil {
		return nil, err
	}
	c.conclude(in, weights, set, upper-lower)
	return c, nil
}

// watchedWriter fails once its context has ended, and reports every failure, so that no work goes on in vain.
type watchedWriter struct {
	ctx    context.Context
	file   io.Writer
	failed func()
}

func (w *watchedWriter) Write(data []byte) (n int, err error) {
	err = w.ctx.Err()
	if err == nil {
		n, err = w.file.Write(data)
	}
	if err != nil {
		w.failed()
	}
	return n, err
}

// conclude sets the bound from the gap that the files leave, in their units.
func (c *Certificate) conclude(in *instance, weights wholeWeights, set bitset.Set, wholeGap int64) {
	gap := weights.real(wholeGap)
	if weights.roundedOff != nil {
		for v := range set.Complement(in.g.N()).All() {
			gap.Add(weights.roundedOff[v])
		}
	}
	if claim.Optimal(gap.Up(), c.Weight, in.integers) {
		c.Optimal, c.Bound = true, c.Weight
		return
	}
	bound := in.weightOf(in.asX(set))
	if c.Problem == Cover {
		bound.Add(-gap.Up())
		c.Bound = bound.Down()
	} else {
		bound.Add(gap.Up())
		c.Bound = bound.Up()
	}
}
