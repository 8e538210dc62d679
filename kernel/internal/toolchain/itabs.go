package toolchain

import "unsafe"

// An interface value points to a method table, an "itab". Compiled code compares those
// pointers in x.(T), in type switches, in == and in map lookups, trusting that a type and an
// interface have one table between them. Plugins break that: the runtime may have made
// a table for an earlier cell, and a later plugin brings its own. x.(T) is then false
// although x holds a T. So each plugin's references are pointed at the runtime's table.

// itabPrefix starts the name of each method table.
const itabPrefix = "go:itab."

// itab is the start of the runtime's method table.
type itab struct{ iface, concrete unsafe.Pointer }

// getitab returns the table that the runtime uses. The runtime promises to keep this function.
//
//go:linkname getitab runtime.getitab
func getitab(iface, concrete unsafe.Pointer, canFail bool) *itab

// shareMethodTables mends a loaded plugin. anchor is the address of its symbol anchorName, which shows where it was loaded.
func shareMethodTables(file, anchorName string, anchor *func()) error {
	references, err := pluginFormat().itabReferences(file, anchorName)
	for _, distance := range references {
		slot := (**itab)(unsafe.Add(unsafe.Pointer(anchor), distance))
		if *slot == nil {
			continue // a variable that was set to nil while the plugin was initialised
		}
		if shared := getitab((*slot).iface, (*slot).concrete, true); shared != nil && shared != *slot {
			if err := makeWritable(unsafe.Pointer(slot)); err != nil {
				return err
			}
			*slot = shared
		}
	}
	return err
}
