// Package format reads and writes graph files.
//
// A file is unpacked, decoded and cut into lines in one place, and then goes to
// the reader of its format. Sizes in a header are claims to check, never amounts
// to allocate. Where a file can be read in two ways, the error names the option
// that settles it.
package format

import (
	"bufio"
	"context"
	"fmt"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"mincover/core/graph"
	"mincover/core/internal/work"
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
	// LoopsSettled silences the warning about an adjacency matrix whose whole diagonal is set.
	LoopsSettled bool
	// Unpacked, if set, receives the content of a file that ends in a ForeignError, with
	// compression and archives taken off. It receives nothing from a plain regular file.
	Unpacked io.Writer
	// Warn, if set, hears of each guess that the caller might want to overrule.
	Warn func(message string)
}

func (o *Options) warn(format string, args ...any) {
	if o.Warn != nil {
		o.Warn(fmt.Sprintf(format, args...))
	}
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

var readers = map[string]func(*input) (*graph.Graph, error){
	"edgelist": readTable, "csv": readTable, "tsv": readTable, "matrix": readTable, "edge-index": readTable,
	"adjlist": readAdjList, "sif": readAdjList, "mtx": readMatrixMarket, "metis": readMETIS, "pajek": readPajek,
	"dimacs": readDIMACS, "pace": readDIMACS, "dimacs-binary": readBinaryDIMACS,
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
func Read(ctx context.Context, r io.Reader, name string, opt Options) (g *graph.Graph, err error) {
	opt.Format = strings.ToLower(opt.Format)
	if err := opt.check(); err != nil {
		return nil, err
	}
	err = work.Guard(func() error {
		in := &input{ctx: ctx, name: name, opt: opt, reopens: isRegular(r)}
		if err := in.open(bufio.NewReaderSize(r, sampleSize)); err != nil {
			return err
		}
		defer in.close()
		if slices.Contains(foreign, in.format) {
			return in.handOver()
		}
		g, err = readers[in.format](in)
		if in.err != nil {
			return in.err // a broken stream explains whatever the reader made of it
		}
		return err
	})
	if ctx.Err() != nil {
		err = ctx.Err()
	}
	if err != nil {
		return nil, err
	}
	return g, nil
}

func isRegular(r io.Reader) bool {
	file, ok := r.(*os.File)
	if !ok {
		return false
	}
	info, err := file.Stat()
	return err == nil && info.Mode().IsRegular()
}

func (o *Options) check() error {
	switch {
	case o.Format != "" && readers[o.Format] == nil && !slices.Contains(foreign, o.Format):
		known := append(slices.Sorted(maps.Keys(readers)), foreign...)
		return fmt.Errorf("unknown format %q; the formats are %s", o.Format, strings.Join(known, ", "))
	case o.Header != "" && o.Header != "true" && o.Header != "false":
		return fmt.Errorf("header must be true or false, not %q", o.Header)
	case len(o.Delimiter) > 1:
		return fmt.Errorf("delimiter must be one ASCII character, not %q", o.Delimiter)
	case o.Labels != "" && o.Labels != "text":
		return fmt.Errorf(`labels must be "text" or unset, not %q`, o.Labels)
	case o.Zeros != "" && o.Zeros != "edges" && o.Zeros != "ignore":
		return fmt.Errorf("zeros must be one of edges, ignore, not %q", o.Zeros)
	case (o.Source == "") != (o.Target == ""):
		return fmt.Errorf("source and target must be given together")
	}
	return nil
}
