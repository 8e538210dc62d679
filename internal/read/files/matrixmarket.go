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

func readMatrixMarket(in *input) (*graph.Graph, error) {
	var banner string
	var commented []int64
	line, ok := in.nextEntry(func(comment []byte) {
		if text := strings.ToLower(strings.TrimSpace(start(comment))); bannerStart.MatchString(text) {
			banner = text
		} else if size := commentedSize(text); size != nil {
			commented = size
		}
	})
	if !ok {
		return nil, in.ErrorAt(0, `the line "<rows> <columns> <entries>" is missing`)
	}
	size := naturals(words(start(line)))
	if strings.Contains(banner, " array") {
		return readMatrixMarketArray(in, size, banner)
	}
	r := &coordinates{in: in, pattern: strings.Contains(banner, " pattern")}
	mayBeSize := len(size) == sizeFields
	hasRival := commented != nil && !slices.Equal(size, commented)
	isNoEntry := mayBeSize && r.pattern && size[0] == size[1] // since those have two numbers
	switch {
	case mayBeSize && !hasRival, isNoEntry:
		return r.readWithSize(size, nil)
	case mayBeSize:
		return r.readWithEitherSize(size, commented, memory.Clone(line))
	case commented != nil:
		return r.readWithSize(commented, line)
	}
	return nil, in.Errorf(`expected "<rows> <columns> <entries>", not %s`, cells.Excerpt(line))
}

// coordinates gathers the entries of a sparse matrix.
type coordinates struct {
	*numbered
	in      *input
	pattern bool // the entries have no values
	entries int64
	largest int32 // vertex, from 0
}

func (in *input) notSquare(line int, size []int64) error {
	return in.ErrorAt(line, "the matrix is %d by %d, and a graph's must be square", size[0], size[1])
}

// readWithSize reads the entries, after the given one if that is not nil.
func (r *coordinates) readWithSize(size []int64, first []byte) (*graph.Graph, error) {
	if size[0] != size[1] {
		return nil, r.in.notSquare(r.in.Line, size)
	}
	if err := r.readEntries(size[0], first); err != nil {
		return nil, err
	}
	return r.finish(size[2])
}

// readWithEitherSize reads a file whose first line of three integers may be its size or, since
// a comment holds another size, its first entry. The number of entries decides.
func (r *coordinates) readWithEitherSize(size, commented []int64, line []byte) (*graph.Graph, error) {
	if err := r.readEntries(max(min(size[0], size[1]), commented[0]), nil); err != nil {
		return nil, err
	}
	isSize := r.entries == size[2] && int64(r.largest) < max(size[0], size[1])
	if isSize && size[0] != size[1] {
		return nil, r.in.notSquare(r.line, size)
	}
	if isEntry := r.entries+1 == commented[2] || size[0] != size[1]; !isSize && isEntry {
		size, r.n = commented, commented[0]
		r.in.Line = r.line
		if err := r.add(line); err != nil {
			return nil, err
		}
	}
	r.n = size[0]
	if r.entries > 0 && int64(r.largest) >= r.n {
		return nil, r.in.ErrorAt(r.line, "the size allows the vertices 1 to %d, but an entry has %d", r.n, r.largest+1)
	}
	return r.finish(size[2])
}

func (r *coordinates) readEntries(n int64, first []byte) (err error) {
	r.numbered, err = newNumbered(r.in, n)
	if err == nil && first != nil {
		err = r.add(first)
	}
	for err == nil {
		line, ok := r.in.nextEntry(nil)
		if !ok {
			break
		}
		err = r.add(line)
	}
	return err
}

func (r *coordinates) add(line []byte) error {
	u, v, rest, err := r.pair(line)
	if err != nil {
		return err
	}
	r.entries, r.largest = r.entries+1, max(r.largest, u, v)
	if value, rest := word(rest); len(value) > 0 && !r.pattern && isZero(value) {
		if imaginary, _ := word(rest); len(imaginary) == 0 || isZero(imaginary) {
			if u == v || r.in.Request.Zeros == "ignore" {
				return nil
			}
			if e := &r.in.outcome.Entries; e.Zeros == 0 {
				e.FirstZero = table.Placed{Cell: fmt.Sprintf("(%d, %d)", u+1, v+1), Line: r.in.Line}
			}
			r.in.outcome.Entries.Zeros++
		}
	}
	r.ends.add(u, v)
	return nil
}

func (r *coordinates) finish(claimed int64) (*graph.Graph, error) {
	if err := r.expect(claimed, r.entries, "entries"); err != nil {
		return nil, err
	}
	return r.build()
}

// readMatrixMarketArray reads a dense matrix. Of one that is not "general", only the lower triangle is stored.
func readMatrixMarketArray(in *input, size []int64, banner string) (*graph.Graph, error) {
	if len(size) != 2 {
		return nil, in.Errorf(`expected "<rows> <columns>"`)
	}
	if size[0] != size[1] {
		return nil, in.notSquare(in.Line, size)
	}
	b, err := newNumbered(in, size[0])
	if err != nil {
		return nil, err
	}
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
				return nil, in.ErrorAt(0, "the matrix ends in column %d of %d: is it cut short?", column+1, b.n)
			}
			for _, part := range words(start(line)) { // two, if it is complex
				if value, ok := table.Entry(part); !ok {
					return nil, in.Errorf("%s is not a number", cells.Excerpt(part))
				} else if value != 0 {
					b.ends.add(row, column)
				}
			}
		}
	}
	_, more := in.nextEntry(nil)
	if more {
		return nil, in.Errorf("the matrix has more values than its size allows")
	}
	return b.build()
}

func writeMatrixMarket(out *output) {
	out.printf("%%%%MatrixMarket matrix coordinate pattern symmetric\n%d %[1]d %d\n", out.g.N(), out.edgeCount())
	out.numberedEdges("")
}
