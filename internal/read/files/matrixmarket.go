package files

import (
	"fmt"
	"slices"
	"strings"

	"mincover/core/graph"
	"mincover/internal/read/cells"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// Matrix Market: a banner, "%" comments, "rows columns entries", then "i j [value]".
// A stored entry is an edge, unless it is a zero on the diagonal; Options.Zeros decides
// about other zeros. The Network Repository's files may have one "%" in the banner, or
// the size line in a comment. The array form has "rows columns", then the values by column.

// sizeFields is the length of a line "rows columns entries".
const sizeFields = 3

// commentedSize returns the size of a square matrix that a comment holds, or nil.
func commentedSize(comment string) []int64 {
	if numbers := naturals(words(strings.TrimLeft(comment, "%# \t"))); len(numbers) == sizeFields && numbers[0] == numbers[1] {
		return numbers
	}
	return nil
}

func readMatrixMarket(in *input) *graph.Graph {
	var banner string
	var commented []int64
	line, ok := in.nextEntry(func(comment []byte) {
		if text := strings.ToLower(strings.TrimSpace(start(comment))); bannerStart.MatchString(text) {
			banner = text
		} else if size := commentedSize(text); size != nil {
			commented = size
		}
	})
	size := naturals(words(start(line)))
	r := &coordinates{pattern: strings.Contains(banner, " pattern")}
	switch mayBeSize := len(size) == sizeFields; {
	case !ok:
		panic(table.Refusal(`the line "<rows> <columns> <entries>" is missing`))
	case strings.Contains(banner, " array"):
		return readMatrixMarketArray(in, size, banner)
	case mayBeSize && (commented == nil || slices.Equal(size, commented) || r.pattern && size[0] == size[1]): // whose entries have two numbers
		in.mustBeSquare(in.Line, size)
		r.readEntries(in, size[0], nil)
	case mayBeSize:
		size = r.readWithEitherSize(in, size, commented, memory.Clone(line))
	case commented != nil:
		size = commented
		r.readEntries(in, size[0], line)
	default:
		panic(in.Errorf(`expected "<rows> <columns> <entries>", not %s`, cells.Excerpt(line)))
	}
	r.expect(size[2], r.entries, "entries")
	return r.build()
}

// coordinates gathers the entries of a sparse matrix.
type coordinates struct {
	*numbered
	pattern bool // the entries have no values
	entries int64
	largest int32 // vertex, from 0
}

func (in *input) mustBeSquare(line int, size []int64) {
	if size[0] != size[1] {
		panic(table.Refusal("the matrix is %d by %d, and a graph's must be square", size[0], size[1]).At(line))
	}
}

// readWithEitherSize reads a file whose first line of three integers may be its size or, since
// a comment holds another size, its first entry. The number of entries decides which size it returns.
func (r *coordinates) readWithEitherSize(in *input, size, commented []int64, line []byte) []int64 {
	r.readEntries(in, max(min(size[0], size[1]), commented[0]), nil)
	if r.entries == size[2] && int64(r.largest) < max(size[0], size[1]) {
		in.mustBeSquare(r.line, size)
	} else if r.entries+1 == commented[2] || size[0] != size[1] {
		size, r.n, in.Line = commented, commented[0], r.line
		r.add(line)
	}
	if r.n = size[0]; r.entries > 0 && int64(r.largest) >= r.n {
		panic(table.Refusal("the size allows the vertices 1 to %d, but an entry has %d", r.n, r.largest+1).At(r.line))
	}
	return size
}

// readEntries reads them all, after the given one if that is not nil.
func (r *coordinates) readEntries(in *input, n int64, first []byte) {
	if r.numbered = newNumbered(in, n); first != nil {
		r.add(first)
	}
	for line, ok := in.nextEntry(nil); ok; line, ok = in.nextEntry(nil) {
		r.add(line)
	}
}

func (r *coordinates) add(line []byte) {
	u, rest := r.vertex(line)
	v, rest := r.vertex(rest)
	r.entries, r.largest = r.entries+1, max(r.largest, u, v)
	if value, rest := word(rest); len(value) > 0 && !r.pattern && isZero(value) {
		if imaginary, _ := word(rest); len(imaginary) == 0 || isZero(imaginary) {
			if u == v || r.in.Request.Zeros == "ignore" {
				return
			} else if e := &r.in.outcome.Entries; e.Zeros == 0 {
				e.FirstZero = table.Placed{Cell: fmt.Sprintf("(%d, %d)", u+1, v+1), Line: r.in.Line}
			}
			r.in.outcome.Entries.Zeros++
		}
	}
	r.ends.add(u, v)
}

// readMatrixMarketArray reads a dense matrix. Of one that is not "general", only the lower triangle is stored.
func readMatrixMarketArray(in *input, size []int64, banner string) *graph.Graph {
	if len(size) != 2 {
		panic(in.Errorf(`expected "<rows> <columns>"`))
	}
	in.mustBeSquare(in.Line, size)
	b := newNumbered(in, size[0])
	for column := range int32(b.n) {
		top := column
		if strings.Contains(banner, " general") {
			top = 0
		} else if strings.Contains(banner, " skew") {
			top++
		}
		for row := top; int64(row) < b.n; row++ {
			line, ok := in.nextEntry(nil)
			if !ok {
				panic(table.Refusal("the matrix ends in column %d of %d: is it cut short?", column+1, b.n))
			}
			for _, part := range words(start(line)) { // two, if it is complex
				if value, ok := table.Entry(part); !ok {
					panic(in.Errorf("%s is not a number", cells.Excerpt(part)))
				} else if value != 0 {
					b.ends.add(row, column)
				}
			}
		}
	}
	if _, more := in.nextEntry(nil); more {
		panic(in.Errorf("the matrix has more values than its size allows"))
	}
	return b.build()
}

func writeMatrixMarket(out *output) {
	out.printf("%%%%MatrixMarket matrix coordinate pattern symmetric\n%d %[1]d %d\n", out.g.N(), out.edgeCount())
	out.numberedEdges("")
}
