package display

import (
	"fmt"
	"image/color"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/plot"
	"gonum.org/v1/plot/plotter"
	"gonum.org/v1/plot/vg"
	"gonum.org/v1/plot/vg/draw"
	"gonum.org/v1/plot/vg/vgimg"

	"mincover/core"
	"mincover/core/graph"
	"mincover/internal/card"
)

var (
	blue   = color.RGBA{0x2f, 0x7e, 0xd8, 0xff}
	orange = color.RGBA{0xe8, 0x83, 0x3a, 0xff}
	grey   = color.RGBA{0xc0, 0xc5, 0xcd, 0xff}
)

// Sizes, in points unless they have another unit.
const (
	plotWidth, plotHeight = 6.8 * vg.Inch, 3.8 * vg.Inch
	border, rightBorder   = 8, 12
	curveWidth, edgeWidth = 1.5, 0.5
	vertexRadius          = 4
)

func init() {
	plot.DefaultFont.Variant = "Sans"
	plotter.DefaultFont.Variant = "Sans"
}

// Plot shows a gonum plot.
func Plot(p *plot.Plot) Data {
	canvas := vgimg.New(plotWidth, plotHeight)
	p.Draw(draw.Crop(draw.New(canvas), border, -rightBorder, border, -border))
	return Image(canvas.Image())
}

// Convergence plots a result's best answer and bound over time.
func Convergence(r *core.Result) *plot.Plot {
	const (
		earliest  = 1e-6 // seconds, since the scale is logarithmic
		timeShown = 1.2  // times the run's
		// The scale shows these parts of the gap and of the weight around them, and a little more.
		ofGap, ofWeight, leastMargin = 0.6, 0.01, 0.5
	)
	p := plot.New()
	p.X.Label.Text, p.Y.Label.Text = "seconds", strings.ToLower(card.Titles[string(r.Problem)])
	p.Legend.Top = true
	var best, bound plotter.XYs
	for _, point := range r.Trace {
		x := max(point.Elapsed.Seconds(), earliest)
		best, bound = append(best, plotter.XY{X: x, Y: point.Best}), append(bound, plotter.XY{X: x, Y: point.Bound})
	}
	for i, points := range []plotter.XYs{best, bound} {
		line := &plotter.Line{XYs: points, StepStyle: plotter.PostStep, LineStyle: draw.LineStyle{Color: []color.Color{blue, orange}[i], Width: curveWidth}}
		p.Add(line)
		p.Legend.Add([]string{"best answer", "proven bound"}[i], line)
	}
	margin := ofGap*math.Abs(r.Weight-r.Bound) + ofWeight*math.Abs(r.Weight) + leastMargin // the first answers are off the scale
	p.Y.Min, p.Y.Max = min(r.Weight, r.Bound)-margin, max(r.Weight, r.Bound)+margin
	p.X.Scale, p.X.Tick.Marker = plot.LogScale{}, plot.LogTicks{Prec: -1}
	p.X.Max *= timeShown
	return p
}

// Draw plots a graph with some vertices marked. Of a large graph it shows the 150 nearest to the first of them.
func Draw(g *graph.Graph, marked []int32) *plot.Plot {
	const mostShown = 150
	shown := nearest(g, marked, mostShown)
	var edges [][2]int
	for i, v := range shown {
		for _, u := range g.AppendNeighbors(nil, v) {
			if j := slices.Index(shown[:i], u); j >= 0 {
				edges = append(edges, [2]int{i, j})
			}
		}
	}
	places := layOut(len(shown), edges)
	at := func(i int) plotter.XY { return plotter.XY{X: real(places[i]), Y: imag(places[i])} }

	p := plot.New()
	p.HideAxes()
	p.Title.Text = fmt.Sprintf("%s of %s vertices marked (%d shown)", card.Count(len(marked)), card.Count(g.N()), len(shown))
	for _, e := range edges {
		ends := plotter.XYs{at(e[0]), at(e[1])}
		p.Add(&plotter.Line{XYs: ends, LineStyle: draw.LineStyle{Color: grey, Width: edgeWidth}})
	}
	for i, v := range shown {
		style := draw.GlyphStyle{Color: grey, Radius: vertexRadius, Shape: draw.CircleGlyph{}}
		if slices.Contains(marked, v) {
			style.Color = blue
		}
		p.Add(&plotter.Scatter{XYs: plotter.XYs{at(i)}, GlyphStyle: style})
	}
	return p
}

// nearest returns all vertices if they are few enough, and otherwise the first of a breadth-first search.
func nearest(g *graph.Graph, from []int32, most int) (found []int32) {
	if g.N() <= most {
		for v := range int32(g.N()) {
			found = append(found, v)
		}
		return found
	}
	found = append(slices.Clone(from), 0)[:1]
	for i := 0; i < len(found); i++ {
		for _, u := range g.AppendNeighbors(nil, found[i]) {
			if len(found) < most && !slices.Contains(found, u) {
				found = append(found, u)
			}
		}
	}
	return found
}
