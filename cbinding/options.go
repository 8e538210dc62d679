package main

// #include <string.h>
// #include "types.h"
import "C"

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
	"sync"
	"time"
	"unsafe"

	"mincover/internal/system/memory"
)

// settings is the content of an options handle.
type settings struct {
	mu      sync.Mutex
	texts   map[string]string
	arrays  map[string][][]byte
	refused error // a shortage of memory, for which an option is missing
}

//export mincover_options
func mincover_options() C.mincover_handle {
	return register(finished(outcome{value: &settings{texts: map[string]string{}, arrays: map[string][][]byte{}}}, nil))
}

func withSettings(h C.mincover_handle, use func(*settings)) C.int32_t {
	o := lookup(h)
	if !o.ended() {
		return C.MINCOVER_UNKNOWN
	}
	s, ok := o.value.(*settings)
	if !ok {
		return C.MINCOVER_UNKNOWN
	}
	s.mu.Lock()
	defer s.mu.Unlock()
	use(s)
	return C.MINCOVER_OK
}

//export mincover_set
func mincover_set(h C.mincover_handle, key, value *C.const_char) C.int32_t {
	name := C.GoString(key)
	return storeIn(h, name, func(s *settings) {
		if value != nil {
			memory.Expect(int64(C.strlen(value)))
		}
		s.texts[name] = C.GoString(value)
	})
}

// storeIn sets an option. If that is refused memory, the calls that take these options fail too, and do not go on without it.
func storeIn(h C.mincover_handle, name string, store func(*settings)) C.int32_t {
	var refused error
	code := withSettings(h, func(s *settings) {
		refused = memory.During("copying the option "+name, memory.Try(func() { store(s) }))
		s.refused = cmp.Or(s.refused, refused)
	})
	if refused != nil {
		return C.MINCOVER_MEMORY
	}
	return code
}

//export mincover_set_array
func mincover_set_array(h C.mincover_handle, key *C.const_char, data *C.const_void, bytes C.int64_t) C.int32_t {
	array, err := sliceAt[byte]("the array", unsafe.Pointer(data), bytes)
	if err != nil {
		return C.MINCOVER_INVALID
	}
	name := C.GoString(key)
	return storeIn(h, name, func(s *settings) {
		aligned := bytesOf(memory.Make[int64](len(array)/8 + 1))[:len(array)]
		copy(aligned, array)
		s.arrays[name] = append(s.arrays[name], aligned)
	})
}

// options is a copy of some settings for one call. Reading a key uses it up, so
// that check can name those that the call does not know.
type options struct {
	texts  map[string]string
	arrays map[string][][]byte
	known  []string
	err    error
}

func takeOptions(h C.mincover_handle) *options {
	o := new(options)
	if h != 0 && withSettings(h, func(s *settings) { o.texts, o.arrays, o.err = maps.Clone(s.texts), maps.Clone(s.arrays), s.refused }) != C.MINCOVER_OK {
		o.err = errNoHandle
	}
	return o
}

func (o *options) check() error {
	unknown := append(slices.Sorted(maps.Keys(o.texts)), slices.Sorted(maps.Keys(o.arrays))...)
	if len(unknown) > 0 && o.err == nil {
		return fmt.Errorf("unknown option %q; the options are %s", unknown[0], strings.Join(o.known, ", "))
	}
	return o.err
}

func (o *options) lookup(key string) (value string, set bool) {
	value, set = o.texts[key]
	o.known = append(o.known, key)
	delete(o.texts, key)
	return value, set
}

func (o *options) text(key string) string {
	value, _ := o.lookup(key)
	return value
}

// choice returns one of the given values; the first is the default.
func (o *options) choice(key string, values ...string) string {
	value, set := o.lookup(key)
	if set && !slices.Contains(values, value) {
		o.err = errors.Join(o.err, fmt.Errorf("%s must be one of %s, not %q", key, strings.Join(values, ", "), value))
	}
	if !set {
		return values[0]
	}
	return value
}

func (o *options) flag(key string) bool { return o.choice(key, "false", "true") == "true" }

// number returns nil for a key that is not set.
func (o *options) number(key string) *float64 {
	value, set := o.lookup(key)
	if !set {
		return nil
	}
	x, err := strconv.ParseFloat(value, 64)
	if err != nil || x != x {
		o.err = errors.Join(o.err, fmt.Errorf("%s must be a number, not %q", key, value))
	}
	return &x
}

func (o *options) count(key string, bits int) uint64 {
	value, set := o.lookup(key)
	n, err := strconv.ParseUint(value, 10, bits)
	if set && err != nil {
		o.err = errors.Join(o.err, fmt.Errorf("%s must be a whole number from 0 to 2^%d - 1, not %q", key, bits, value))
	}
	return n
}

// timeLimit returns 0 if none is set.
func (o *options) timeLimit() time.Duration {
	seconds := o.number("time_limit")
	if seconds == nil {
		return 0
	}
	if *seconds < 0 {
		o.err = errors.Join(o.err, fmt.Errorf("time_limit must not be negative, and is %v", *seconds))
	}
	return max(duration(*seconds), 1)
}

// prefixed returns the keys that start with prefix, less the prefix.
func (o *options) prefixed(prefix string) map[string]any {
	found := map[string]any{}
	for key, value := range o.texts {
		if name, ok := strings.CutPrefix(key, prefix); ok {
			found[name] = value
			delete(o.texts, key)
		}
	}
	return found
}

// arrays returns all the arrays under a key.
func arrays[T int32 | int64 | float64](o *options, key string) (lists [][]T) {
	size := int(unsafe.Sizeof(T(0)))
	for _, data := range o.arrays[key] {
		if len(data)%size != 0 {
			o.err = errors.Join(o.err, fmt.Errorf("%s has %d bytes, which is no multiple of %d", key, len(data), size))
		}
		lists = append(lists, unsafe.Slice((*T)(unsafe.Pointer(unsafe.SliceData(data))), len(data)/size))
	}
	o.known = append(o.known, key)
	delete(o.arrays, key)
	return lists
}

// array returns the last array under a key, or nil.
func array[T int32 | int64 | float64](o *options, key string) []T {
	if lists := arrays[T](o, key); len(lists) > 0 {
		return lists[len(lists)-1]
	}
	return nil
}
