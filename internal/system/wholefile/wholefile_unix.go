//go:build !windows

package wholefile

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
)

// createLike makes a new file with the mode of an old one. Nobody else can open it before it has that mode.
func createLike(path, _ string, old fs.FileInfo) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return nil, err
	}
	if err := file.Chmod(old.Mode().Perm()); err != nil {
		file.Close()
		os.Remove(path)
		return nil, err
	}
	return file, nil
}

func rename(scratch, path string) error { return failure(path, os.Rename(scratch, path)) }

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
		path = target
		if !filepath.IsAbs(target) {
			path = filepath.Join(folder, target)
		}
	}
	return false
}
