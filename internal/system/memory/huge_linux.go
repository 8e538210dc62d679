package memory

import (
	"syscall"
	"unsafe"
)

// Make is make for a large array that will be read at random. It asks for huge
// pages, without which such reads mostly wait for address translation.
func Make[T any](length, capacity int) []T {
	const hugePage = 2 << 20
	var item T
	itemSize := int(unsafe.Sizeof(item))
	if capacity*itemSize < hugePage/2 {
		return make([]T, length, capacity)
	}
	// Only whole huge pages count, so the array starts at the first one of a longer block.
	size := (capacity*itemSize + hugePage - 1) / hugePage * hugePage
	block := make([]T, (size+hugePage)/itemSize+2)
	start := unsafe.Pointer(unsafe.SliceData(block))
	skip := int(-uintptr(start) % hugePage)
	// Only a hint: where it is refused, the array works as it is.
	_ = syscall.Madvise(unsafe.Slice((*byte)(start), skip+size)[skip:], syscall.MADV_HUGEPAGE)
	return block[(skip+itemSize-1)/itemSize:][:length:capacity]
}
