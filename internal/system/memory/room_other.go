//go:build !linux && !darwin && !windows

package memory

import "math"

// systemRoom knows no limit on other systems, where only GOMEMLIMIT counts.
func systemRoom(heap) int64 { return math.MaxInt64 }
