package toolchain

import (
	"bytes"
	"encoding/binary"
	"errors"
	"os"
	"strings"
)

// The compiler has no switch for two things that cells need, so they are changed in its output.
// The format is described in Go's cmd/internal/goobj, and has been the same since Go 1.20.
const (
	objectMagic = "\x00go120ld"
	blockTable  = len(objectMagic) + 8 + 4 // after a fingerprint and flags
	numberSize  = 4
	symbolSize  = 21 // it starts with the length and the place of its name

	firstSymbolBlock = 3
	referenceBlock   = 7 // the first after the defined symbols
	dataIndexBlock   = 13
	dataBlock        = 16
)

// adjustObject changes a compiled package: the names that reflection sees are passed
// through rename, which must not lengthen them, and the package counts as initialised.
func adjustObject(file, path string, rename func(string) string) error {
	archive, err := os.ReadFile(file)
	if err != nil {
		return err
	}
	start := bytes.Index(archive, []byte("\n!\n"+objectMagic))
	if start < 0 {
		return errors.New("the Go kernel does not know the object files of this version of Go")
	}
	object := archive[start+len("\n!\n"):]
	number := func(at int) int { return int(binary.LittleEndian.Uint32(object[at:])) }
	block := func(index int) int { return number(blockTable + numberSize*index) }
	for i := range (block(referenceBlock) - block(firstSymbolBlock)) / symbolSize {
		symbol, index := block(firstSymbolBlock)+i*symbolSize, block(dataIndexBlock)+numberSize*i
		name := string(object[number(symbol+numberSize):][:number(symbol)])
		data := object[block(dataBlock):][number(index):number(index+numberSize)]
		if strings.HasPrefix(name, "type:.namedata.") {
			renameRecord(data, rename)
		} else if name == path+"..inittask" {
			const done = 2
			binary.NativeEndian.PutUint32(data, done)
		}
	}
	return os.WriteFile(file, archive, 0o600)
}

// renameRecord changes the runtime's record of a name: a byte of flags, a length, the name, and perhaps a struct tag.
func renameRecord(record []byte, rename func(string) string) {
	length, size := binary.Uvarint(record[1:])
	old, tag := string(record[1+size:][:length]), bytes.Clone(record[1+size+int(length):])
	if name := rename(old); name != old {
		copy(record[1:], append(append(binary.AppendUvarint(nil, uint64(len(name))), name...), tag...))
	}
}
