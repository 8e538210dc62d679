// Package wholefile writes a file so that it appears whole or not at all, and is
// at no moment open to more people than the file that it replaces.
package wholefile

import (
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
func Write(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && (!old.Mode().IsRegular() || namesDescriptor(path)) {
		return writeDirectly(path, old, write)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	scratch := fmt.Sprintf("%s.%x.tmp", path, rand.Uint32())
	var file *os.File
	if exists {
		file, err = createLike(scratch, path, old)
	} else {
		file, err = os.OpenFile(scratch, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	}
	if err != nil {
		return failure(path, err)
	}
	err = errors.Join(write(file), file.Sync(), file.Close())
	if err == nil {
		err = rename(scratch, path)
	}
	if err != nil {
		os.Remove(scratch)
	}
	return err
}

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
