package format

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"slices"
	"strings"

	"github.com/mikelolasagasti/xz"

	"mincover/internal/memory"
)

// maxLine is the longest line, in bytes: room for a vertex of 25 million neighbours.
const maxLine = 1 << 28

// input is an open file, read line by line. Any of LF, CRLF and CR ends a line.
type input struct {
	ctx     context.Context
	name    string // for errors
	hint    string // the name that may tell the format: that of an archive's member
	format  string
	opt     Options
	closers []func()
	reopens bool // the content is that of a plain file, which another reader can open again

	sampledWhole bool // the sample is all of the file

	r       io.Reader
	buffer  []byte // buffer[start:] is unread, and has LF for every line end
	start   int
	afterCR bool // the last byte read was a CR
	ended   bool
	err     error // the fault that ended the stream
	line    int   // the number of the line last returned
}

func (in *input) close() {
	for _, release := range in.closers {
		release()
	}
	in.closers = nil
}

// errorf reports a fault on the current line.
func (in *input) errorf(format string, args ...any) error {
	return in.errorAt(in.line, format, args...)
}

func (in *input) errorAt(line int, format string, args ...any) error {
	return &Error{in.name, line, fmt.Sprintf(format, args...)}
}

// streamError says what an error of the underlying reader means for the file.
func (in *input) streamError(err error) error {
	var system *fs.PathError
	var room *memory.Error
	switch {
	case errors.As(err, &system), errors.As(err, &room):
		return err
	case errors.Is(err, xz.ErrMemlimit):
		return in.errorAt(0, "cannot unpack it: its xz header asks for a dictionary of more than %d MiB", xzDictionaryLimit()>>20)
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, xz.ErrBuf), err == io.EOF:
		return in.errorAt(0, "the file is cut short")
	}
	return in.errorAt(0, "cannot unpack it: %v", err)
}

// next returns the next line without its end. It is valid until the next call.
func (in *input) next() (line []byte, ok bool) {
	for searched := 0; ; in.fill() {
		rest := in.buffer[in.start:]
		if i := bytes.IndexByte(rest[searched:], '\n'); i >= 0 {
			in.start += searched + i + 1
			in.line++
			return rest[:searched+i], true
		}
		if in.ended {
			if len(rest) == 0 || in.err != nil {
				return nil, false
			}
			in.start = len(in.buffer)
			in.line++
			return rest, true
		}
		searched = len(rest)
	}
}

// nextEntry returns the next line that is neither blank nor a comment. It shows the comments to visit.
func (in *input) nextEntry(visit func(comment []byte)) ([]byte, bool) {
	for line, ok := in.next(); ok; line, ok = in.next() {
		switch first, _ := word(line); {
		case len(first) == 0:
		case first[0] != '%' && first[0] != '#':
			return line, true
		case visit != nil:
			visit(line)
		}
	}
	return nil, false
}

// fill reads at least sampleSize more bytes, if there are any.
func (in *input) fill() {
	if in.start > 0 {
		in.buffer, in.start = append(in.buffer[:0], in.buffer[in.start:]...), 0
	}
	old := len(in.buffer)
	if in.err = in.ctx.Err(); old > maxLine {
		in.err = in.errorAt(in.line+1, "the line is longer than the limit of %d MiB", maxLine>>20)
	} else if in.err == nil && cap(in.buffer)-old < sampleSize {
		in.err = memory.Check("reading a line", 3*int64(old))
	}
	if in.ended = in.err != nil; in.ended {
		return
	}
	if cap(in.buffer)-old < sampleSize {
		in.buffer = slices.Grow(in.buffer, old+2*sampleSize)
	}
	for len(in.buffer) < old+sampleSize && !in.ended {
		n, err := in.r.Read(in.buffer[len(in.buffer):cap(in.buffer)])
		in.buffer = in.buffer[:len(in.buffer)+n]
		if in.ended = err != nil; in.ended && err != io.EOF {
			in.err = in.streamError(err)
		}
	}
	if in.afterCR || bytes.IndexByte(in.buffer[old:], '\r') >= 0 {
		in.unifyLineEnds(old)
	}
	if i := bytes.IndexByte(in.buffer[old:], 0); i >= 0 {
		line := in.line + 1 + bytes.Count(in.buffer[:old+i], []byte{'\n'})
		in.buffer, in.ended, in.err = nil, true, in.errorAt(line, "a NUL byte: this is no text file")
	}
}

func (in *input) unifyLineEnds(from int) {
	end := from
	for _, c := range in.buffer[from:] {
		skip := c == '\n' && in.afterCR
		if in.afterCR = c == '\r'; in.afterCR {
			c = '\n'
		}
		if !skip {
			in.buffer[end] = c
			end++
		}
	}
	in.buffer = in.buffer[:end]
}

// The sample has up to sampleLines lines. Long ones are read until there are fewestLines, or longSample bytes.
const sampleLines, fewestLines, longSample = 1000, 12, 1 << 21

// sample returns the first lines, without consuming them. Call it before next.
func (in *input) sample() []string {
	for !in.ended && len(in.buffer) < longSample && bytes.Count(in.buffer, []byte{'\n'}) < fewestLines {
		in.fill()
	}
	lines := strings.SplitN(string(in.buffer), "\n", sampleLines+1)
	in.sampledWhole = in.ended && (len(lines) <= sampleLines || lines[sampleLines] == "")
	if len(lines) > 1 && (!in.ended || lines[len(lines)-1] == "") {
		lines = lines[:len(lines)-1]
	}
	return lines[:min(len(lines), sampleLines)]
}

// start returns as much of a line as any header or comment needs.
func start(line []byte) string { return string(line[:min(len(line), 1024)]) }

// separator holds the bytes that part the words of the formats that have no text columns.
var separator = [256]bool{' ': true, '\t': true, ',': true, ';': true, '\v': true, '\f': true, 0x1a: true}

// word returns the first word of s, empty if there is none, and what follows it.
func word(s []byte) (first, rest []byte) {
	i := 0
	for i < len(s) && separator[s[i]] {
		i++
	}
	j := i
	for j < len(s) && !separator[s[j]] {
		j++
	}
	return s[i:j], s[j:]
}

func words(s string) []string {
	return strings.FieldsFunc(s, func(c rune) bool { return c < 256 && separator[c] })
}

// natural parses a number of up to 18 digits.
func natural[T string | []byte](s T) (n int64, ok bool) {
	for i := range len(s) {
		digit := s[i] - '0'
		if digit > 9 {
			return 0, false
		}
		n = n*10 + int64(digit)
	}
	return n, len(s) > 0 && len(s) <= 18
}

// naturals parses all the words, or returns nil.
func naturals(words []string) []int64 {
	numbers := make([]int64, len(words))
	for i, w := range words {
		var ok bool
		if numbers[i], ok = natural(w); !ok {
			return nil
		}
	}
	return numbers
}

// excerpt quotes the start of a text for an error.
func excerpt[T string | []byte](s T) string {
	if len(s) > 60 {
		return fmt.Sprintf("%q...", s[:60])
	}
	return fmt.Sprintf("%q", s)
}
