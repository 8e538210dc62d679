package memory

import (
	"unsafe"

	"golang.org/x/sys/windows"
)

var globalMemoryStatus = windows.NewLazySystemDLL("kernel32.dll").NewProc("GlobalMemoryStatusEx")

// memoryStatus is MEMORYSTATUSEX.
type memoryStatus struct {
	length            uint32
	_                 uint32 // the load
	_                 uint64 // all physical memory
	availablePhysical uint64
	_                 uint64 // the limit on committed memory
	availableToCommit uint64
	_                 [3]uint64 // addresses
}

// freePages returns the physical memory that is free or only caches files, or what the
// process may still commit if that is less: Windows refuses an allocation beyond it.
func freePages(h heap) int64 {
	status := memoryStatus{length: uint32(unsafe.Sizeof(memoryStatus{}))}
	if ok, _, _ := globalMemoryStatus.Call(uintptr(unsafe.Pointer(&status))); ok == 0 {
		return unlimited
	}
	return h.free + min(max(int64(status.availablePhysical), alwaysAllowed), int64(status.availableToCommit)-cushion)
}
