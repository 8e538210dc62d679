package main

// #include "types.h"
import "C"

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"unsafe"

	"mincover/core"
	"mincover/core/format"
	"mincover/core/graph"
	"mincover/internal/system/memory"
)

func graphOutcome(g *graph.Graph) outcome {
	a := g.Attributes()
	out := outcome{
		value:  g,
		fields: map[string]any{"n": float64(g.N()), "m": float64(g.M()), "loops": float64(g.Loops()), "borrowed": g.Borrowed(), "names": a.Names},
		arrays: map[string][]byte{"ids": bytesOf(a.IDs), "weights": bytesOf(a.Weights)},
	}
	if !g.Borrowed() {
		out.arrays["indptr"], out.arrays["indices"] = bytesOf(g.CSR().Indptr64), bytesOf(g.CSR().Indices32)
		out.bytes = 8 * (g.N() + int(g.M()))
	}
	return out
}

// launchGraph runs a constructor, after it has read its own options.
func launchGraph(o *object, opt *options, fault error, build func(context.Context, func(string)) (*graph.Graph, error)) C.mincover_handle {
	ignoreLoops := opt.choice("loops", "keep", "ignore") == "ignore"
	return launch(o, func(ctx context.Context) (outcome, error) {
		if err := cmp.Or(fault, opt.check()); err != nil {
			return outcome{}, err
		}
		var warnings []string
		g, err := build(ctx, func(w string) { warnings = append(warnings, w) })
		if err != nil {
			return outcome{}, err
		}
		if ignoreLoops {
			g = g.WithoutLoops()
		}
		out := graphOutcome(g)
		out.fields["warnings"] = warnings
		return out, nil
	})
}

// eitherWidth views an array of 4-byte or 8-byte integers.
func eitherWidth(what string, data *C.const_void, count C.int64_t, width C.int32_t, as32 *[]int32, as64 *[]int64) (err error) {
	switch width {
	case 4:
		*as32, err = sliceAt[int32](what, unsafe.Pointer(data), count)
	case 8:
		*as64, err = sliceAt[int64](what, unsafe.Pointer(data), count)
	default:
		err = fmt.Errorf("the width of %s must be 4 or 8, not %d", what, width)
	}
	return err
}

//export mincover_from_csr
func mincover_from_csr(n C.int64_t, indptr *C.const_void, indptrWidth C.int32_t, entries C.int64_t,
	indices *C.const_void, indicesWidth C.int32_t, options C.mincover_handle) C.mincover_handle {
	var c graph.CSR
	fault := cmp.Or(eitherWidth("indptr", indptr, n+1, indptrWidth, &c.Indptr32, &c.Indptr64),
		eitherWidth("indices", indices, entries, indicesWidth, &c.Indices32, &c.Indices64))
	opt := takeOptions(options)
	copying := opt.choice("copy", "auto", "never", "always")
	return launchGraph(new(object), opt, fault, func(ctx context.Context, _ func(string)) (*graph.Graph, error) {
		if copying != "always" {
			if g, err := graph.Borrow(ctx, c); copying == "never" || !errors.Is(err, graph.ErrNeedsCopy) {
				return g, err
			}
		}
		return graph.Copy(ctx, c)
	})
}

//export mincover_from_edges
func mincover_from_edges(n C.int64_t, ends *C.const_int32, edges C.int64_t, options C.mincover_handle) C.mincover_handle {
	list, fault := sliceAt[int32]("the edges", unsafe.Pointer(ends), 2*edges)
	return launchGraph(new(object), takeOptions(options), fault, func(ctx context.Context, _ func(string)) (*graph.Graph, error) {
		return graph.FromEdges(ctx, int(n), list)
	})
}

//export mincover_read
func mincover_read(cPath *C.const_char, options C.mincover_handle) C.mincover_handle {
	path, opt := C.GoString(cPath), takeOptions(options)
	how := format.Options{Format: opt.text("format"), Encoding: opt.text("encoding"), Source: opt.text("source"),
		Target: opt.text("target"), Header: opt.text("header"), Delimiter: opt.text("delimiter"), Labels: opt.text("labels"),
		Zeros: opt.text("zeros"), TwoMode: opt.text("two_mode"), Missing: opt.text("missing"), LoopsSettled: opt.texts["loops"] != ""}
	name := opt.text("name")
	return launchGraph(&object{detached: true}, opt, nil, func(ctx context.Context, warn func(string)) (*graph.Graph, error) {
		how.Warn = warn
		if name == "" {
			return format.ReadFile(ctx, path, how)
		}
		file, err := os.Open(path)
		if err != nil {
			return nil, err
		}
		defer file.Close()
		return format.Read(ctx, file, name, how)
	})
}

// launchOn runs work on a graph, after the caller has read its options.
func launchOn(o *object, h C.mincover_handle, opt *options, work func(context.Context, *graph.Graph) (outcome, error)) C.mincover_handle {
	source := input(h)
	return launch(o, func(ctx context.Context) (outcome, error) {
		g, err := awaitGraph(ctx, source)
		err = cmp.Or(err, opt.check())
		if err != nil {
			return outcome{}, err
		}
		return work(ctx, g)
	})
}

//export mincover_write
func mincover_write(h C.mincover_handle, cPath *C.const_char, options C.mincover_handle) C.mincover_handle {
	path, opt := C.GoString(cPath), takeOptions(options)
	how, names := format.Options{Format: opt.text("format")}, opt.text("names")
	ids, weights := array[int64](opt, "ids"), array[float64](opt, "weights")
	return launchOn(new(object), h, opt, func(ctx context.Context, g *graph.Graph) (_ outcome, err error) {
		a := g.Attributes()
		if names != "" || ids != nil {
			const growth = 8 // of a name from JSON to a string
			memory.Expect(growth * int64(len(names)))
			a.IDs, a.Names = ids, nil
			if err := json.Unmarshal([]byte(cmp.Or(names, "null")), &a.Names); err != nil {
				return outcome{}, fmt.Errorf("names: %w", err)
			}
		}
		if weights != nil {
			a.Weights = weights
		}
		g, err = g.WithAttributes(a)
		if err != nil {
			return outcome{}, err
		}
		var warnings []string
		how.Warn = func(w string) { warnings = append(warnings, w) }
		err = format.WriteFile(ctx, path, g, how)
		return outcome{fields: map[string]any{"warnings": warnings}}, err
	})
}

// coverAt copies a cover; a fault goes to opt.
func coverAt(opt *options, cover *C.const_int32, size C.int64_t) []int32 {
	list, err := copyAt[int32]("the cover", unsafe.Pointer(cover), size)
	opt.err = cmp.Or(opt.err, err)
	return list
}

//export mincover_uncovered
func mincover_uncovered(h C.mincover_handle, cover *C.const_int32, size, most C.int64_t) C.mincover_handle {
	opt := new(options)
	list := coverAt(opt, cover, size)
	return launchOn(new(object), h, opt, func(ctx context.Context, g *graph.Graph) (outcome, error) {
		ends, err := core.Uncovered(ctx, g, list, int(most))
		return outcome{arrays: map[string][]byte{"edges": bytesOf(ends)}}, err
	})
}
