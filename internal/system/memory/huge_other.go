//go:build !linux

package memory

// Make is make for a large array that will be read at random.
func Make[T any](length, capacity int) []T { return make([]T, length, capacity) }
