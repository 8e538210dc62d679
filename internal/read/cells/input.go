// Package cells turns the bytes of a file into rows of cells. It is the first of the three
// steps of reading, and the same for every text table, whatever that is read for.
//
// An Input takes off compression and archives, decodes the text and cuts it into lines. A Table
// then works out the separator, the comments, any title and the header from the first lines,
// and splits each row. Every choice goes into a table.Reading, as the option that would make it.
package cells

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"strings"

	"github.com/mikelolasagasti/xz"

	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// maxLine is the longest line, in bytes: room for a vertex of 25 million neighbours.
const maxLine = 1 << 28

// Input is an open file, read line by line. Any of LF, CRLF and CR ends a line.
type Input struct {
	Ctx     context.Context
	Request *table.Request
	Reading *table.Reading

	Hint     string // the name that may tell the format: the file's, or that of an archive's member
	Document string // "excel" or "numpy", if the file is a zip of that kind
	HasNodes bool   // the file is an archive of edges and nodes
	Packed   bool   // the content is not that of the file itself
	Head     []byte // the first bytes of the content; valid until it is read
	Raw      io.Reader

	Line         int   // the number of the line last returned
	Err          error // the fault that ended the stream
	SampledWhole bool  // the sample is all that is left of the file

	charset charset
	buffer  []byte // buffer[start:] is unread, and has LF for every line end
	start   int
	afterCR bool // the last byte read was a CR
	ended   bool
}

// Errorf returns a fault on the current line.
func (in *Input) Errorf(format string, args ...any) *table.Doubt {
	return table.Refusal(format, args...).At(in.Line)
}

// Excerpt quotes the start of a text for a message.
func Excerpt[T string | []byte](s T) string {
	const longest = 60
	if len(s) > longest {
		return fmt.Sprintf("%q...", s[:longest])
	}
	return fmt.Sprintf("%q", s)
}

// StreamError says what an error of the underlying reader means for the file.
func (in *Input) StreamError(err error) error {
	var system *fs.PathError
	var ours *table.Doubt
	switch {
	case err == nil, errors.As(err, &ours), errors.As(err, &system):
		return err
	case errors.Is(err, xz.ErrMemlimit):
		return table.Refusal("cannot unpack it: its xz header asks for a dictionary of more than %d MiB", xzDictionaryLimit()/memory.MiB)
	case errors.Is(err, io.ErrUnexpectedEOF), errors.Is(err, xz.ErrBuf), err == io.EOF:
		return table.Refusal("the file is cut short")
	}
	return table.Refusal("cannot unpack it: its compressed data are damaged, or need more memory than is allowed")
}

// Next returns the next line without its end. It is valid until the next call.
func (in *Input) Next() (line []byte, ok bool) {
	for searched := 0; ; in.fill() {
		rest := in.buffer[in.start:]
		if i := bytes.IndexByte(rest[searched:], '\n'); i >= 0 {
			in.Pass(searched+i+1, 1)
			return rest[:searched+i], true
		}
		if in.ended {
			if len(rest) == 0 || in.Err != nil {
				return nil, false
			}
			in.Pass(len(rest), 1)
			return rest, true
		}
		searched = len(rest)
	}
}

// Block returns the next whole lines, each with its end, in about the given number of bytes.
// They are for a Grid. They stay unread until Pass, and valid until the next Block or Next.
func (in *Input) Block(size int) []byte {
	const blocksInBuffer = 6 // so that what is read ahead seldom has to be moved
	if !in.ended && cap(in.buffer)-in.start < blocksInBuffer/2*size {
		unread := in.buffer[in.start:]
		in.buffer, in.start = memory.Extend(memory.Grow(in.buffer[:0], blocksInBuffer*size), unread...), 0
	}
	if missing := size/2 - (len(in.buffer) - in.start); missing > 0 {
		in.ReadAhead(missing)
	}
	text := in.buffer[in.start:min(in.start+size, len(in.buffer))]
	if !in.ended { // a Grid reads past its end, where ReadAhead must not write
		text = text[:max(len(text)-overread, 0)]
	}
	return text[:bytes.LastIndexByte(text, '\n')+1]
}

// Pass moves past some lines of a block.
func (in *Input) Pass(length, lines int) { in.start, in.Line = in.start+length, in.Line+lines }

// ahead takes back the line that Next has just returned, and returns the text from its start on:
// at least the given number of bytes past its end, if the file has them.
func (in *Input) ahead(line []byte, past int) []byte {
	in.start -= len(line)
	if in.start > 0 && in.buffer[in.start+len(line)-1] == '\n' {
		in.start--
	}
	in.Line--
	for !in.ended && len(in.buffer)-in.start <= len(line)+past {
		in.fill()
	}
	return in.buffer[in.start:]
}

// consume passes over that many bytes of whole lines, and the end of the last.
func (in *Input) consume(length int) {
	in.Pass(min(length+1, len(in.buffer)-in.start), 1+bytes.Count(in.buffer[in.start:][:length], []byte{'\n'}))
}

// fill reads at least sampleSize more bytes, if there are any.
func (in *Input) fill() {
	if in.start > 0 {
		in.buffer, in.start = memory.Extend(in.buffer[:0], in.buffer[in.start:]...), 0
	}
	old := len(in.buffer)
	in.Err = in.Ctx.Err()
	if old > maxLine {
		in.Err = table.Refusal("the line is longer than the limit of %d MiB", maxLine/memory.MiB).At(in.Line + 1)
	}
	if in.ended = in.Err != nil; in.ended {
		return
	}
	if cap(in.buffer)-old < sampleSize+overread {
		in.buffer = memory.Grow(in.buffer, old+2*sampleSize)
		expectCopies(2 * old)
	}
	in.ReadAhead(max(sampleSize, min(old, cap(in.buffer)-overread-old)))
}

// expectCopies asks for the memory that the readers take for some text, as they make strings of it, trim and unquote it.
func expectCopies(length int) {
	const copies = 4
	memory.Expect(copies * int64(length))
}

// ReadAhead reads that many more bytes, if the file has them and the buffer has room. It moves
// nothing, so other threads may be at work on a Block.
func (in *Input) ReadAhead(count int) {
	old := len(in.buffer)
	if err := in.Ctx.Err(); err != nil && !in.ended {
		in.ended, in.Err = true, err
	}
	for end := min(old+count, cap(in.buffer)-overread); len(in.buffer) < end && !in.ended; {
		n, err := in.Raw.Read(in.buffer[len(in.buffer):end])
		in.buffer = in.buffer[:len(in.buffer)+n]
		in.ended = err != nil
		if in.ended && err != io.EOF {
			in.Err = in.StreamError(err)
		}
	}
	if in.afterCR || bytes.IndexByte(in.buffer[old:], '\r') >= 0 {
		in.unifyLineEnds(old)
	}
	if i := bytes.IndexByte(in.buffer[old:], 0); i >= 0 {
		line := in.Line + 1 + bytes.Count(in.buffer[in.start:old+i], []byte{'\n'})
		in.buffer, in.ended = in.buffer[:old], true
		in.Err = table.Refusal("a NUL byte: this is no text file").At(line)
	}
}

func (in *Input) unifyLineEnds(from int) {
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

// Sample returns the next lines, without consuming them.
func (in *Input) Sample() []string {
	for !in.ended && len(in.buffer)-in.start < longSample && bytes.Count(in.buffer[in.start:], []byte{'\n'}) < fewestLines {
		in.fill()
	}
	expectCopies(2 * (len(in.buffer) - in.start)) // twice, since the sample is split in several ways
	lines := strings.SplitN(string(in.buffer[in.start:]), "\n", sampleLines+1)
	in.SampledWhole = in.ended && (len(lines) <= sampleLines || lines[sampleLines] == "")
	if len(lines) > 1 && (!in.ended || lines[len(lines)-1] == "") {
		lines = lines[:len(lines)-1]
	}
	return lines[:min(len(lines), sampleLines)]
}
