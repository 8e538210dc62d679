package errcode

import (
	"errors"
	"io/fs"
	"syscall"
)

// The values in Microsoft's errno.h. Go's constants of these names are other numbers.
const enoent, eio, eacces, eisdir, einval = 2, 5, 13, 21, 22

// Of returns the codes of a failure. Go's Errno is here a code of Win32, or one that Go has made up.
func Of(e syscall.Errno) Codes {
	codes := Codes{Errno: eio}
	if e < syscall.APPLICATION_ERROR {
		codes.Win32 = int(e)
	}
	switch {
	case errors.Is(e, fs.ErrNotExist):
		codes.Errno = enoent
	case errors.Is(e, fs.ErrPermission):
		codes.Errno = eacces
	case e == syscall.EISDIR:
		codes.Errno = eisdir
	case e == syscall.EINVAL:
		codes.Errno = einval
	}
	return codes
}
