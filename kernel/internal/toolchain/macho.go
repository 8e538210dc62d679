package toolchain

import (
	"bytes"
	"debug/macho"
	"encoding/binary"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
)

// machO is the objectFormat of macOS, where each symbol's name gains a leading underscore.
type machO struct{}

func (machO) privateList(path string) string {
	return fmt.Sprintf("_%[1]s.*\n_go:link.pkghash.%[1]s\n_go:link.pkghashbytes.%[1]s\n", path)
}

// Without chained fixups, the linker lists the references in the form that readBindings knows.
func (machO) linkerFlags(privateList string) string {
	return "-Wl,-no_fixup_chains -Wl,-unexported_symbols_list," + privateList
}

// These are from Apple's mach-o/loader.h.
const (
	loadDyldInfoOnly = 0x80000022
	bindOffsetField  = 16 // in that command; the size follows it
	pointerSize      = 8

	bindDone               = 0x00
	bindSetLibrary         = 0x10
	bindSetLargeLibrary    = 0x20
	bindSetSpecialLibrary  = 0x30
	bindSetSymbol          = 0x40
	bindSetType            = 0x50
	bindSetAddend          = 0x60
	bindSetSegment         = 0x70
	bindSkip               = 0x80
	bindOne                = 0x90
	bindOneAndSkip         = 0xA0
	bindOneAndSkipPointers = 0xB0
	bindMany               = 0xC0
)

var errNotMachO = errors.New("the plugin is not laid out as on 64-bit macOS")

func (machO) itabReferences(file, anchorName string) (found []int64, err error) {
	content, err := os.ReadFile(file)
	if err != nil {
		return nil, err
	}
	plugin, err := macho.NewFile(bytes.NewReader(content))
	if err != nil {
		return nil, err
	}
	var segments []uint64
	var program []byte
	for _, load := range plugin.Loads {
		if segment, ok := load.(*macho.Segment); ok {
			segments = append(segments, segment.Addr)
		} else if raw := load.Raw(); plugin.ByteOrder.Uint32(raw) == loadDyldInfoOnly {
			program = content[plugin.ByteOrder.Uint32(raw[bindOffsetField:]):][:plugin.ByteOrder.Uint32(raw[bindOffsetField+4:])]
		}
	}
	if program == nil || plugin.Symtab == nil {
		return nil, errNotMachO
	}
	symbols := plugin.Symtab.Syms // debug/macho takes the underscore off a name that looks like Go's
	at := slices.IndexFunc(symbols, func(s macho.Symbol) bool { return s.Name == anchorName })
	bindings, err := readBindings(program, segments)
	if at < 0 || err != nil {
		return nil, errNotMachO
	}
	for _, b := range bindings {
		if !b.hasAddend && strings.HasPrefix(b.symbol, "_"+itabPrefix) {
			found = append(found, int64(b.address-symbols[at].Value))
		}
	}
	return found, nil
}

// binding is a place that the dynamic loader fills with the address of a symbol.
type binding struct {
	address   uint64
	symbol    string
	hasAddend bool
}

// readBindings runs the loader's little program. Each byte holds an operation and a small operand, and longer ones follow it.
func readBindings(program []byte, segments []uint64) (found []binding, err error) {
	var next binding
	in := bytes.NewBuffer(program)
	number := func() uint64 {
		n, fault := binary.ReadUvarint(in)
		err = errors.Join(err, fault)
		return n
	}
	bind := func(skip uint64) {
		found = append(found, next)
		next.address += pointerSize + skip
	}
	for err == nil && in.Len() > 0 {
		code, _ := in.ReadByte()
		const operationBits, operandBits = 0xF0, 0x0F
		switch operation, small := code&operationBits, int(code&operandBits); operation {
		case bindDone:
			return found, nil
		case bindSetLibrary, bindSetSpecialLibrary, bindSetType:
		case bindSetLargeLibrary:
			number()
		case bindSetSymbol:
			next.symbol, err = in.ReadString(0)
			next.symbol = strings.TrimSuffix(next.symbol, "\x00")
		case bindSetAddend:
			next.hasAddend = number() != 0
		case bindSetSegment:
			if small >= len(segments) {
				return nil, errNotMachO
			}
			next.address = segments[small] + number()
		case bindSkip:
			next.address += number() // a step back wraps around
		case bindOne:
			bind(0)
		case bindOneAndSkip:
			bind(number())
		case bindOneAndSkipPointers:
			bind(uint64(small) * pointerSize)
		case bindMany:
			count := number()
			skip := number()
			for range count {
				bind(skip)
			}
		default:
			return nil, errNotMachO
		}
	}
	return found, err
}
