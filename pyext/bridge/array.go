package bridge

import (
	"fmt"
	"unsafe"

	"mincover/internal/system/memory"
)

// Array is a list of int32, int64 or float64, in Python's memory or in Go's.
type Array struct{ items any }

// View returns the array at an address, where kind is numpy's name of its type.
// The memory must stay while the array, or a graph that borrows it, is in use.
func View(address, length int, kind string) (*Array, error) {
	switch kind {
	case "int32":
		return view[int32](address, length)
	case "int64":
		return view[int64](address, length)
	case "float64":
		return view[float64](address, length)
	}
	return nil, fmt.Errorf("an array must hold int32, int64 or float64, not %s", kind)
}

func view[T any](address, length int) (*Array, error) {
	var item T
	if length == 0 {
		return &Array{[]T{}}, nil
	}
	if length < 0 || address == 0 || address%int(unsafe.Alignof(item)) != 0 {
		return nil, fmt.Errorf("there is no aligned array of %d %T at the address %#x", length, item, address)
	}
	return &Array{unsafe.Slice((*T)(unsafe.Add(nil, address)), length)}, nil
}

// Len returns the number of items.
func (a *Array) Len() int {
	return len(itemsOf[int32](a)) + len(itemsOf[int64](a)) + len(itemsOf[float64](a))
}

// CopyTo fills another array of the same type and length.
func (a *Array) CopyTo(other *Array) error {
	copied := copy(itemsOf[int32](other), itemsOf[int32](a)) + copy(itemsOf[int64](other), itemsOf[int64](a)) +
		copy(itemsOf[float64](other), itemsOf[float64](a))
	if copied != a.Len() || copied != other.Len() {
		return fmt.Errorf("an array of %d items does not fit one of %d, or of another type", a.Len(), other.Len())
	}
	return nil
}

// itemsOf returns the items in place, or nil if there is no array of that type.
func itemsOf[T any](a *Array) (items []T) {
	if a != nil {
		items, _ = a.items.([]T)
	}
	return items
}

// copyOf returns items that core may keep, or nil for no array.
func copyOf[T any](what string, a *Array) (_ []T, err error) {
	defer recoverInto(&err)
	items := itemsOf[T](a)
	if a != nil && len(items) != a.Len() {
		return nil, fmt.Errorf("%s must be a %T, not a %T", what, items, a.items)
	}
	return memory.Clone(items), nil
}
