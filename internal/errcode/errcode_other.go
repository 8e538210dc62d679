//go:build !windows

package errcode

import "syscall"

// Of returns the codes of a failure.
func Of(e syscall.Errno) Codes { return Codes{Errno: int(e)} }
