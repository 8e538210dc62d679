package prefetch

import "unsafe"

//go:noescape
func items(array unsafe.Pointer, size uintptr, indices []int32)

//go:noescape
func rows(off []int64, adj *int32, vertices []int32)
