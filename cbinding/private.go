package main

// #include <string.h>
// #include "types.h"
// typedef struct { void *data; size_t size; } mincover_buffer;
import "C"

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"runtime/debug"
	"unsafe"

	"mincover/internal/read/files"
	"mincover/internal/read/names"
	"mincover/internal/read/table"
	"mincover/internal/system/memory"
)

// What the Python package needs beyond the C interface. None of it is in mincover.h, and
// any of it may change: the package always comes with its own build of the library.
// A table.Doubt is no failure here: it comes back as data, in the field "refusal".

// mincover_private_read reads a file for any role. It takes a files.Source in JSON, and the labels of
// the graph that the file is about, each ended by a NUL. The outcome has the field "found", a files.Found.
// It is a graph, with the arrays "names", "scored_ends" and "scores"; or items, with the arrays "lines", "text0",
// "numbers0" and so on; or a foreign format, perhaps with the path of an "unpacked" copy, which the caller removes.
//
//export mincover_private_read
func mincover_private_read(cPath, cSource *C.const_char, labels *C.const_void, size C.int64_t) C.mincover_handle {
	path, unpacked := C.GoString(cPath), new(unpackedCopy)
	source := files.Source{Unpacked: unpacked, Between: '\r'}
	text, fault := copyAt[byte]("the labels", unsafe.Pointer(labels), size)
	fault = cmp.Or(fault, json.Unmarshal([]byte(C.GoString(cSource)), &source))
	return launch(&object{detached: true}, func(ctx context.Context) (out outcome, err error) {
		if fault != nil {
			return outcome{}, fault
		}
		source.Vertices = names.New()
		for label := range bytes.SplitSeq(text, []byte{0}) {
			if len(label) > 0 && ctx.Err() == nil {
				source.Vertices.Add(label)
			}
		}
		file, err := os.Open(path)
		if err != nil {
			return outcome{}, err
		}
		defer file.Close()
		defer context.AfterFunc(ctx, func() { file.Close() })() // wakes a read that waits on a pipe
		source.Content = file
		found, err := files.Read(ctx, source)
		copied := unpacked.finish(err)
		if err != nil {
			return refused(err)
		}
		out = foundOutcome(found)
		out.fields["unpacked"] = copied
		return out, nil
	})
}

func foundOutcome(found *files.Found) outcome {
	out := outcome{fields: map[string]any{}, arrays: map[string][]byte{}}
	if g := found.Graph; g != nil {
		out = graphOutcome(g)
		out.fields["names"], out.arrays["names"] = nil, names.Join(g.Attributes().Names)
		out.arrays["scored_ends"], out.arrays["scores"] = bytesOf(found.ScoredEnds), bytesOf(found.Scores)
		out.bytes += 2 * len(out.arrays["scores"])
	}
	if len(bytesOf(found.Scores)) > memory.Large {
		debug.FreeOSMemory() // what the growing lists have left behind, before the caller copies them
	}
	if items := found.Items; items != nil {
		out.arrays["lines"] = bytesOf(items.Lines)
		for i, column := range items.Columns {
			out.arrays[fmt.Sprint("text", i)], out.arrays[fmt.Sprint("numbers", i)] = column.Text, bytesOf(column.Numbers)
			out.bytes += len(column.Text) + len(bytesOf(column.Numbers))
		}
	}
	out.fields["found"] = found
	return out
}

func refused(err error) (outcome, error) {
	if d, ok := errors.AsType[*table.Doubt](err); ok {
		return outcome{fields: map[string]any{"refusal": d}}, nil
	}
	return outcome{}, err
}

// tableQuestion is about a table or a graph in memory.
type tableQuestion struct {
	files.Columns
	File string // that another library has loaded it from
	Top  *table.Sample
}

// chosen is the top of a table in memory, with the roles of its columns.
type chosen struct {
	top     *table.Sample
	Roles   table.Roles
	Reading table.Reading
}

// mincover_private_table takes a question in JSON, and goes on from an earlier handle of its own, or from 0.
//
//   - With the top of a table, it gives the columns their roles.
//   - With typed columns, whose addresses and sizes are in the array, it makes their graph. Without an earlier handle they are
//     the source, the target and any score. The outcome is that of mincover_private_read.
//   - With neither, it checks a graph that was made elsewhere, by what is known of it.
//
//export mincover_private_table
func mincover_private_table(cQuestion *C.const_char, earlier C.mincover_handle, arrays *C.mincover_buffer, count C.int64_t) C.mincover_handle {
	text, fault := copyAt[byte]("the question", unsafe.Pointer(cQuestion), C.int64_t(C.strlen(cQuestion)))
	var data [][]byte
	for _, array := range unsafe.Slice(arrays, count) {
		data = append(data, unsafe.Slice((*byte)(array.data), array.size))
	}
	source := input(earlier)
	return launch(new(object), func(ctx context.Context) (out outcome, err error) {
		const growth = 8 // of the labels from JSON to strings
		memory.Expect(growth * int64(len(text)))
		var q tableQuestion
		if err := cmp.Or(fault, json.Unmarshal(text, &q)); err != nil {
			return out, err
		}
		c := &chosen{top: cmp.Or(q.Top, new(table.Sample)), Reading: table.Reading{File: q.File}}
		if earlier != 0 {
			if c, err = await[*chosen](ctx, source); err != nil {
				return out, err
			}
		}
		switch {
		case q.Top != nil:
			c.Roles, err = table.Choose(c.top, &q.Request, &c.Reading)
		case q.Typed == nil:
			q.Known.Top, q.Known.Roles = c.top, c.Roles
			err = table.Check(&q.Known, &q.Request, &c.Reading)
		default:
			for i := range q.Typed {
				q.Typed[i].Data = data[i]
			}
			found, err := files.ReadColumns(ctx, &q.Columns, c.top, c.Roles, c.Reading)
			if err != nil {
				return refused(err)
			}
			return foundOutcome(found), nil
		}
		if err != nil {
			return refused(err)
		}
		return outcome{value: c, fields: map[string]any{"found": c}}, nil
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
		u.file, err = os.CreateTemp("", "mincover-")
		if err != nil {
			return 0, err
		}
	}
	return u.file.Write(p)
}

// finish returns the path of the copy, if there is one. After an error it removes it.
func (u *unpackedCopy) finish(err error) (path string) {
	if u.file == nil {
		return ""
	}
	u.file.Close()
	if err != nil {
		os.Remove(u.file.Name())
	}
	return u.file.Name()
}
