package anneal

import "encoding/binary"

// classifyPortable returns the masks of the bytes that are 0, 1 and 2, eight bytes at a time.
func classifyPortable(block *[64]uint8) (zero, one, two uint64) {
	const ones, low = 0x0101010101010101, 0x7f7f7f7f7f7f7f7f
	zeroBytes := func(w uint64) uint64 {
		flags := ^(w&low + low | w | low) // the top bit of each byte that is 0
		return flags >> 7 * 0x0102040810204080 >> 56
	}
	for i := 0; i < 64; i += 8 {
		w := binary.LittleEndian.Uint64(block[i:])
		zero |= zeroBytes(w) << i
		one |= zeroBytes(w^ones) << i
		two |= zeroBytes(w^2*ones) << i
	}
	return zero, one, two
}
