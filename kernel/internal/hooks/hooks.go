// Package hooks is what compiled cells call in the Go kernel: to hear an interrupt, to
// show a value, and in place of what would end the process.
//
// Every cell is linked with it, so it imports little. Its state is the process's,
// which holds one session.
package hooks

import (
	"fmt"
	"os"
	"runtime"
	"strings"
	"sync/atomic"
)

// Display shows a value in the middle of a cell. The session sets it.
var Display = func(value any) { fmt.Println(value) }

// Command runs a line that starts with % or $. The session sets it.
var Command func(line string) error

// Progress is the record of one run of a cell's code.
type Progress struct {
	// Reached counts the steps that have run to their end.
	Reached atomic.Int64
	// Values are those of the last expression, and Err is the error that followed them, or a command's.
	Values []any
	Err    error

	epoch *epoch
}

var running atomic.Pointer[Progress]

// Begin returns the record for the code that is about to run.
func Begin() *Progress {
	p := &Progress{epoch: currentEpoch.Load()}
	running.Store(p)
	return p
}

// Running returns what Begin returned last.
func Running() *Progress { return running.Load() }

// Reach notes that count steps have run, and ends the cell if it has been interrupted.
// That holds too for a cell that was left behind, and wakes when later ones are running.
func (p *Progress) Reach(count int64) {
	p.Reached.Store(count)
	if p.epoch.Err() != nil {
		runtime.Goexit()
	}
}

// Result takes the values of the last expression.
func (p *Progress) Result(values ...any) { p.Values = values }

// ResultAndError is Result where the last value is of type error.
func (p *Progress) ResultAndError(values ...any) {
	last := len(values) - 1
	p.Values = values[:last]
	p.Err, _ = values[last].(error)
}

// Discard takes the values of an expression that is not the last.
func Discard(...any) {}

// Exit stands in for os.Exit.
func Exit(code int) { panic(fmt.Sprintf("os.Exit(%d)", code)) }

// Println stands in for the built-in println, which would write past the notebook.
func Println(values ...any) { fmt.Fprintln(os.Stderr, values...) }

// Print stands in for the built-in print.
func Print(values ...any) {
	var text strings.Builder
	for _, value := range values {
		fmt.Fprint(&text, value)
	}
	os.Stderr.WriteString(text.String())
}
