package format

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
)

// replace writes a file beside path and renames it. A device, a pipe or an open
// descriptor such as /dev/stdout is written directly.
func replace(path string, write func(io.Writer) error) error {
	old, err := os.Stat(path)
	exists := err == nil
	if exists && (!old.Mode().IsRegular() || namesDescriptor(path)) {
		return writeDirectly(path, old, write)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	// Nobody may open the new file before it has the mode of the old one.
	mode := fs.FileMode(0o666)
	if exists {
		mode = 0o600
	}
	scratch := fmt.Sprintf("%s.%x.tmp", path, rand.Uint32())
	file, err := os.OpenFile(scratch, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return &fs.PathError{Op: "write", Path: path, Err: errors.Unwrap(err)}
	}
	if exists {
		err = file.Chmod(old.Mode().Perm())
	}
	if err = errors.Join(err, write(file), file.Sync(), file.Close()); err == nil {
		err = os.Rename(scratch, path)
	}
	if err != nil {
		os.Remove(scratch)
	}
	return err
}

// namesDescriptor reports whether a path leads to a file by way of a descriptor that is open on it.
func namesDescriptor(path string) bool {
	const mostLinks = 16
	for range mostLinks {
		folder, _ := filepath.EvalSymlinks(filepath.Dir(path))
		if folder == "/dev/fd" || strings.HasPrefix(folder, "/proc/") && filepath.Base(folder) == "fd" {
			return true
		}
		target, err := os.Readlink(path)
		if err != nil {
			break
		}
		if path = target; !filepath.IsAbs(target) {
			path = filepath.Join(folder, target)
		}
	}
	return false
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
		return &fs.PathError{Op: "write", Path: path, Err: errors.Unwrap(err)}
	}
	return errors.Join(write(file), file.Close())
}
