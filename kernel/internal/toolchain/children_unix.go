//go:build unix

package toolchain

import (
	"os/exec"
	"syscall"
)

// cancelWithChildren gives a command a process group of its own, all of which ends when it is cancelled.
func cancelWithChildren(c *exec.Cmd) {
	c.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	c.Cancel = func() error { return syscall.Kill(-c.Process.Pid, syscall.SIGKILL) }
}
