//go:build !unix

package toolchain

import "os/exec"

// cancelWithChildren has nothing to do: the kernel refuses to be installed on these systems.
func cancelWithChildren(*exec.Cmd) {}
