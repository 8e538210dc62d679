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
)

// Index holds the names.
type Index struct {
	slots []slot // at most half full, and searched forwards from a name's hash
	text  []byte // all the names, one after the other
	ends  []int  // of each in text, after a first 0
	seed  maphash.Seed
	salt  [2]uint64
	sink  uint32 // keeps the compiler from dropping reads that only warm the cache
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
	lengthBits   = 29 // a line of a file is shorter
)

// New returns an empty index.
func New() *Index {
	return &Index{slots: make([]slot, 16), ends: []int{0}, seed: maphash.MakeSeed(), salt: [2]uint64{rand.Uint64(), rand.Uint64()}}
}

// Len returns the number of names.
func (x *Index) Len() int { return len(x.ends) - 1 }

// Bytes returns the memory that the index takes.
func (x *Index) Bytes() int64 { return int64(16*len(x.slots) + len(x.text) + 8*len(x.ends)) }

// Name returns the name with a number. Its bytes never change.
func (x *Index) Name(number int) string {
	name := x.text[x.ends[number]:x.ends[number+1]]
	return unsafe.String(unsafe.SliceData(name), len(name))
}

// All returns the names by number.
func (x *Index) All() []string {
	all := make([]string, x.Len())
	for i := range all {
		all[i] = x.Name(i)
	}
	return all
}

func (x *Index) key(name []byte) slot {
	if len(name) > longestShort {
		return slot{tail: uint32(maphash.Bytes(x.seed, name)) | isLong}
	}
	var head, tail uint64
	if n := uint(len(name)); cap(name) > longestShort { // so that whole words can be read, and cut to length
		padded := name[:longestShort+1]
		head = binary.LittleEndian.Uint64(padded) & (1<<(8*n) - 1)
		tail = uint64(binary.LittleEndian.Uint32(padded[8:])) & (1<<(8*(max(n, 8)-8)) - 1)
	} else {
		var padded [longestShort + 1]byte
		copy(padded[:], name)
		head, tail = binary.LittleEndian.Uint64(padded[:]), uint64(binary.LittleEndian.Uint32(padded[8:]))
	}
	return slot{head: head, tail: uint32(tail) | uint32(len(name))<<24}
}

// home returns the slot at which the search for a key begins.
func (x *Index) home(key slot) int {
	if key.tail >= isLong {
		return int(key.tail) & (len(x.slots) - 1)
	}
	high, low := bits.Mul64(key.head^x.salt[0], uint64(key.tail)^x.salt[1])
	high, low = bits.Mul64(high^low, 0x9e3779b97f4a7c15)
	return int(high^low) & (len(x.slots) - 1)
}

// search returns the slot of a name, which is free if the name is new.
func (x *Index) search(name []byte, key slot) *slot {
	for i := x.home(key); ; i = (i + 1) & (len(x.slots) - 1) {
		s := &x.slots[i]
		if s.number == 0 || s.tail == key.tail && (key.tail < isLong && s.head == key.head ||
			key.tail >= isLong && bytes.Equal(x.text[s.head>>lengthBits:][:s.head&(1<<lengthBits-1)], name)) {
			return s
		}
	}
}

// Find returns the number of a name, or -1.
func (x *Index) Find(name []byte) int32 { return int32(x.search(name, x.key(name)).number) - 1 }

// Add returns the number of a name, which is Len() - 1 if it is new.
func (x *Index) Add(name []byte) int32 { return x.add(name, x.key(name)) }

func (x *Index) add(name []byte, key slot) int32 {
	s := x.search(name, key)
	if s.number != 0 {
		return int32(s.number) - 1
	}
	if key.tail >= isLong {
		key.head = uint64(len(x.text))<<lengthBits | uint64(len(name))
	}
	x.text = append(x.text, name...)
	x.ends = append(x.ends, len(x.text))
	key.number = uint32(x.Len())
	if *s = key; 2*x.Len() > len(x.slots) {
		x.grow()
	}
	return int32(key.number) - 1
}

func (x *Index) grow() {
	old := x.slots
	x.slots = make([]slot, 2*len(old))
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

// Batch is the most names that AddBatch takes.
const Batch = 64

// AddBatch is Add for several names. It first reads their slots, and then the text of the long
// ones, in loops in which no read waits for another.
func (x *Index) AddBatch(batch [][]byte, numbers []int32) {
	var keys [Batch]slot
	var homes [Batch]int
	for i, name := range batch {
		keys[i] = x.key(name)
		homes[i] = x.home(keys[i])
	}
	read := uint32(0)
	for _, home := range homes[:len(batch)] {
		read += x.slots[home].number
	}
	for _, home := range homes[:len(batch)] {
		if s := x.slots[home]; s.tail >= isLong {
			read += uint32(x.text[s.head>>lengthBits])
		}
	}
	x.sink += read
	for i, name := range batch {
		numbers[i] = x.add(name, keys[i])
	}
}
