package main

// #include "types.h"
import "C"

import (
	"context"
	"io"
	"unsafe"

	"mincover/internal/system/wholefile"
)

// mincover_private_write_bytes puts bytes in a file as mincover_write puts a graph there. It reads them until it ends.
//
//export mincover_private_write_bytes
func mincover_private_write_bytes(cPath *C.const_char, data unsafe.Pointer, size C.int64_t) C.mincover_handle {
	path := C.GoString(cPath)
	content, err := sliceAt[byte]("the content", data, size)
	return launch(new(object), func(ctx context.Context) (outcome, error) {
		if err != nil {
			return outcome{}, err
		}
		return outcome{}, wholefile.Write(path, func(w io.Writer) error {
			if _, err := w.Write(content); err != nil {
				return err
			}
			return ctx.Err()
		})
	})
}
