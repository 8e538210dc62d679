// Package prefetch asks the processor for memory that will soon be read.
//
// On a large graph most time goes in waiting for one cache line after another. Where the
// places are known in advance, many can be under way at once. A request is only a hint: it
// reads nothing and cannot fail, and on processors other than amd64 none is made.
package prefetch

import "unsafe"

// Items asks for array[i], for each of the indices.
func Items[T any](array []T, indices []int32) {
	var item T
	items(unsafe.Pointer(unsafe.SliceData(array)), unsafe.Sizeof(item), indices)
}

// Start asks for the first cache lines of a row.
func Start(row []int32) { Items(row, firstLines[:min(len(row)/entriesPerLine+2, len(firstLines))]) }

// entriesPerLine is the part of a row that one line of the cache holds.
const entriesPerLine = 16

var firstLines = []int32{0, 15, 31, 47}

// Rows asks for both ends of adj[off[v]:off[v+1]], for each of the vertices. It does read off.
func Rows(off []int64, adj []int32, vertices []int32) { rows(off, unsafe.SliceData(adj), vertices) }
