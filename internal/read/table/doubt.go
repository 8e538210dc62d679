package table

import (
	"fmt"
	"strconv"
	"strings"

	"mincover/internal/system/memory"
)

// Doubt is a fault in an input, or a sign that it was meant to be read in another way.
// It is data, so that Go, Python and the command line can each spell the options in their own way.
type Doubt struct {
	Cause  string
	File   string
	Line   int   // from 1; 0 if it has no one place
	Ways   []Way // to settle it
	Refuse bool  // the reading cannot stand, even with a warning
}

// A refusal ends a reading from wherever it is found: the reader panics with it, as it does with a shortage of
// memory, and each entry point of these packages defers Catch. No reader could do anything else with a fault.

// failure is any other error that ends a reading.
type failure struct{ error }

// Must ends the reading unless err is nil.
func Must(err error) {
	if err != nil {
		panic(failure{err})
	}
}

// Catch makes an error of what has ended a reading. Any other panic goes on.
func Catch(err *error) {
	switch fault := recover().(type) {
	case nil:
	case failure:
		*err = fault.error
	case *Doubt, *memory.Error:
		*err = fault.(error)
	default:
		panic(fault)
	}
}

// Way is an option that settles a doubt.
type Way struct {
	Option  string // "source target" stands for the two together
	Value   any    // nil if it is the caller's to choose; for two options, a list of their values
	Purpose string // the end of the sentence, such as "for that"
}

// Set is the way that gives an option a value.
func Set(option string, value any) Way { return Way{Option: option, Value: value} }

// Choice is the way that leaves an option's value to the caller.
func Choice(option string) Way { return Way{Option: option} }

// To returns the way with its purpose.
func (w Way) To(purpose string) Way {
	w.Purpose = purpose
	return w
}

// The ways that many doubts share.
var (
	NameEndpoints = Choice("source target")
	AsEdges       = Set("format", "edgelist").To("if each row is an edge")
	AsLists       = Set("format", "adjlist").To("if each row is a vertex and its neighbours")
	AsMatrix      = Set("format", "matrix").To("for a matrix")
	TwoModes      = Set("two_mode", true).To("if they are different kinds of thing")
	SkipMissing   = Set("missing", "ignore").To("if such rows are no edges")
	AsText        = Set("labels", "text")
	SayHeader     = []Way{Set("header", true), Set("header", false)}
)

// Warning returns a doubt that lets the reading stand.
func Warning(cause string, args ...any) *Doubt { return &Doubt{Cause: fmt.Sprintf(cause, args...)} }

// Refusal returns a doubt that does not.
func Refusal(cause string, args ...any) *Doubt {
	return &Doubt{Cause: fmt.Sprintf(cause, args...), Refuse: true}
}

// Or adds ways to settle the doubt.
func (d *Doubt) Or(ways ...Way) *Doubt {
	d.Ways = memory.Extend(d.Ways, ways...)
	return d
}

// At gives the doubt its line.
func (d *Doubt) At(line int) *Doubt {
	d.Line = line
	return d
}

// Message is the doubt without its place, in the words of the Go and C interfaces.
func (d *Doubt) Message() string {
	if len(d.Ways) == 0 {
		return d.Cause
	}
	ways := memory.Make[string](len(d.Ways))
	for i, way := range d.Ways {
		var settings []string
		for k, option := range strings.Fields(way.Option) {
			value := way.Value
			if values, ok := value.([]any); ok {
				value = values[k]
			}
			if names, ok := value.([]string); ok {
				value = strings.Join(names, ",")
			}
			settings = memory.Append(settings, option+"="+strings.Replace(strconv.Quote(fmt.Sprint(value)), `"<nil>"`, "...", 1))
		}
		ways[i] = strings.TrimSpace(strings.Join(settings, ", ") + " " + way.Purpose)
	}
	stop := "."
	if strings.HasSuffix(d.Cause, "?") {
		stop = ""
	}
	return d.Cause + stop + " Set " + strings.Join(ways, ", or ")
}

func (d *Doubt) Error() string {
	switch {
	case d.File == "":
		return d.Message()
	case d.Line == 0:
		return fmt.Sprintf("%s: %s", d.File, d.Message())
	}
	return fmt.Sprintf("%s, line %d: %s", d.File, d.Line, d.Message())
}
