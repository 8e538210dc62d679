//go:build !linux

package toolchain

// Only Linux's plugins are mended: see itabs_linux.go.

const writableReferences = ""

func shareMethodTables(string, string, *func()) error { return nil }
