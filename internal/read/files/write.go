package files

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"iter"
	"maps"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"mincover/core/graph"
	"mincover/internal/read/cells"
	"mincover/internal/system/memory"
)

const (
	writeBuffer = 1 << 16 // bytes
	rowsPerLook = 4096    // between two looks at the context
)

var writers = map[string]func(*output){
	"edgelist": writeEdgeList, "csv": writeEdgeList, "tsv": writeEdgeList, "adjlist": writeAdjList,
	"mtx": writeMatrixMarket, "dimacs": writeDIMACS, "pace": writePACE, "metis": writeMETIS,
}

// Writer checks that g can be written in a format, or else in the one that the path's ending tells.
// It returns the function that does so, compressed if the ending says it. warn hears of what the format cannot hold.
func Writer(ctx context.Context, path, format string, g *graph.Graph, warn func(string)) (func(io.Writer) error, error) {
	out := &output{ctx: ctx, g: g, tell: warn, format: strings.ToLower(format)}
	if out.format == "" {
		out.format = byExtension[extension(path)]
		if extension(path) == ".txt" {
			out.format = "edgelist"
		}
	}
	write := writers[out.format]
	if write == nil {
		return nil, fmt.Errorf("%s: cannot tell which format to write; set format to one of %s",
			path, strings.Join(slices.Sorted(maps.Keys(writers)), ", "))
	}
	return func(file io.Writer) error {
		packed, err := compress(file, path)
		if err != nil {
			return err
		}
		out.w = bufio.NewWriterSize(packed, writeBuffer)
		write(out)
		return errors.Join(out.w.Flush(), packed.Close(), ctx.Err())
	}, out.checkFit()
}

type plainFile struct{ io.Writer }

func (plainFile) Close() error { return nil }

func compress(w io.Writer, path string) (io.WriteCloser, error) {
	switch ending := strings.ToLower(filepath.Ext(path)); ending {
	case ".gz":
		return gzip.NewWriter(w), nil
	case ".xz":
		return xz.NewWriter(w)
	case ".zst":
		return zstd.NewWriter(w)
	case ".bz2", ".zip":
		return nil, fmt.Errorf("%s: %s is read but not written; use .gz, .xz or .zst", path, ending)
	}
	return plainFile{w}, nil
}

// output is a file being written. Errors stick to w and surface when it is flushed.
type output struct {
	ctx    context.Context
	w      *bufio.Writer
	g      *graph.Graph
	tell   func(warning string)
	format string
}

func (out *output) warn(format string, args ...any) {
	if out.tell != nil {
		out.tell(fmt.Sprintf(format, args...))
	}
}

// checkFit warns of what the format will lose.
func (out *output) checkFit() error {
	a := out.g.Attributes()
	if len(a.Weights) > 0 && out.format != "dimacs" && out.format != "metis" {
		out.warn("the format %s cannot hold vertex weights; dimacs and metis can", out.format)
	}
	if !slices.Contains([]string{"mtx", "dimacs", "pace", "metis"}, out.format) {
		if v := slices.Index(a.Names, ""); v >= 0 {
			return fmt.Errorf("the label of vertex %d is empty, which the format %s cannot hold", v, out.format)
		}
		if first, second := sameInteger(a.Names); first != "" {
			out.warn(`the labels %q and %q will be read back as one vertex, unless labels="text" is set`, first, second)
		}
		return nil
	}
	kept := len(a.Names) == 0
	for v, id := range a.IDs {
		kept = kept && (id == int64(v)+1 && a.IDs[0] == 1 || id == int64(v) && a.IDs[0] == 0)
	}
	if !kept {
		out.warn("the format %s numbers the vertices from 1 and cannot hold their labels; csv and adjlist can", out.format)
	}
	return nil
}

func (out *output) printf(format string, args ...any) { fmt.Fprintf(out.w, format, args...) }

func (out *output) text(pieces ...string) {
	for _, piece := range pieces {
		out.w.WriteString(piece)
	}
}

// vertex writes a prefix and the number of v, from 1.
func (out *output) vertex(prefix string, v int32) {
	out.w.Write(strconv.AppendInt(append(out.w.AvailableBuffer(), prefix...), int64(v)+1, 10)) // fits
}

func (out *output) edgeCount() int64 { return out.g.M() + int64(out.g.Loops()) }

// rows yields each vertex with its neighbours, until the context ends.
func (out *output) rows() iter.Seq2[int32, []int32] {
	return func(yield func(int32, []int32) bool) {
		var row []int32
		for v := range int32(out.g.N()) {
			row = out.g.AppendNeighbors(row[:0], v)
			if v%rowsPerLook == 0 && out.ctx.Err() != nil || !yield(v, row) {
				return
			}
		}
	}
}

// numberedEdges writes each edge once, larger end first, as Matrix Market's lower triangle needs.
func (out *output) numberedEdges(prefix string) {
	for v, row := range out.rows() {
		for _, u := range row {
			if u <= v {
				out.vertex(prefix, v)
				out.vertex(" ", u)
				out.text("\n")
			}
		}
	}
}

// labels returns each vertex's label as a field.
func (out *output) labels() []string {
	labels := memory.Make[string](out.g.N())
	// Among numbers, a word is quoted, or it would be read as a fault.
	mixed := slices.ContainsFunc(out.g.Attributes().Names, cells.Integer.MatchString)
	for v := range labels {
		label := guard(out.g.Label(int32(v)))
		labels[v] = quote(label)
		if mixed && labels[v] == label && !isPlainInteger(label) {
			labels[v] = `"` + label + `"`
		}
	}
	return labels
}

func number(w float64) string { return strconv.FormatFloat(w, 'f', -1, 64) }
