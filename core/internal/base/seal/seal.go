// Package seal records what was found when a caller's arrays were checked, so that a solve need not check them again.
//
// The check costs some nanoseconds an entry, and a checksum a tenth of that. Arrays whose checksum is unchanged are
// taken to be unchanged.
package seal

import (
	"hash/crc32"
	"slices"
	"unsafe"

	"mincover/core/internal/base/work"
)

// Seal is embedded in a graph. It has no exported field or method, so it adds nothing to that type's public interface.
type Seal struct {
	sum      uint32
	unsorted bool
}

// New returns the seal of arrays with the given checksum.
func New(sum uint32, unsorted bool) Seal { return Seal{sum, unsorted} }

// Sealed is a type that embeds a Seal.
type Sealed interface{ seal() *Seal }

func (s *Seal) seal() *Seal { return s }

// Read returns the checksum, and whether some row was out of order.
func Read(s Sealed) (sum uint32, unsorted bool) { return s.seal().sum, s.seal().unsorted }

// Sum returns a checksum of arrays of both widths. It means nothing if m stops.
func Sum(narrow [2][]int32, wide [2][]int64, m *work.Meter) (sum uint32) {
	for i := range narrow {
		sum = add(add(sum, narrow[i], m), wide[i], m)
	}
	return sum
}

func add[I int32 | int64](sum uint32, array []I, m *work.Meter) uint32 {
	const entriesPerLook = 1 << 20 // between two looks at the meter
	for piece := range slices.Chunk(array, entriesPerLook) {
		if m.Stopped() {
			break
		}
		sum = crc32.Update(sum, crc32.IEEETable, unsafe.Slice((*byte)(unsafe.Pointer(&piece[0])), len(piece)*int(unsafe.Sizeof(piece[0]))))
	}
	return sum
}
