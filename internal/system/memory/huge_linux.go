package memory

import (
	"syscall"
	"unsafe"
)

// Scattered is make([]T, length, capacity) for a large array that will be read at random. It asks for huge pages,
// without which such reads mostly wait for address translation, unless the addresses that this wastes are scarce.
func Scattered[T any](length, capacity int) []T {
	const hugePage = 2 << 20
	var item T
	itemSize := int(unsafe.Sizeof(item))
	const ample = 1024 * MiB
	if bytesOf[T](capacity) < hugePage/2 || isCapped() && Available() < ample {
		return Make[T](capacity)[:length]
	}
	// Only whole huge pages count, so the array starts at the first one of a longer block.
	size := (capacity*itemSize + hugePage - 1) / hugePage * hugePage
	block := Make[T]((size+hugePage)/itemSize + 2)
	start := unsafe.Pointer(unsafe.SliceData(block))
	skip := int(-uintptr(start) % hugePage)
	// Only a hint: where it is refused, the array works as it is.
	_ = syscall.Madvise(unsafe.Slice((*byte)(start), skip+size)[skip:], syscall.MADV_HUGEPAGE)
	return block[(skip+itemSize-1)/itemSize:][:length:capacity]
}
