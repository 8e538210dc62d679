// Package display turns values into what a notebook shows. Cells have it imported already.
//
// A value renders itself if it has one of the methods Render() Data, HTML() string,
// Markdown() string, SVG() string, Latex() string, PNG() []byte or JPEG() []byte.
package display

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/png"
	"reflect"

	"gonum.org/v1/plot"

	"mincover/core"
	"mincover/core/gonumgraph"
	"mincover/core/graph"
	"mincover/kernel/internal/hooks"
)

// Data holds one thing in several forms, by MIME type.
type Data map[string]any

func bundle(mime string, content any, text string) Data {
	return Data{mime: content, "text/plain": text}
}

// HTML shows markup.
func HTML(html string) Data { return bundle("text/html", html, html) }

// Markdown shows formatted text.
func Markdown(text string) Data { return bundle("text/markdown", text, text) }

// SVG shows a drawing.
func SVG(svg string) Data { return bundle("image/svg+xml", svg, "(an SVG image)") }

// Latex shows text with formulas between dollar signs.
func Latex(text string) Data { return bundle("text/latex", text, text) }

// Math shows one formula.
func Math(formula string) Data { return Latex("$$" + formula + "$$") }

// JavaScript runs a script in the page.
func JavaScript(script string) Data { return bundle("application/javascript", script, script) }

// PNG shows an encoded image.
func PNG(data []byte) Data { return bundle("image/png", data, "(a PNG image)") }

// JPEG shows an encoded image.
func JPEG(data []byte) Data { return bundle("image/jpeg", data, "(a JPEG image)") }

// PDF shows a document.
func PDF(data []byte) Data { return bundle("application/pdf", data, "(a PDF document)") }

// JSON shows a value as a tree.
func JSON(value any) Data {
	text, err := json.Marshal(value)
	if err != nil {
		return Any(err)
	}
	return bundle("application/json", json.RawMessage(text), string(text))
}

// Image shows a picture.
func Image(picture image.Image) Data {
	var encoded bytes.Buffer
	if err := png.Encode(&encoded, picture); err != nil {
		return Any(err)
	}
	return PNG(encoded.Bytes())
}

// Show shows a value in the middle of a cell. Outside a notebook it prints it.
func Show(value any) { hooks.Display(value) }

// Plain text is cut here, since a notebook chokes on a slice of millions.
const longestText = 20_000

// Any shows a value in the richest form that is known for it.
func Any(value any) Data {
	if v := reflect.ValueOf(value); v.Kind() == reflect.Pointer && v.IsNil() {
		return Data{"text/plain": "<nil>"}
	}
	switch v := value.(type) {
	case Data:
		return v
	case *graph.Graph, *core.Result, *gonumgraph.Result, *core.Reduction, *core.Swap:
		return bundle("text/html", v.(interface{ HTML() string }).HTML(), plainText(v))
	case core.Swap:
		return bundle("text/html", v.HTML(), plainText(v))
	case interface{ Render() Data }:
		return v.Render()
	case interface{ HTML() string }:
		return HTML(v.HTML())
	case interface{ Markdown() string }:
		return Markdown(v.Markdown())
	case interface{ SVG() string }:
		return SVG(v.SVG())
	case interface{ Latex() string }:
		return Latex(v.Latex())
	case interface{ PNG() []byte }:
		return PNG(v.PNG())
	case interface{ JPEG() []byte }:
		return JPEG(v.JPEG())
	case *plot.Plot:
		return Plot(v)
	case image.Image:
		return Image(v)
	}
	return Data{"text/plain": plainText(value)}
}

func plainText(value any) string {
	text := fmt.Sprint(value)
	if len(text) > longestText {
		text = text[:longestText] + "..."
	}
	return text
}
