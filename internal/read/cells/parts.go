package cells

import (
	"bufio"
	"bytes"
	"context"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// Parts reads the files of a folder as one text, as Spark, Hadoop and Dask write a table.
type Parts struct {
	ctx    context.Context
	Paths  []string
	starts []int // the number of lines before each part that has been opened
	lines  int

	text     io.Reader // of the current part
	close    func()
	lastByte byte
}

// OpenParts returns nil unless a folder has files that are named as parts, or alike but for their numbers.
func OpenParts(ctx context.Context, folder string) *Parts {
	p, kinds := &Parts{ctx: ctx, lastByte: '\n', text: strings.NewReader(""), close: func() {}}, map[string]bool{}
	err := fs.WalkDir(os.DirFS(folder), ".", func(path string, entry fs.DirEntry, err error) error {
		switch {
		case err != nil || path == ".":
			return err
		case strings.IndexAny(entry.Name(), "._") == 0 && entry.IsDir(): // such as _temporary
			return fs.SkipDir
		case strings.IndexAny(entry.Name(), "._") != 0 && !entry.IsDir():
			memory.Push(&p.Paths, filepath.Join(folder, path))
			kind, _, _ := strings.Cut(entry.Name(), "part-")
			kinds[strings.Join(strings.FieldsFunc(kind, unicode.IsDigit), "")] = true
		}
		return nil
	})
	if err != nil || len(kinds) != 1 {
		return nil
	}
	return p
}

func (p *Parts) open(path string) error {
	p.Close()
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	p.close = func() { file.Close() }
	in, err := Open(p.ctx, file, new(table.Request), &table.Reading{File: path})
	if err == nil {
		in.Decode()
		p.text, p.close = in.Raw, func() { in.Close(); file.Close() }
	}
	return err
}

// Close releases the current part.
func (p *Parts) Close() {
	p.close()
	p.text, p.close = strings.NewReader(""), func() {}
}

// HaveHeaders reports whether the first two parts that have a line begin with the same one.
func (p *Parts) HaveHeaders() bool {
	defer p.Close()
	var firsts []string
	for i := 0; i < len(p.Paths) && len(firsts) < 2 && p.open(p.Paths[i]) == nil; i++ {
		if line, _ := bufio.NewReaderSize(p.text, sampleSize).ReadSlice('\n'); len(line) > 0 {
			firsts = memory.Append(firsts, strings.TrimSpace(string(line)))
		}
	}
	return len(firsts) == 2 && firsts[0] == firsts[1] && !strings.ContainsAny(firsts[0][:min(len(firsts[0]), 1)], "0123456789#%{[")
}

func (p *Parts) Read(buffer []byte) (n int, err error) {
	for n, err = p.text.Read(buffer); n == 0 && err == io.EOF; n, err = p.text.Read(buffer) {
		if p.lastByte != '\n' {
			p.text = strings.NewReader("\n")
		} else if len(p.starts) == len(p.Paths) {
			return 0, io.EOF
		} else if err := p.open(p.Paths[len(p.starts)]); err != nil {
			return 0, err
		} else {
			memory.Push(&p.starts, p.lines)
		}
	}
	if n > 0 {
		p.lines, p.lastByte, err = p.lines+bytes.Count(buffer[:n], []byte{'\n'}), buffer[n-1], nil // an error will come again
	}
	return n, err
}

// Place gives a doubt about a line of the whole text its part, and its line in that.
func (p *Parts) Place(d *table.Doubt) {
	for i := len(p.starts) - 1; i >= 0; i-- {
		if d.Line > p.starts[i] {
			d.File, d.Line = p.Paths[i], d.Line-p.starts[i]
			return
		}
	}
}
