//go:build !linux

package memory

// Scattered is make([]T, length, capacity) for a large array that will be read at random.
func Scattered[T any](length, capacity int) []T { return Make[T](capacity)[:length] }
