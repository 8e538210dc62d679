package toolchain

import (
	"debug/elf"
	"encoding/binary"
	"errors"
	"slices"
	"strings"
	"unsafe"
)

// An interface value points to a method table, an "itab". Compiled code compares those
// pointers in x.(T), in type switches, in == and in map lookups, trusting that a type and an
// interface have one table between them. Plugins break that: the runtime may have made
// a table for an earlier cell, and a later plugin brings its own. x.(T) is then false
// although x holds a T. So each plugin's references are pointed at the runtime's table.

// writableReferences is the C linker's flag that lets those references be changed.
const writableReferences = "-Wl,-z,norelro"

// itab is the start of the runtime's method table.
type itab struct{ iface, concrete unsafe.Pointer }

// getitab returns the table that the runtime uses. The runtime promises to keep this function.
//
//go:linkname getitab runtime.getitab
func getitab(iface, concrete unsafe.Pointer, canFail bool) *itab

// shareMethodTables mends a loaded plugin. anchor is the address of its symbol anchorName, which shows where it was loaded.
func shareMethodTables(file, anchorName string, anchor *func()) error {
	plugin, err := elf.Open(file)
	if err != nil {
		return err
	}
	defer plugin.Close()
	symbols, err := plugin.DynamicSymbols()
	if err != nil {
		return err
	}
	at := slices.IndexFunc(symbols, func(s elf.Symbol) bool { return s.Name == anchorName })
	section := plugin.Section(".rela.dyn")
	if at < 0 || section == nil || plugin.Class != elf.ELFCLASS64 {
		return errors.New("the plugin is not laid out as on 64-bit Linux")
	}
	references := make([]elf.Rela64, section.Size/section.Entsize)
	if err := binary.Read(section.Open(), plugin.ByteOrder, references); err != nil {
		return err
	}
	for _, r := range references {
		number := elf.R_SYM64(r.Info) // symbols count from 1
		if number == 0 || r.Addend != 0 || !strings.HasPrefix(symbols[number-1].Name, "go:itab.") {
			continue
		}
		slot := (**itab)(unsafe.Add(unsafe.Pointer(anchor), int64(r.Off-symbols[at].Value)))
		if *slot == nil {
			continue // a variable that was set to nil while the plugin was initialised
		}
		if shared := getitab((*slot).iface, (*slot).concrete, true); shared != nil && shared != *slot {
			*slot = shared
		}
	}
	return nil
}
