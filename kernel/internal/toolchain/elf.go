package toolchain

import (
	"debug/elf"
	"encoding/binary"
	"errors"
	"fmt"
	"slices"
	"strings"
)

// elfFormat is the objectFormat of Linux.
type elfFormat struct{}

func (elfFormat) privateList(path string) string {
	return fmt.Sprintf(`{ local: %[1]s.*; "go:link.pkghash.%[1]s"; "go:link.pkghashbytes.%[1]s"; };`, path)
}

func (elfFormat) linkerFlags(privateList string) string {
	return "-Wl,--version-script=" + privateList
}

func (elfFormat) itabReferences(file, anchorName string) (found []int64, err error) {
	plugin, err := elf.Open(file)
	if err != nil {
		return nil, err
	}
	defer plugin.Close()
	symbols, err := plugin.DynamicSymbols()
	if err != nil {
		return nil, err
	}
	at := slices.IndexFunc(symbols, func(s elf.Symbol) bool { return s.Name == anchorName })
	section := plugin.Section(".rela.dyn")
	if at < 0 || section == nil || plugin.Class != elf.ELFCLASS64 {
		return nil, errors.New("the plugin is not laid out as on 64-bit Linux")
	}
	references := make([]elf.Rela64, section.Size/section.Entsize)
	if err := binary.Read(section.Open(), plugin.ByteOrder, references); err != nil {
		return nil, err
	}
	for _, r := range references {
		number := elf.R_SYM64(r.Info) // symbols count from 1
		if number != 0 && r.Addend == 0 && strings.HasPrefix(symbols[number-1].Name, itabPrefix) {
			found = append(found, int64(r.Off-symbols[at].Value))
		}
	}
	return found, nil
}
