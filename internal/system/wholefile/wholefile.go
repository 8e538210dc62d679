// Package wholefile writes a file so that it appears whole or not at all, and is
// at no moment open to more people than the file that it replaces.
package wholefile

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Write writes a file beside path and renames it. A device, a pipe or an open
// descriptor such as /dev/stdout is written directly.
func Write(path string, write func(io.Writer) error) error { return WriteAll(File{path, write}) }

// File is a path, and what writes its content.
type File struct {
	Path  string
	Write func(io.Writer) error
}

// WriteAll is Write for files that belong together. It renames none until it has written all.
func WriteAll(files ...File) error {
	var drafts []draft
	defer func() { // also after a panic
		for _, d := range drafts {
			d.file.Close()
			os.Remove(d.file.Name())
		}
	}()
	for _, f := range files {
		old, err := os.Stat(f.Path)
		if err == nil && (!old.Mode().IsRegular() || namesDescriptor(f.Path)) {
			if err := writeDirectly(f.Path, old, f.Write); err != nil {
				return err
			}
			continue
		}
		d, err := newDraft(f.Path, old)
		if err != nil {
			return err
		}
		drafts = append(drafts, d)
		if err := cmp.Or(f.Write(d), d.finish()); err != nil {
			return err
		}
	}
	for len(drafts) > 0 {
		if err := rename(drafts[0].file.Name(), drafts[0].path); err != nil {
			return err
		}
		drafts = drafts[1:]
	}
	return nil
}

// draft is the scratch file that is to become path.
type draft struct {
	file *os.File
	path string
}

// newDraft makes the draft of a file. old describes the one that is there, or is nil.
func newDraft(path string, old fs.FileInfo) (d draft, err error) {
	d.path = path
	if target, err := filepath.EvalSymlinks(path); err == nil {
		d.path = target
	}
	scratch := fmt.Sprintf("%s.%x.tmp", d.path, rand.Uint32())
	if old != nil {
		d.file, err = createLike(scratch, d.path, old)
	} else {
		d.file, err = os.OpenFile(scratch, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	}
	return d, failure(d.path, err)
}

func (d draft) Write(data []byte) (int, error) {
	n, err := d.file.Write(data)
	return n, failure(d.path, err)
}

func (d draft) finish() error { return failure(d.path, cmp.Or(d.file.Sync(), d.file.Close())) }

func writeDirectly(path string, info fs.FileInfo, write func(io.Writer) error) error {
	// Opening a redirected stream again would lose its place in the file.
	for _, stream := range []*os.File{os.Stdout, os.Stderr} {
		if open, err := stream.Stat(); err == nil && info.Mode().IsRegular() && os.SameFile(open, info) {
			return write(stream)
		}
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return failure(path, err)
	}
	return errors.Join(write(file), file.Close())
}

// failure names the path that the caller knows, in place of the scratch file.
func failure(path string, err error) error {
	if err == nil {
		return nil
	}
	if cause := errors.Unwrap(err); cause != nil {
		err = cause
	}
	return &fs.PathError{Op: "write", Path: path, Err: err}
}
