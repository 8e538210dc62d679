//go:build unix

package toolchain

import (
	"os"
	"os/exec"
	"syscall"
	"unsafe"
)

// cancelWithChildren gives a command a process group of its own, all of which ends when it is cancelled.
func cancelWithChildren(c *exec.Cmd) {
	c.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	c.Cancel = func() error { return syscall.Kill(-c.Process.Pid, syscall.SIGKILL) }
}

// makeWritable lets a page of a plugin's data be changed. The loader protects some once it has filled them in.
func makeWritable(at unsafe.Pointer) error {
	size := os.Getpagesize()
	page := unsafe.Add(at, -int(uintptr(at)%uintptr(size)))
	return os.NewSyscallError("mprotect", syscall.Mprotect(unsafe.Slice((*byte)(page), size), syscall.PROT_READ|syscall.PROT_WRITE))
}
