package memory

import (
	"cmp"
	"math"
	"os"
	"slices"
	"unsafe"
)

// bytesOf returns the size of so many items. No machine has the most that it returns, and sums of it do not overflow.
func bytesOf[T any](count int) int64 {
	const most = math.MaxInt64 >> 8
	var item T
	size := max(int64(unsafe.Sizeof(item)), 1)
	return min(int64(count), most/size) * size
}

// Make is make([]T, length).
func Make[T any](length int) []T {
	if isLookedAt(bytesOf[T](length)) {
		return makeAfterLook[T](length)
	}
	return make([]T, length)
}

func makeAfterLook[T any](length int) (list []T) {
	bytes := bytesOf[T](length)
	if isScarce := allocate(bytes, func() { list = make([]T, length) }); isScarce {
		occupy(list)
	}
	return list
}

// occupy writes to each page of a new array. Until then the system counts them as free, and would promise them twice.
func occupy[T any](list []T) {
	step := max(os.Getpagesize()/int(bytesOf[T](1)), 1)
	for i := 0; i < len(list); i += step {
		clear(list[i : i+1])
	}
}

// Empty is make([]T, 0, capacity).
func Empty[T any](capacity int) []T { return Make[T](capacity)[:0] }

// Repeat returns a list that has the item so many times.
func Repeat[T any](item T, length int) []T {
	list := Make[T](length)
	for i := range list {
		list[i] = item
	}
	return list
}

// Append is append(list, item).
func Append[T any](list []T, item T) []T {
	if len(list) == cap(list) {
		list = grown(list)
	}
	return append(list, item)
}

// Push is *list = append(*list, item), for a list that is no local variable. Unlike an assignment of what Append returns
// it stores only the length, which spares the collector a pointer to follow.
func Push[T any](list *[]T, item T) {
	if len(*list) == cap(*list) {
		growInPlace(list)
	}
	*list = append(*list, item)
}

// Extend is append(list, items...).
func Extend[T any](list []T, items ...T) []T {
	if len(items) > cap(list)-len(list) {
		list = grownFor(list, items)
	}
	return append(list, items...)
}

// The slow paths of Append, Push and Extend are kept out of them, so that the compiler inlines the rest.
//
//go:noinline
func grown[T any](list []T) []T { return Grow(list, 1) }

//go:noinline
func growInPlace[T any](list *[]T) { *list = Grow(*list, 1) }

//go:noinline
func grownFor[T any](list, items []T) []T { return Grow(list, len(items)) }

// Grow is slices.Grow: it makes room for so many more items.
func Grow[T any](list []T, more int) []T {
	if more > cap(list)-len(list) {
		list = grow(list, more)
	}
	return list
}

func grow[T any](list []T, more int) []T {
	missing := more - (cap(list) - len(list))
	// Go's append gives a large array a quarter more than it had, as often as it takes.
	bytes := bytesOf[T](len(list) + more)
	if missing <= cap(list) {
		bytes += bytes / 4
	}
	if isLookedAt(bytes) {
		return growAfterLook(list, missing, bytes)
	}
	return append(list[:cap(list)], make([]T, missing)...)[:len(list)]
}

func growAfterLook[T any](list []T, missing int, bytes int64) (longer []T) {
	if isScarce := allocate(bytes, func() { longer = append(list[:cap(list)], make([]T, missing)...) }); isScarce {
		occupy(longer[cap(list):cap(longer)])
	}
	return longer[:len(list)]
}

// Lengthen appends zeros to a list that is shorter than length.
func Lengthen[T any](list []T, length int) []T {
	if old := len(list); length > old {
		list = Grow(list, length-old)[:length]
		clear(list[old:])
	}
	return list
}

// Clone is slices.Clone: nil stays nil.
func Clone[S ~[]T, T any](list S) S {
	if isLookedAt(bytesOf[T](len(list))) {
		return cloneAfterLook(list)
	}
	return append(list[:0:0], list...)
}

func cloneAfterLook[T any](list []T) (copied []T) {
	allocate(bytesOf[T](len(list)), func() { copied = append(list[:0:0], list...) })
	return copied
}

// Concat is slices.Concat.
func Concat[T any](lists ...[]T) []T {
	length := 0
	for _, list := range lists {
		length += len(list)
	}
	all := Grow[T](nil, length)
	for _, list := range lists {
		all = append(all, list...)
	}
	return all
}

// Sorted returns a copy in ascending order.
func Sorted[T cmp.Ordered](list []T) []T {
	sorted := Clone(list)
	slices.Sort(sorted)
	return sorted
}

// Put is table[key] = value. A map grows in small steps, so it only has to be looked at now and then.
func Put[K comparable, V any](table map[K]V, key K, value V) {
	const slotsByEntry = 2
	Expect(slotsByEntry * (bytesOf[K](1) + bytesOf[V](1)))
	table[key] = value
}
