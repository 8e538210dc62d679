package toolchain

import (
	"encoding/binary"
	"slices"
	"testing"
)

func TestEachWayOfBindingIsFollowed(t *testing.T) {
	back := binary.AppendUvarint([]byte{bindSkip}, 1<<64-0x60)
	program := slices.Concat(
		[]byte{bindSetSpecialLibrary | 14, bindSetType | 1, bindSetSymbol, '_', 'a', 0, bindSetSegment | 1, 0x80, 0x01},
		[]byte{bindOne, bindOneAndSkip, 16, bindOneAndSkipPointers | 1, bindMany, 2, 8},
		back, []byte{bindSetLargeLibrary, 0x81, 0x01, bindSetSymbol, '_', 'b', 0, bindSetAddend, 0x78, bindOne, bindDone, bindOne},
	)
	want := []binding{{0x4080, "_a", false}, {0x4088, "_a", false}, {0x40A0, "_a", false}, {0x40B0, "_a", false},
		{0x40C0, "_a", false}, {0x4070, "_b", true}}
	if got, err := readBindings(program, []uint64{0, 0x4000}); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %v (%v), want %v", got, err, want)
	}
	for _, broken := range [][]byte{{bindSetSegment | 2, 0}, {bindSetSymbol, '_'}, {bindSkip, 0x80}, {0xD0}} {
		if _, err := readBindings(broken, []uint64{0, 0x4000}); err == nil {
			t.Errorf("%x was read", broken)
		}
	}
}
