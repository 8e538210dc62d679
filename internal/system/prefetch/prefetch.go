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

// Start asks for the first cache lines of a row, up to a page.
func Start[I int32 | int64](row []I) {
	lines := len(row)*int(unsafe.Sizeof(row[0]))/lineSize + 2 // a row need not start a line
	items(unsafe.Pointer(unsafe.SliceData(row)), lineSize, firstLines[:min(lines, len(firstLines))])
}

const lineSize = 64 // bytes

var firstLines = func() (lines [64]int32) {
	for i := range lines {
		lines[i] = int32(i)
	}
	return lines
}()

// Rows asks for both ends of adj[off[v]:off[v+1]], for each of the vertices. It does read off.
func Rows(off []int64, adj []int32, vertices []int32) { rows(off, unsafe.SliceData(adj), vertices) }
