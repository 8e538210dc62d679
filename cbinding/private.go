package main

// #include <string.h>
// #include "types.h"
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
// the graph that the file is about, each ended by a NUL. The outcome has the field "reading", and is a graph,
// with the arrays "names", "scored_ends" and "scores" (see files.ScoredEdges); or has "items", with the
// arrays "lines", "text0", "numbers0" and so on; or has "foreign", and perhaps the path of an
// "unpacked" copy, which the caller removes.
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
		if len(bytesOf(found.Scored.Scores)) > memory.Large {
			debug.FreeOSMemory() // what the growing lists have left behind, before the caller copies them
		}
		out = foundOutcome(found)
		out.fields["unpacked"] = copied
		return out, nil
	})
}

func foundOutcome(found *files.Found) outcome {
	out := outcome{fields: map[string]any{}, arrays: map[string][]byte{}}
	if g := found.Graph; g != nil {
		if found.Reading.Options["loops"] == "ignore" {
			g = g.WithoutLoops()
		}
		out = graphOutcome(g)
		out.fields["names"], out.arrays["names"] = nil, names.Join(g.Attributes().Names)
		for name, array := range map[string][]byte{"scored_ends": bytesOf(found.Scored.Ends), "scores": bytesOf(found.Scored.Scores)} {
			out.arrays[name] = array
			out.bytes += len(array)
		}
	}
	if items := found.Items; items != nil {
		out.arrays["lines"] = bytesOf(items.Lines)
		for i, column := range items.Columns {
			out.arrays[fmt.Sprint("text", i)], out.arrays[fmt.Sprint("numbers", i)] = column.Text, bytesOf(column.Numbers)
			out.bytes += len(column.Text) + len(bytesOf(column.Numbers))
		}
	}
	out.fields["reading"] = found.Reading
	out.fields["items"] = found.Items
	out.fields["foreign"] = found.Foreign
	return out
}

func refused(err error) (outcome, error) {
	if d, ok := errors.AsType[*table.Doubt](err); ok {
		return outcome{fields: map[string]any{"refusal": d}}, nil
	}
	return outcome{}, err
}

// arguments are those of any of the rules.
type arguments struct {
	Sample          table.Sample
	Request         table.Request
	Reading         table.Reading
	Pending         []table.Doubt
	Facts           table.Facts
	Labels          []string
	Case            table.Case
	Loops, Vertices int
}

// rules are those of the package table that tables in memory need, by the names that Python asks for.
var rules = map[string]func(q *arguments) (any, error){
	"roles":       func(q *arguments) (any, error) { return table.Choose(&q.Sample, &q.Request, &q.Reading) },
	"settle":      func(q *arguments) (any, error) { return nil, q.Reading.Settle(q.Pending, q.Facts) },
	"lookalikes":  func(q *arguments) (any, error) { return table.Lookalikes(q.Labels, q.Case), nil },
	"placeholder": func(q *arguments) (any, error) { return table.DoubtPlaceholder(q.Labels), nil },
	"loops":       func(q *arguments) (any, error) { return table.DoubtLoops(q.Loops, q.Vertices), nil },
	"score": func(q *arguments) (any, error) {
		return nil, table.ScoreFault(q.Labels[0], q.Labels[1], q.Labels[2], q.Labels[3])
	},
}

// mincover_private_ask applies a rule to a question in JSON. The outcome has the fields "answer" and "reading".
//
//export mincover_private_ask
func mincover_private_ask(cRule, cQuestion *C.const_char) C.mincover_handle {
	rule := rules[C.GoString(cRule)]
	text, fault := copyAt[byte]("the question", unsafe.Pointer(cQuestion), C.int64_t(C.strlen(cQuestion)))
	return launch(new(object), func(context.Context) (outcome, error) {
		const growth = 8 // of the labels from JSON to strings
		memory.Expect(growth * int64(len(text)))
		var q arguments
		if err := cmp.Or(fault, json.Unmarshal(text, &q)); err != nil {
			return outcome{}, err
		}
		answer, err := rule(&q)
		if err != nil {
			return refused(err)
		}
		return outcome{fields: map[string]any{"answer": answer, "reading": q.Reading}}, nil
	})
}

// mincover_private_encode is names.Encode. The outcome has the arrays "names" and "codes" (int32).
//
//export mincover_private_encode
func mincover_private_encode(data *C.const_void, size C.int64_t) C.mincover_handle {
	text, fault := sliceAt[byte]("the names", unsafe.Pointer(data), size)
	return launch(new(object), func(ctx context.Context) (outcome, error) {
		distinct, codes, err := names.Encode(ctx, text)
		arrays := map[string][]byte{"names": names.Join(distinct), "codes": bytesOf(codes)}
		return outcome{arrays: arrays, bytes: len(arrays["codes"])}, cmp.Or(fault, err)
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
