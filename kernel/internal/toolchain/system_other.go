//go:build !unix

package toolchain

import (
	"errors"
	"os/exec"
	"unsafe"
)

// The Go kernel builds on these systems only to say that it does not run there.

func cancelWithChildren(*exec.Cmd) {}

func makeWritable(unsafe.Pointer) error { return errors.ErrUnsupported }
