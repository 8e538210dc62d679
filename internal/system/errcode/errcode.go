// Package errcode gives the numbers by which programs in C and Python know a failure of the system.
package errcode

// Codes are the numbers of one failure.
type Codes struct {
	Errno int // as in C's errno.h
	Win32 int // as from GetLastError, or 0 if there is none
}
