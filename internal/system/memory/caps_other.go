//go:build !linux

package memory

// Only Linux enforces caps on a process's addresses.

func startThreads()           {}
func isCapped() bool          { return false }
func roomUnderCaps(heap) room { return roomOfPages(unlimited) }
