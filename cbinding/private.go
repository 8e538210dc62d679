package main

// #include "types.h"
import "C"

import (
	"context"
	"encoding/json"
	"errors"
	"os"

	"mincover/core/format"
	"mincover/internal/memory"
	"mincover/internal/table"
)

// What the Python package needs beyond the C interface. None of it is in mincover.h, and
// any of it may change: the package always comes with its own build of the library.

// mincover_private_read_table applies the rules for tables to a table.Sample in JSON.
// The outcome has the field "matrix", or else "reading".
//
//export mincover_private_read_table
func mincover_private_read_table(cSample *C.const_char) C.mincover_handle {
	text := C.GoString(cSample)
	return launch(new(object), func(context.Context) (outcome, error) {
		var sample table.Sample
		if err := json.Unmarshal([]byte(text), &sample); err != nil {
			return outcome{}, err
		}
		if matrix, found := table.FindMatrix(&sample); found {
			return outcome{fields: map[string]any{"matrix": matrix}}, nil
		}
		return outcome{fields: map[string]any{"reading": table.FindEndpoints(&sample)}}, nil
	})
}

// mincover_private_check_memory fails with MINCOVER_MEMORY unless the bytes are to be had.
//
//export mincover_private_check_memory
func mincover_private_check_memory(what *C.const_char, bytes C.int64_t) C.mincover_handle {
	return register(finished(outcome{fields: map[string]any{}}, memory.Check(C.GoString(what), int64(bytes))))
}

// unpackedCopy is a temporary file that is made by the first write to it.
type unpackedCopy struct{ file *os.File }

func (u *unpackedCopy) Write(p []byte) (n int, err error) {
	if u.file == nil {
		if u.file, err = os.CreateTemp("", "mincover-"); err != nil {
			return 0, err
		}
	}
	return u.file.Write(p)
}

// copiedError is a format.ForeignError with the path of the unpacked content, which the caller removes.
type copiedError struct {
	error
	path string
}

func (e *copiedError) Unwrap() error { return e.error }

// finish hands the copy to the caller along with the error of a read, or removes it.
func (u *unpackedCopy) finish(err error) error {
	if u.file == nil {
		return err
	}
	u.file.Close()
	if _, foreign := errors.AsType[*format.ForeignError](err); foreign {
		return &copiedError{err, u.file.Name()}
	}
	os.Remove(u.file.Name())
	return err
}
