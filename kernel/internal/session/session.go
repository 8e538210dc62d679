// Package session runs cells of Go and keeps their state. Each cell is translated to a
// package, compiled, and loaded into this process, so a process holds one session.
package session

import (
	"context"
	"errors"
	"fmt"
	"go/types"
	"os"
	"strings"
	"sync/atomic"

	"mincover/kernel/display"
	"mincover/kernel/internal/hooks"
	"mincover/kernel/internal/toolchain"
	"mincover/kernel/internal/translate"
)

// ErrInterrupted is the error of a cell that was interrupted.
var ErrInterrupted = errors.New("interrupted")

// Session is the state that cells share. Only Interrupt may be called while a cell runs.
type Session struct {
	scope       *translate.Scope
	environment []string // from before any cell could change it
	libraries   *toolchain.Libraries
	number      atomic.Int64 // of the last cell
}

// New returns the session. It calls show for what cells display on their way.
func New(show func(display.Data)) *Session {
	s := &Session{scope: translate.NewScope(), environment: os.Environ()}
	hooks.Display = func(value any) { show(display.Any(value)) }
	hooks.Command, hooks.DescribePanic = special, s.describePanic
	go hooks.WatchStacks()
	return s
}

// Interrupt ends the running cell, and every solve and goroutine that cells have started.
func (s *Session) Interrupt() { hooks.Interrupt() }

// Run runs a cell and returns the rendering of its last expression, or nil. Later errors call the cell by its number.
func (s *Session) Run(code string, number int) (display.Data, error) {
	cell, err := translate.Parse(code, number)
	if err != nil {
		return nil, err
	}
	s.number.Store(int64(number))
	return s.run(cell)
}

// Evaluate returns the rendering of one expression.
func (s *Session) Evaluate(expression string) (display.Data, error) {
	cell, err := translate.Parse(expression, int(s.number.Load()))
	if err != nil {
		return nil, err
	}
	if !cell.IsExpression() {
		return nil, fmt.Errorf("%q is not an expression", expression)
	}
	return s.run(cell)
}

func (s *Session) run(cell *translate.Cell) (data display.Data, err error) {
	ctx := hooks.Resume() // an interrupt between cells is not meant for this one
	if commands := cell.Commands(); commands != nil || cell.IsEmpty() {
		for i := 0; i < len(commands) && err == nil && ctx.Err() == nil; i++ {
			err = special(commands[i])
		}
	} else {
		data, err = s.runGo(ctx, cell)
	}
	if ctx.Err() != nil {
		return nil, ErrInterrupted
	}
	return data, err
}

func (s *Session) runGo(ctx context.Context, cell *translate.Cell) (data display.Data, err error) {
	importer, err := s.importer(ctx)
	if err != nil {
		return nil, err
	}
	var program *translate.Program
	translateCell := func() (err error) {
		program, err = s.scope.Translate(cell, importer)
		return err
	}
	if err := survive(translateCell); err != nil {
		return nil, err
	}
	run, err := s.build(ctx, program)
	if err != nil {
		return nil, errors.New(translate.Explain(err.Error(), int(s.number.Load())))
	}
	if program.Note != "" {
		fmt.Fprintln(os.Stderr, program.Note)
	}
	if !program.Runs {
		s.scope = program.After(program.Steps)
		return nil, nil
	}
	progress := hooks.Begin()
	defer func() { s.scope = program.After(int(progress.Reached.Load())) }()
	return await(ctx, func() (display.Data, error) {
		run()
		if progress.Err != nil {
			return nil, errors.New(fmt.Sprint(progress.Err)) // its Error method is the cell's code too
		}
		return render(progress.Values), nil
	})
}

// build compiles a program and, if it has anything to run, loads it.
func (s *Session) build(ctx context.Context, program *translate.Program) (run func(), err error) {
	build, err := s.libraries.Compile(ctx, translate.Path, program.Source, program.Imports, translate.AsWritten)
	if err != nil {
		return nil, err
	}
	defer build.Close()
	if !program.Runs {
		return nil, nil
	}
	if err := build.Link(ctx); err != nil {
		return nil, err
	}
	err = survive(func() (err error) {
		run, err = build.Load()
		return err
	})
	return run, err
}

func render(values []any) display.Data {
	switch len(values) {
	case 0:
		return nil
	case 1:
		return display.Any(values[0])
	}
	return display.Any(strings.TrimSpace(fmt.Sprintln(values...)))
}

type importFunc func(path string) (*types.Package, error)

func (f importFunc) Import(path string) (*types.Package, error) { return f(path) }

// importer returns the source of the libraries' types. Its first call looks for the compiler.
func (s *Session) importer(ctx context.Context) (_ types.Importer, err error) {
	if s.libraries == nil {
		s.libraries, err = toolchain.Open(ctx, s.environment)
	}
	return importFunc(func(path string) (*types.Package, error) { return s.libraries.Import(ctx, path) }), err
}
