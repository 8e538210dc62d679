// Package names numbers texts in the order in which they first appear.
//
// Reading a large table of named edges is mostly this. Go's map misses the cache two or three
// times for a lookup. Here a short name lies in its slot, which makes that once, and the lookups
// of a batch wait for their memory together.
package names

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"math/rand/v2"
	"unsafe"

	"mincover/internal/system/memory"
	"mincover/internal/system/prefetch"
)

// Index holds the names. Any number of threads may look them up while none adds one.
type Index struct {
	slots []slot // at most half full, and searched forwards from a name's hash
	text  []byte // all the names, one after the other
	ends  []int  // of each in text, after a first 0
	seed  maphash.Seed
	salt  [2]uint64
}

// slot has a short name itself, with its length in the last byte of tail. For a longer
// one, tail has the bit isLong and a hash, and head has its start in text and its length.
type slot struct {
	head   uint64
	tail   uint32
	number uint32 // from 1; 0 if the slot is free
}

const (
	longestShort = 11
	isLong       = 1 << 31
	line         = 4  // slots in a line of the cache
	lengthBits   = 29 // a line of a file is shorter
	firstSlots   = 16

	headBytes   = 8
	lengthShift = 24 // of a short name's length in tail
	// A hash is multiplied by 2^64 over the golden ratio, and the best mixed bits are shifted down.
	golden, mixedShift = 0x9e3779b97f4a7c15, 30
)

// New returns an empty index.
func New() *Index {
	return &Index{slots: memory.Make[slot](firstSlots), ends: []int{0}, seed: maphash.MakeSeed(), salt: [2]uint64{rand.Uint64(), rand.Uint64()}}
}

// Len returns the number of names.
func (x *Index) Len() int { return len(x.ends) - 1 }

// Name returns the name with a number. Its bytes never change.
func (x *Index) Name(number int) string {
	name := x.text[x.ends[number]:x.ends[number+1]]
	return unsafe.String(unsafe.SliceData(name), len(name))
}

// All returns the names by number.
func (x *Index) All() []string {
	all := memory.Make[string](x.Len())
	for i := range all {
		all[i] = x.Name(i)
	}
	return all
}

func (x *Index) key(name []byte) slot {
	if len(name) > longestShort {
		return slot{tail: uint32(maphash.Bytes(x.seed, name)) | isLong}
	}
	var padded [longestShort + 1]byte
	copy(padded[:], name)
	return shortKey(&padded, uint(len(name)))
}

// shortKey reads whole words, and cuts them to the name's length.
func shortKey(padded *[longestShort + 1]byte, length uint) slot {
	mask := &shortMasks[length]
	return slot{
		head: binary.LittleEndian.Uint64(padded[:]) & mask.head,
		tail: binary.LittleEndian.Uint32(padded[headBytes:])&mask.tail | uint32(length)<<lengthShift,
	}
}

var shortMasks = func() (masks [longestShort + 1]slot) {
	for length := range masks {
		masks[length] = slot{head: 1<<(8*length) - 1, tail: 1<<(8*max(length-headBytes, 0)) - 1}
	}
	return masks
}()

// home returns the slot at which the search for a key begins: the first in a line of the cache.
func (x *Index) home(key slot) int {
	hash := uint64(key.tail) * line
	if key.tail < isLong {
		high, low := bits.Mul64(key.head^x.salt[0], uint64(key.tail)^x.salt[1])
		hash = (high ^ low) * golden >> mixedShift
	}
	return int(hash) & (len(x.slots) - line)
}

// search returns the slot of a name, which is free if the name is new.
func (x *Index) search(name []byte, key slot, home int) *slot {
	for i := home; ; i = (i + 1) & (len(x.slots) - 1) {
		s := &x.slots[i]
		if s.number == 0 || s.tail == key.tail && x.holds(s, name, key) {
			return s
		}
	}
}

// holds reports whether a slot, whose tail is that of the key, has the name.
func (x *Index) holds(s *slot, name []byte, key slot) bool {
	if key.tail < isLong {
		return s.head == key.head
	}
	return bytes.Equal(x.text[s.head>>lengthBits:][:s.head&(1<<lengthBits-1)], name)
}

// Find returns the number of a name, or -1.
func (x *Index) Find(name []byte) int32 {
	key := x.key(name)
	return int32(x.search(name, key, x.home(key)).number) - 1
}

// Add returns the number of a name, which is Len() - 1 if it is new.
func (x *Index) Add(name []byte) int32 {
	key := x.key(name)
	s := x.search(name, key, x.home(key))
	if s.number != 0 {
		return int32(s.number) - 1
	}
	if key.tail >= isLong {
		key.head = uint64(len(x.text))<<lengthBits | uint64(len(name))
	}
	x.text = memory.Extend(x.text, name...)
	memory.Push(&x.ends, len(x.text))
	key.number = uint32(x.Len())
	*s = key
	if 2*x.Len() > len(x.slots) {
		x.grow()
	}
	return int32(key.number) - 1
}

func (x *Index) grow() {
	old := x.slots
	x.slots = memory.Scattered[slot](2*len(old), 2*len(old))
	for _, s := range old {
		if s.number == 0 {
			continue
		}
		i := x.home(s)
		for x.slots[i].number != 0 {
			i = (i + 1) & (len(x.slots) - 1)
		}
		x.slots[i] = s
	}
}

// batch is the number of names whose slots are asked for together.
const batch = 16

// FindAll is Find for many names, which are given by where they begin and end in a text.
// The slots of one batch are on their way while the batch before it is looked up.
func (x *Index) FindAll(text []byte, spans [][2]int32, numbers []int32) {
	var keys [2][batch]slot
	var homes [2][batch]int32
	for at, turn := 0, 0; at < len(spans)+batch; at, turn = at+batch, turn^1 {
		if at < len(spans) {
			next := spans[at:min(at+batch, len(spans))]
			for i, span := range next {
				if length := uint(span[1] - span[0]); length <= longestShort && int(span[0])+longestShort < len(text) {
					keys[turn][i] = shortKey((*[longestShort + 1]byte)(text[span[0]:]), length)
				} else {
					keys[turn][i] = x.key(text[span[0]:span[1]])
				}
				homes[turn][i] = int32(x.home(keys[turn][i]) / line)
			}
			prefetch.Items(x.lines(), homes[turn][:len(next)])
		}
		if at > 0 {
			x.findBatch(text, spans[at-batch:min(at, len(spans))], &keys[turn^1], &homes[turn^1], numbers[at-batch:])
		}
	}
}

func (x *Index) lines() [][line]slot {
	return unsafe.Slice((*[line]slot)(x.slots), len(x.slots)/line)
}

func (x *Index) findBatch(text []byte, spans [][2]int32, keys *[batch]slot, homes *[batch]int32, numbers []int32) {
	lines, settled := x.lines(), true
	for i := range spans {
		// Nearly every name is in its home line, but at no place that a branch could guess.
		key, home := keys[i], &lines[homes[i]]
		number := home[0].numberOf(key) | home[1].numberOf(key) | home[2].numberOf(key) | home[3].numberOf(key)
		numbers[i] = int32(number) - 1
		if number == 0 || key.tail >= isLong {
			numbers[i], settled = -1, false
			for k := 0; k < line && key.tail >= isLong; k++ {
				if home[k].tail == key.tail {
					prefetch.Items(x.text[home[k].head>>lengthBits:], []int32{0})
				}
			}
		}
	}
	for i := 0; i < len(spans) && !settled; i++ {
		if numbers[i] < 0 {
			numbers[i] = int32(x.search(text[spans[i][0]:spans[i][1]], keys[i], int(homes[i])*line).number) - 1
		}
	}
}

// numberOf returns the slot's number if it has a short key, and otherwise 0.
func (s *slot) numberOf(key slot) uint32 {
	number := s.number
	if s.head^key.head|uint64(s.tail^key.tail) != 0 {
		number = 0
	}
	return number
}
