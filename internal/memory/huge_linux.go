package memory

import (
	"syscall"
	"unsafe"
)

// Make is make for a large array that will be read at random. It asks for huge
// pages, without which such reads mostly wait for address translation.
func Make[T any](length, capacity int) []T {
	const hugePage = 2 << 20
	list := make([]T, length, capacity)
	if size := capacity * int(unsafe.Sizeof(list[0])); size >= 2*hugePage {
		start := unsafe.Pointer(unsafe.SliceData(list))
		skip := int(-uintptr(start) % hugePage)
		// Only a hint: where it is refused, the array works as it is.
		_ = syscall.Madvise(unsafe.Slice((*byte)(start), size)[skip:], syscall.MADV_HUGEPAGE)
	}
	return list
}
