//go:build !windows

package wholefile

import (
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// createLike makes a new file with the rights of an old one. Nobody else can open it before it has them.
func createLike(path, oldPath string, old fs.FileInfo) (*os.File, error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o600)
	if err != nil {
		return nil, err
	}
	if err := takeRights(file, oldPath, old); err != nil {
		file.Close()
		os.Remove(path)
		return nil, err
	}
	return file, nil
}

// takeRights gives a file the group, the access list, the mode and the owner of an old one.
// Where the writer may not set one of them, it narrows the mode so that nobody else gains a right.
func takeRights(file *os.File, oldPath string, old fs.FileInfo) error {
	was, mode := old.Sys().(*syscall.Stat_t), old.Mode().Perm()
	_ = file.Chown(-1, int(was.Gid)) // some file systems ignore this, so only the outcome counts
	info, err := file.Stat()
	if err != nil {
		return err
	}
	sameGroup := info.Sys().(*syscall.Stat_t).Gid == was.Gid
	if !takeAccessList(file, oldPath, sameGroup) {
		mode &= 0o700 // the old list may have shut out anybody
	} else if !sameGroup {
		// Members of the old group now count as others, and some others as members.
		shared := mode & (mode >> 3) & 0o7
		mode = mode&0o700 | shared<<3 | shared
	}
	if err := file.Chmod(mode); err != nil {
		return err
	}
	_ = file.Chown(int(was.Uid), -1) // only root may; any other writer becomes the owner
	return nil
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
