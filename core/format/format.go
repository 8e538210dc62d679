// Package format reads and writes graph files.
//
// The format, compression, encoding and layout are told from the content and the name.
// Where a file can be read in two ways, the error names the option that settles it.
package format

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"

	"mincover/core/graph"
	"mincover/core/internal/base/work"
	"mincover/core/internal/borrowed"
	"mincover/internal/read/files"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
	"mincover/internal/system/wholefile"
)

// Options settles what a file leaves open. The zero value detects everything.
type Options struct {
	// Format is "edgelist", "csv", "tsv", "matrix", "edge-index", "adjlist", "sif", "mtx",
	// "dimacs", "dimacs-binary", "pace", "metis" or "pajek". "edgelist" says that each
	// row is an edge, whatever else the table looks like.
	Format string
	// Encoding names the character set, such as "windows-1251".
	Encoding string
	// Source and Target choose the endpoint columns of an edge list: a name from
	// the header, or a position from 0.
	Source, Target string
	// Header is "true" or "false" to say whether an edge list starts with column names.
	Header string
	// Delimiter separates the columns of an edge list; " " means any white space.
	Delimiter string
	// Labels is "text" to keep every label of an edge or adjacency list as it is spelled.
	Labels string
	// Zeros says whether zeros that a Matrix Market file stores off its diagonal are
	// "edges" or to "ignore". If it is unset they are edges, with a warning.
	Zeros string
	// TwoMode is "true" if the two endpoints, or the rows and the columns of a matrix, are different kinds of
	// thing. A label is then the name of its column, or "left" or "right", a tab, and its id. "false" says that they are one kind.
	TwoMode string
	// Missing is "ignore" to skip the rows of an edge list that lack an endpoint. Their other endpoint stays a vertex.
	Missing string
	// LoopsSettled silences the warning about a table in which every vertex has a loop.
	LoopsSettled bool
	// Unpacked, if set, receives the content of a file that ends in a ForeignError, with
	// compression and archives taken off. It receives nothing from a plain regular file.
	Unpacked io.Writer
	// Warn, if set, hears of each guess that the caller might want to overrule.
	Warn func(message string)
}

// Error is a fault in a file.
type Error struct {
	File    string
	Line    int // from 1; 0 if the fault has no one place
	Message string
}

func (e *Error) Error() string {
	if e.Line == 0 {
		return fmt.Sprintf("%s: %s", e.File, e.Message)
	}
	return fmt.Sprintf("%s, line %d: %s", e.File, e.Line, e.Message)
}

// ForeignError reports a format that is recognised, and left to other libraries.
type ForeignError struct {
	File   string
	Format string // such as "graphml", "json", "excel" or "parquet"
}

func (e *ForeignError) Error() string {
	return fmt.Sprintf("%s: only the Python package reads the format %s", e.File, e.Format)
}

// ReadFile reads the graph in a file. Its labels are the file's own ids or names.
func ReadFile(ctx context.Context, path string, opt Options) (*graph.Graph, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	defer context.AfterFunc(ctx, func() { file.Close() })() // wakes a read that waits on a pipe
	return Read(ctx, file, path, opt)
}

// Read is ReadFile for a stream. The name hints at the format and appears in errors.
func Read(ctx context.Context, r io.Reader, name string, opt Options) (*graph.Graph, error) {
	if !slices.Contains([]string{"", "true", "false"}, opt.TwoMode) || !slices.Contains([]string{"", "error", "ignore"}, opt.Missing) {
		return nil, fmt.Errorf("two_mode must be true or false, and missing error or ignore, not %q and %q", opt.TwoMode, opt.Missing)
	}
	var found *files.Found
	err := work.Guard(func() (err error) {
		found, err = files.Read(ctx, files.Source{Content: r, Name: name, Request: opt.request(), Unpacked: opt.Unpacked})
		return err
	})
	if d, ok := errors.AsType[*table.Doubt](err); ok && d.File != "" {
		return nil, &Error{d.File, d.Line, d.Message()}
	} else if err != nil {
		return nil, err
	}
	if found.Foreign != "" {
		return nil, &ForeignError{name, found.Foreign}
	}
	if opt.Warn != nil {
		opt.tellOf(&found.Reading)
		if found.HasNodes {
			opt.Warn(name + ": only its edges are read, so a vertex that is only in its file of nodes is left out")
		}
	}
	return found.Graph, nil
}

func (o *Options) request() table.Request {
	q := table.Request{Format: o.Format, Encoding: o.Encoding, Header: o.Header, Delimiter: o.Delimiter, Labels: o.Labels, Zeros: o.Zeros, Missing: o.Missing}
	if o.TwoMode != "" {
		q.TwoMode = new(o.TwoMode == "true")
	}
	if o.Source != "" {
		q.Source, q.Listed = []table.Column{{Name: o.Source}}, true
	}
	if o.Target != "" {
		q.Target = []table.Column{{Name: o.Target}}
	}
	if o.LoopsSettled {
		q.Loops = "keep"
	}
	return q
}

// tellOf warns of the doubts of a reading, and of the options that played no part in it.
func (o *Options) tellOf(r *table.Reading) {
	for _, d := range r.Doubts {
		o.Warn(d.Error())
	}
	given := map[string]string{"source": o.Source, "header": o.Header, "delimiter": o.Delimiter, "labels": o.Labels, "zeros": o.Zeros,
		"two_mode": o.TwoMode, "missing": o.Missing}
	for _, option := range slices.Sorted(maps.Keys(given)) {
		if _, used := r.Options[option]; !used && given[option] != "" {
			o.Warn(fmt.Sprintf("%s: the option %s does not apply to the format %s", r.File, option, r.Options["format"]))
		}
	}
}

// WriteFile writes g in opt.Format, or else in the format that the path's ending
// tells, compressed if that is .gz, .xz or .zst. The file appears whole or not at
// all. opt.Warn hears of labels or weights that the format cannot hold.
func WriteFile(ctx context.Context, path string, g *graph.Graph, opt Options) (err error) {
	defer memory.Catch(&err)
	write, err := files.Writer(ctx, path, opt.Format, g, opt.Warn)
	err = cmp.Or(err, borrowed.Check(ctx, g))
	if err != nil {
		return err
	}
	return wholefile.Write(path, write)
}
