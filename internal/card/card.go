// Package card writes the HTML summaries that notebooks show, which look as the Python package's do.
package card

import (
	"fmt"
	"html"
	"strconv"
	"strings"
	"time"
)

// Nil is the markup for a nil pointer. gophernotes asks one for its HTML, and dies of a panic there.
const Nil = "&lt;nil&gt;"

// Card is a summary. All its strings are plain text.
type Card struct {
	Title, Tag string
	Good       bool // the tag is green
	Facts      []Fact
	Notes      []string
}

// Fact is a large value above its caption.
type Fact struct{ Value, Caption string }

// Add adds a fact.
func (c *Card) Add(value, caption string) { c.Facts = append(c.Facts, Fact{value, caption}) }

// HTML returns the card as markup.
func (c *Card) HTML() string {
	var b strings.Builder
	write := func(format, text string) { fmt.Fprintf(&b, format, html.EscapeString(text)) }
	write(`<div style="display:inline-block;max-width:46em;padding:.6em 1em;border:1px solid rgba(128,128,128,.35);`+
		`border-radius:8px;line-height:1.4;font-family:var(--jp-ui-font-family,sans-serif)"><b>%s</b>`, c.Title)
	if shade := map[bool]string{true: "46,160,67,.25", false: "128,128,128,.2"}[c.Good]; c.Tag != "" {
		write(`<span style="margin-left:.6em;padding:.1em .6em;border-radius:1em;font-size:.85em;background:rgba(`+shade+`)">%s</span>`, c.Tag)
	}
	b.WriteString(`<div style="display:flex;flex-wrap:wrap;gap:.3em 1.8em;margin-top:.4em">`)
	for _, fact := range c.Facts {
		write(`<div><div style="font-size:1.25em">%s</div>`, fact.Value)
		write(`<div style="opacity:.65;font-size:.85em">%s</div></div>`, fact.Caption)
	}
	b.WriteString("</div>")
	for _, note := range c.Notes {
		write(`<div style="opacity:.75;margin-top:.4em;font-size:.9em">%s</div>`, note)
	}
	return b.String() + "</div>"
}

// Count writes a whole number with commas between its thousands.
func Count[T int | int64](n T) string {
	text := strconv.FormatInt(int64(n), 10)
	const group = 3 // digits
	for at := len(text) - group; at > 0 && text[at-1] != '-'; at -= group {
		text = text[:at] + "," + text[at:]
	}
	return text
}

// Number writes a weight.
func Number(x float64) string {
	if x == float64(int64(x)) {
		return Count(int64(x))
	}
	return fmt.Sprintf("%.6g", x)
}

// Seconds writes a duration.
func Seconds(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.3g ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

// List names the first few of count things.
func List(count int, name func(i int) string) string {
	const shown = 8
	var names []string
	for i := range min(count, shown) {
		names = append(names, name(i))
	}
	if count > shown {
		names = append(names, "and "+Count(count-shown)+" more")
	}
	return strings.Join(names, ", ")
}

// Vertices names the first few of some vertices.
func Vertices(list []int32) string {
	return List(len(list), func(i int) string { return fmt.Sprint(list[i]) })
}
