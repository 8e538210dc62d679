//go:build !windows

package errcode

import "syscall"

// Of returns the codes of a failure at a path.
func Of(e syscall.Errno, _ string) Codes { return Codes{Errno: int(e)} }
