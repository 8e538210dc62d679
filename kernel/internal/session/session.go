// Package session runs cells of Go, keeping their state, on the yaegi interpreter.
package session

import (
	"errors"
	"fmt"
	"go/ast"
	"io"
	"log"
	"maps"
	"os"
	"reflect"
	"regexp"
	"strings"

	"github.com/traefik/yaegi/interp"

	"mincover/kernel/display"
	"mincover/kernel/internal/symbols"
)

// Session is the state that cells share. Only Interrupt may be called while a cell runs.
type Session struct {
	interp  *interp.Interpreter
	exports interp.Exports
	*scope
	serial int
	interrupts
}

// scope is what the names of the cells so far mean.
type scope struct {
	names   map[string]string   // the interpreter's spelling of each name
	types   map[string]ast.Expr // of the names that are types
	imports map[string]string   // the path of the names that are packages
	methods map[string]bool     // as "spelled type.method"
	// The signatures of declared functions, by their spelling.
	functions map[string]*ast.FuncType
}

func (sc *scope) clone() *scope {
	return &scope{maps.Clone(sc.names), maps.Clone(sc.types), maps.Clone(sc.imports), maps.Clone(sc.methods), maps.Clone(sc.functions)}
}

// New returns a session that calls show for what cells display on their way.
func New(show func(display.Data)) (*Session, error) {
	s := &Session{exports: symbols.All(), scope: &scope{map[string]string{}, map[string]ast.Expr{}, map[string]string{}, map[string]bool{}, map[string]*ast.FuncType{}}}
	s.renew()
	s.interp = interp.New(interp.Options{Stdout: os.Stdout, Stderr: quietPanics{}, Stdin: strings.NewReader(""), Unrestricted: true})
	s.exports["mincover/kernel/display/display"]["Show"] = reflect.ValueOf(func(value any) { show(display.Any(value)) })
	s.exports["display/display"] = s.exports["mincover/kernel/display/display"]
	s.hook(s.exports)
	if err := s.interp.Use(s.exports); err != nil {
		return nil, err
	}
	if _, err := s.eval(`import ` + mark + `hooks "hooks"`); err != nil {
		return nil, err
	}
	_, err := s.Run(`import "display"; ctx := ` + mark + `hooks.Context(); Display := display.Show`)
	return s, err
}

// quietPanics is standard error without the line that the interpreter prints for each frame that a panic leaves.
type quietPanics struct{}

var panicLine = regexp.MustCompile(`^(\S*:)?\d+:\d+: panic`)

func (quietPanics) Write(text []byte) (int, error) {
	if panicLine.Match(text) {
		return len(text), nil
	}
	return os.Stderr.Write(text)
}

// Run runs a cell and returns the rendering of its last expression, or nil.
func (s *Session) Run(code string) (data display.Data, err error) {
	pieces, err := split(code)
	if err != nil {
		return nil, err
	}
	s.renew() // an interrupt between cells is not meant for this one
	defer s.renew()
	for len(pieces) > 0 && err == nil && !s.interrupted() {
		count := max(leadingDefinitions(pieces), 1)
		switch p := pieces[0]; n := p.node.(type) {
		case nil:
			err = s.special(p.special)
		case *ast.ExprStmt:
			data, err = s.expression(p, len(pieces) == 1)
		case ast.Decl:
			err = s.declare(pieces[:count])
		default:
			err = s.statement(p, n)
		}
		pieces = pieces[count:]
	}
	if s.interrupted() {
		return nil, ErrInterrupted
	}
	return data, explain(err)
}

// eval compiles and runs source, which has been rewritten.
func (s *Session) eval(source string) (value reflect.Value, err error) {
	program, err := s.compile(source)
	if err != nil {
		return value, err
	}
	return s.await(func() (reflect.Value, error) { return s.interp.Execute(program) })
}

func (s *Session) compile(source string) (program *interp.Program, err error) {
	defer log.SetOutput(log.Writer())
	log.SetOutput(io.Discard) // the interpreter logs its own panics
	defer func() {
		if fault := recover(); fault != nil {
			err = fmt.Errorf("the interpreter cannot compile this (%v)", fault)
		}
	}()
	return s.interp.Compile(source)
}

func (s *Session) fresh(name string) string {
	s.serial++
	return fmt.Sprint(name, mark, s.serial)
}

var (
	serials  = regexp.MustCompile(mark + `\d+`)
	position = regexp.MustCompile(`^(?:\S*:)?(\d+):\d+: `)
	lacking  = regexp.MustCompile(`undefined: (min|max|clear)\b|"(slices|maps)" has no symbol|cannot compile this`)
)

// explain puts an error in the cell's own terms.
func explain(err error) error {
	if err == nil {
		return nil
	}
	text := err.Error()
	if fault, ok := errors.AsType[interp.Panic](err); ok {
		text = fmt.Sprint("panic: ", fault.Value)
	} else if lacking.MatchString(text) {
		text += "\nCells lack min, max, clear, range over integers and functions, and calls of generic functions at the top level; see %help."
	}
	return errors.New(position.ReplaceAllString(serials.ReplaceAllString(text, ""), "line $1: "))
}
