// Package files reads and writes the graph formats. For a table, in a file or in memory, it is the last of the three
// steps of reading: the package cells has made the rows of a text, the package table has given the columns their
// roles, and here they become a graph. core/format is its public face.
//
// Sizes in a header are claims to check, never amounts to allocate.
package files

import (
	"cmp"
	"context"
	"errors"
	"io"
	"maps"
	"os"
	"slices"
	"strings"

	"mincover/core/graph"
	"mincover/internal/read/cells"
	"mincover/internal/read/names"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// Source is a file to read, and what the caller has to say about it.
type Source struct {
	Content io.Reader
	Name    string // hints at the format, and appears in messages
	table.Request
	// Vertices are the labels, as text, of the graph that a table of nodes or an answer is about.
	Vertices *names.Index
	// Unpacked, if set, receives the content of a foreign format, with compression
	// and archives taken off. It receives nothing from a plain regular file.
	Unpacked io.Writer
	// Between is the byte between the parts of a label of several columns. It is a tab by default.
	// No cell holds a carriage return, since those have all become line ends.
	Between byte
}

// Found is what a file holds: a graph, a table of items, or a format that other libraries read.
type Found struct {
	Graph *graph.Graph `json:"-"`
	// ScoredEnds and Scores list the rows of a table with tests, or the entries of a matrix of scores, that have become
	// edges, with their first scores. They are in no order, since few callers need one, and a pair may be here twice.
	ScoredEnds []int32   `json:"-"`
	Scores     []float64 `json:"-"`
	Items      *Items
	Foreign    string
	Reading    table.Reading
	// AreIntegers says, of a graph with two kinds of vertex, whether the labels of each are integers after the name of their side.
	AreIntegers [2]bool
	// HasNodes says that the edges are from an archive that has a file of nodes too, which is read for the role Nodes.
	HasNodes bool
}

// input is a file or a table that is being read.
type input struct {
	*cells.Input
	found    *Found
	outcome  table.Outcome // for the check
	format   string
	vertices *names.Index
	between  byte

	sides       [2]string // the names of two kinds of vertex
	hasOwnSides bool      // KONECT numbers both sides of a bipartite graph from 1, and says so
	inMemory    bool
	spellings   []string // see Columns
}

func newInput(ctx context.Context, q *table.Request, r table.Reading, between byte) *input {
	found := &Found{Reading: r}
	found.Reading.LeftOut = map[string]int{}
	return &input{Input: &cells.Input{Ctx: ctx, Request: q, Reading: &found.Reading}, found: found, between: between, sides: [2]string{"left", "right"}}
}

var readers = map[string]func(*input) *graph.Graph{
	"edgelist": readTable, "csv": readTable, "tsv": readTable, "matrix": readTable, "edge-index": readTable,
	"adjlist": readAdjList, "sif": readAdjList, "mtx": readMatrixMarket, "metis": readMETIS, "pajek": readPajek,
	"dimacs": readDIMACS, "pace": readDIMACS, "dimacs-binary": readBinaryDIMACS,
}

// Read reads a file for the role that the request names. A fault in the file is a *table.Doubt.
func Read(ctx context.Context, source Source) (*Found, error) {
	source.Format = strings.ToLower(source.Format)
	if err := checkOptions(&source.Request); err != nil {
		return nil, err
	}
	in := newInput(ctx, &source.Request, table.Reading{File: source.Name}, cmp.Or(source.Between, '\t'))
	err := in.read(&source)
	err = cmp.Or(ctx.Err(), in.Err, memory.During("reading "+source.Name, err)) // a broken stream explains whatever the reader made of it
	if d, ok := errors.AsType[*table.Doubt](err); ok {
		d.File = source.Name
	}
	return in.found, err
}

func (in *input) read(source *Source) (err error) {
	defer table.Catch(&err)
	in.Open(source.Content)
	in.vertices, in.found.HasNodes = source.Vertices, in.HasNodes
	in.findFormat()
	in.Reading.State("format", in.format)
	switch q := in.Request; {
	case slices.Contains(Foreign, in.format):
		in.found.Foreign = in.format
		in.Reading.Note("format", in.format)
		if file, ok := source.Content.(*os.File); source.Unpacked != nil && (!ok || in.Packed || !must(file.Stat()).Mode().IsRegular()) {
			in.handOver(source.Unpacked)
		}
	case q.Role == table.Edges || q.Role == table.Adjacency:
		return in.check(in.readGraph())
	default:
		in.found.Items = readItems(in)
	}
	return nil
}

// findFormat settles the format, and begins the content as text if it is one.
func (in *input) findFormat() {
	q := in.Request
	in.format = cmp.Or(in.Document, q.Format)
	if binaryDIMACS.Match(in.Head) && (in.format == "" || in.format == "dimacs") {
		in.format = "dimacs-binary"
	}
	if in.format == "" {
		text := in.HeadText()
		firstLine, _, _ := strings.Cut(text, "\n")
		in.format = detectForeign(in.Hint, in.Head, text, in.HeadIsAll())
		// A list of names may look like anything.
		if in.format == "" || q.Role != table.Edges && !slices.Contains(foreignTables, in.format) || in.isVertex(firstLine) {
			in.format = ""
			in.refuseUnread(text)
		}
	}
	if in.format == "dimacs-binary" || slices.Contains(Foreign, in.format) {
		return
	}
	if in.Decode(); in.format == "" && q.Role != table.Edges {
		in.format = "csv"
	} else if in.format == "" {
		sample := in.Sample()
		in.format = detect(in.Hint, sample, in.SampledWhole)
		if q.Tests != nil && slices.Contains([]string{"adjlist", "dimacs", "metis", "sif"}, in.format) { // which rows of scores may look like
			in.format = "csv"
		}
	}
	table.Must(in.Err)
}

func (in *input) readGraph() *graph.Graph {
	q := in.Request
	if q.Role == table.Adjacency {
		in.format = "matrix"
	} else if q.Tests != nil && !slices.Contains([]string{"edgelist", "csv", "tsv"}, in.format) {
		panic(table.Refusal("a score is a column of a table, which the format %s has not", in.format))
	}
	if in.format == "mtx" {
		in.Reading.State("zeros", cmp.Or(q.Zeros, "edges"))
	}
	g := readers[in.format](in)
	if _, isTable := in.Reading.Options["labels"]; !isTable {
		in.Reading.Note("format", in.format)
		// A format that numbers its vertices is made for graphs or for real matrices, whose diagonal is meant.
		q.Loops = cmp.Or(q.Loops, "keep")
	}
	return g
}

// check is the end of every reading. It keeps the graph that a reader has returned, unless that fails the check.
func (in *input) check(g *graph.Graph) error {
	table.Must(in.Ctx.Err())
	q, o, loops := in.Request, &in.outcome, "keep"
	if q.Loops == "ignore" || q.Loops == "" && (q.Tests != nil || q.Role == table.Adjacency) { // a correlation of 1 with itself is no conflict
		g, loops = g.WithoutLoops(), "ignore"
	}
	in.Reading.State("loops", loops)
	o.Rows, o.Vertices, o.Edges, o.Loops = in.Reading.Rows, g.N(), int(g.M()), g.Loops()
	for v, indptr := 0, g.CSR().Indptr64; v < g.N() && o.Loops > 0; v++ {
		if indptr[v+1] > indptr[v] {
			o.InEdges++
		}
	}
	in.found.Graph = g
	return table.Check(o, q, in.Reading)
}

// tell adds a doubt about a format's own rules, which a caller who has named that format need only read of.
func (in *input) tell(d *table.Doubt) {
	if in.Request.Format != "" {
		in.Reading.Note("remark", d.Cause)
		return
	}
	in.Reading.Doubt(d.Or(table.Set("format", in.format).To("if that is meant")))
}

func (in *input) isVertex(cell string) bool {
	return in.vertices != nil && in.vertices.Find([]byte(cell)) >= 0
}

// checkOptions refuses options that no file could make sense of.
func checkOptions(q *table.Request) error {
	switch {
	case q.Format != "" && readers[q.Format] == nil && !slices.Contains(Foreign, q.Format):
		known := append(slices.Sorted(maps.Keys(readers)), Foreign...) // fits
		return table.Refusal("unknown format %q; the formats are %s", q.Format, strings.Join(known, ", "))
	case !slices.Contains([]string{"", "true", "false", "counts"}, q.Header):
		return table.Refusal("header must be true or false, not %q", q.Header)
	case len(q.Delimiter) > 1 && q.Delimiter != "::":
		return table.Refusal(`delimiter must be one ASCII character or "::", not %q`, q.Delimiter)
	case q.Quote != nil && *q.Quote != "" && (len(*q.Quote) > 1 || *q.Quote == q.Delimiter || strings.TrimSpace(*q.Quote) == ""):
		return table.Refusal("quote must be empty, or one ASCII character that is neither blank nor the delimiter, not %q", *q.Quote)
	case q.Decimal != "" && q.Decimal != "." && q.Decimal != ",":
		return table.Refusal("decimal must be a point or a comma, not %q", q.Decimal)
	case q.Skip != nil && *q.Skip < 0:
		return table.Refusal("skip must be a number of lines, not %d", *q.Skip)
	case q.Labels != "" && q.Labels != "text":
		return table.Refusal(`labels must be "text" or unset, not %q`, q.Labels)
	case q.Zeros != "" && q.Zeros != "edges" && q.Zeros != "ignore":
		return table.Refusal("zeros must be one of edges, ignore, not %q", q.Zeros)
	case (q.Source == nil) != (q.Target == nil):
		return table.Refusal("source and target must be given together")
	}
	return nil
}
