package errcode

import (
	"errors"
	"io/fs"
	"os"
	"syscall"
)

// The values in Microsoft's errno.h. Go's constants of these names are other numbers.
const enoent, eio, eacces, eisdir, einval = 2, 5, 13, 21, 22

// Of returns the codes of a failure at a path. Go's Errno is here a code of Win32, or one that Go has made up.
func Of(e syscall.Errno, path string) Codes {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		return Codes{Errno: eisdir} // reading one is an "incorrect function" to Windows
	}
	codes := Codes{Errno: eio}
	if e < syscall.APPLICATION_ERROR {
		codes.Win32 = int(e)
	}
	switch {
	case errors.Is(e, fs.ErrNotExist):
		codes.Errno = enoent
	case errors.Is(e, fs.ErrPermission):
		codes.Errno = eacces
	case e == syscall.EINVAL:
		codes.Errno = einval
	}
	return codes
}
