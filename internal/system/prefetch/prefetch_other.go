//go:build !amd64

package prefetch

import "unsafe"

func items(unsafe.Pointer, uintptr, []int32) {}

func rows([]int64, *int32, []int32) {}
