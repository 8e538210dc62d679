package display

import (
	"fmt"
	"html"
	"strings"
	"time"

	"golang.org/x/text/language"
	"golang.org/x/text/message"

	"mincover/core"
	"mincover/core/gonumgraph"
	"mincover/core/graph"
)

// card is a summary that looks as the Python package's do.
type card struct {
	title, tag string
	good       bool
	facts      []string // a value, then its caption
	notes      []string
}

var grouped = message.NewPrinter(language.English).Sprint

var titles = map[core.Problem]string{core.Cover: "Vertex cover", core.IndependentSet: "Independent set", core.Clique: "Clique"}

func number(x float64) string {
	if x == float64(int64(x)) {
		return grouped(int64(x))
	}
	return fmt.Sprintf("%.6g", x)
}

func seconds(d time.Duration) string {
	if d < time.Second {
		return fmt.Sprintf("%.3g ms", d.Seconds()*1000)
	}
	return fmt.Sprintf("%.2f s", d.Seconds())
}

// listing names the first few of count things.
func listing(count int, name func(i int) string) string {
	const shown = 8
	var names []string
	for i := range min(count, shown) {
		names = append(names, name(i))
	}
	if count > shown {
		names = append(names, "and "+grouped(count-shown)+" more")
	}
	return strings.Join(names, ", ")
}

func vertices(list []int32) string {
	return listing(len(list), func(i int) string { return fmt.Sprint(list[i]) })
}

// summarise returns the card of one of the solver's values, or nil.
func summarise(value any) *card {
	switch v := value.(type) {
	case *graph.Graph:
		return &card{title: "Graph", facts: []string{grouped(v.N()), "vertices", grouped(v.M()), "edges",
			fmt.Sprintf("%.1f", 2*float64(v.M())/float64(max(v.N(), 1))), "mean degree"},
			notes: []string{listing(v.N(), func(i int) string { return v.Label(int32(i)) })}}
	case *gonumgraph.Result:
		c := summarise(v.Result)
		c.notes = []string{listing(len(v.Nodes), func(i int) string { return fmt.Sprint(v.Nodes[i].ID()) })}
		return c
	case *core.Result:
		c := &card{title: titles[v.Problem], tag: strings.ReplaceAll(string(v.Status), "_", " "), good: v.Optimal,
			facts: []string{grouped(v.Size()), "vertices"}, notes: []string{vertices(v.Vertices)}}
		if v.Weight != float64(v.Size()) {
			c.facts = append(c.facts, number(v.Weight), "weight")
		}
		side := map[bool]string{true: "lower bound", false: "upper bound"}[v.Problem == core.Cover]
		c.facts = append(c.facts, number(v.Bound), side, fmt.Sprintf("%.2f%%", 100*v.Gap()), "gap", seconds(v.Elapsed), "time")
		return c
	case *core.Reduction:
		var used []string
		for _, rule := range v.Rules {
			if rule.Removed > 0 {
				used = append(used, rule.Rule+" "+grouped(rule.Removed))
			}
		}
		c := &card{title: "Reduction", good: true, notes: []string{"No rule applies"},
			facts: []string{grouped(v.Graph.N()), "vertices left", grouped(v.Graph.M()), "edges left", number(v.Offset), "offset"}}
		if used != nil {
			c.notes[0] = "Removed by " + strings.Join(used, ", ")
		}
		if v.Graph.N() == 0 {
			c.tag = "solved"
		}
		return c
	case *core.Swap:
		return summarise(*v)
	case core.Swap:
		return &card{title: fmt.Sprintf("%d-swap", len(v.Remove)+len(v.Add)),
			facts: []string{grouped(len(v.Remove)), "leave", grouped(len(v.Add)), "enter"},
			notes: []string{"Leave: " + vertices(v.Remove), "Enter: " + vertices(v.Add)}}
	}
	return nil
}

func (c *card) html() string {
	var b strings.Builder
	write := func(format, text string) { fmt.Fprintf(&b, format, html.EscapeString(text)) }
	write(`<div style="display:inline-block;max-width:46em;padding:.6em 1em;border:1px solid rgba(128,128,128,.35);`+
		`border-radius:8px;line-height:1.4;font-family:var(--jp-ui-font-family,sans-serif)"><b>%s</b>`, c.title)
	if shade := map[bool]string{true: "46,160,67,.25", false: "128,128,128,.2"}[c.good]; c.tag != "" {
		write(`<span style="margin-left:.6em;padding:.1em .6em;border-radius:1em;font-size:.85em;background:rgba(`+shade+`)">%s</span>`, c.tag)
	}
	b.WriteString(`<div style="display:flex;flex-wrap:wrap;gap:.3em 1.8em;margin-top:.4em">`)
	for i := 0; i < len(c.facts); i += 2 {
		write(`<div><div style="font-size:1.25em">%s</div>`, c.facts[i])
		write(`<div style="opacity:.65;font-size:.85em">%s</div></div>`, c.facts[i+1])
	}
	b.WriteString("</div>")
	for _, note := range c.notes {
		write(`<div style="opacity:.75;margin-top:.4em;font-size:.9em">%s</div>`, note)
	}
	return b.String() + "</div>"
}
