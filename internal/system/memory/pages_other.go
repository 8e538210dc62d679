//go:build !linux && !darwin && !windows

package memory

// freePages knows no limit on other systems, where only GOMEMLIMIT counts.
func freePages(heap) int64 { return unlimited }
