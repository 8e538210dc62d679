package core

import (
	"errors"
	"fmt"

	"mincover/core/graph"
	"mincover/core/internal/base/work"
	"mincover/internal/system/memory"
)

// Kinds of error, for errors.Is. The packages graph and format return the first two as well.
var (
	// ErrMemory says that the work does not fit in the memory at hand. A function that has no error to
	// return, such as Neighborhood.Cover, panics with one that wraps it, where Go would have ended the process.
	ErrMemory = memory.ErrShort
	// ErrInternal says that the fault is the solver's, not the input's.
	ErrInternal = work.ErrInternal
	// ErrUnproven says that Optima could not prove, in the time that it had, what it was asked.
	ErrUnproven = errors.New("no proof")
	// ErrExecutor wraps an error of Options.Executor.
	ErrExecutor = errors.New("the executor failed")
)

// VertexError is a fault in the input that concerns certain vertices. Format has
// one %s for each, so that a caller who has labels of its own can put them in.
type VertexError struct {
	Format   string
	Vertices []int32
	labels   []any
}

func (e *VertexError) Error() string { return fmt.Sprintf(e.Format, e.labels...) }

func vertexError(g *graph.Graph, format string, vertices ...int32) error {
	e := &VertexError{Format: format, Vertices: vertices}
	for _, v := range vertices {
		e.labels = append(e.labels, g.Label(v)) // fits
	}
	return e
}
