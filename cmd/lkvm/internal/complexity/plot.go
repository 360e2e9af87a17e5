package complexity

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/run"
)

// The layout of a panel, in points.
const (
	panelWidth, frameHeight      = 350, 210
	leftMargin, rightMargin      = 58, 16
	titleHeight, axisHeight      = 30, 40
	legendRow                    = 15
	frameWidth, frameInset, gaps = panelWidth - leftMargin - rightMargin, 14, 5
)

// A panel is the plot of a view, on a logarithmic scale.
type panel struct {
	Outcome
	view
}

// WriteSVG draws the views side by side.
func (o Outcome) WriteSVG(w io.Writer) error {
	_, err := io.WriteString(w, o.svg(o.views()...))
	return err
}

func (o Outcome) svg(views ...view) string {
	legendRows := 0
	for _, v := range views {
		legendRows = max(legendRows, (len(v.series)+v.legendColumns()-1)/v.legendColumns())
	}
	c := newCanvas(float64(panelWidth*len(views)), float64(titleHeight+frameHeight+axisHeight+legendRow*legendRows+gaps))
	for i, v := range views {
		panel{o, v}.draw(c, position{float64(panelWidth*i + leftMargin), titleHeight + frameHeight})
	}
	return c.end()
}

// legendColumns returns 2, unless a label would then run into the next.
func (v view) legendColumns() int {
	const longest = 18
	if slices.ContainsFunc(v.series, func(s Series) bool { return len(s.Label()) > longest }) {
		return 1
	}
	return 2
}

// draw puts the panel on c, with the lower left corner of its frame at origin.
func (p panel) draw(c *canvas, origin position) {
	at := func(x, y float64) position { return origin.plus(x, -y) }
	c.label(at(frameWidth/2, frameHeight+12), p.Name+": "+p.title, 12, middle)
	c.label(at(frameWidth/2, -26), p.Variable, 10, middle)
	c.turnedLabel(at(-leftMargin+10, frameHeight/2), p.quantity, 10, middle, -90)

	grid, axis := pen{"rgba(128,128,128,.25)", 0.6, "none"}, pen{ink, 0.6, "none"}
	x := p.horizontal()
	labelled := math.Inf(-1)
	for _, n := range p.Ns {
		c.line(grid, at(x(n), 0), at(x(n), frameHeight))
		if name := console.Count(uint64(n)); x(n)-labelled > 6*float64(len(name)) {
			c.label(at(x(n), -10), name, 9, middle)
			labelled = x(n)
		}
	}
	low, high := p.decades()
	y := func(v float64) float64 { return frameHeight * (math.Log10(v) - low) / (high - low) }
	for decade := low; decade <= high; decade++ {
		v := math.Pow(10, decade)
		c.line(grid, at(0, y(v)), at(frameWidth, y(v)))
		c.label(at(-gaps, y(v)), p.tick(v), 9, end)
	}
	c.line(axis, at(0, frameHeight), at(0, 0), at(frameWidth, 0))

	drawn, legendColumns := 0, p.legendColumns()
	for _, s := range p.series {
		var points []position
		xs, ys := s.curve(p.reading)
		for i := range xs {
			if ys[i] > 0 {
				points = append(points, at(x(xs[i]), y(ys[i])))
			}
		}
		growth := p.fit(s).in(p.Variable)
		switch {
		case len(points) > 0:
			s.draw(c, points, points)
		case len(xs) > 0:
			growth = "0" // which a logarithmic scale cannot show
		default:
			continue
		}
		key := at(float64(drawn%legendColumns*(panelWidth-10)/legendColumns-leftMargin+10), float64(-axisHeight-gaps-legendRow*(drawn/legendColumns)))
		s.draw(c, []position{key, key.plus(24, 0)}, []position{key.plus(12, 0)})
		c.label(key.plus(24+gaps, 0), strings.TrimSuffix(s.Label()+": "+growth, ": "), 9, start)
		drawn++
	}
}

// horizontal returns the scale of the variable: the one on which the growth is a straight line.
func (p panel) horizontal() func(n float64) float64 {
	scale := math.Log
	if slices.ContainsFunc(p.Series, func(s Series) bool { return s.Work != nil && s.Work.Shape == Exponential }) {
		scale = func(n float64) float64 { return n }
	}
	first, last := scale(p.Ns[0]), scale(p.Ns[len(p.Ns)-1])
	return func(n float64) float64 {
		return frameInset + (frameWidth-2*frameInset)*(scale(n)-first)/(last-first)
	}
}

// decades returns the powers of ten between which the readings lie.
func (p panel) decades() (low, high float64) {
	var all []float64
	for _, s := range p.series {
		_, ys := s.curve(p.reading)
		all = append(all, slices.DeleteFunc(ys, func(y float64) bool { return y <= 0 })...)
	}
	if len(all) == 0 {
		return 0, 1
	}
	return math.Floor(math.Log10(slices.Min(all))), math.Floor(math.Log10(slices.Max(all))) + 1
}

// magnitude writes a power of ten: 100, 10 k, 1 M.
func magnitude(v float64) string {
	for _, prefix := range []string{"", " k", " M", " G", " T"} {
		if v < 999 {
			return fmt.Sprintf("%.0f%s", v, prefix)
		}
		v /= 1000
	}
	return fmt.Sprintf("%.0f P", v)
}

// draw draws a line and its marks. Marks differ in shape and size, so series
// that coincide stay visible. The tuned machine's line is dashed.
func (s Series) draw(c *canvas, line, marks []position) {
	m := s.mark()
	stroke := pen{m.colour, 1.5, "none"}
	if s.Machine.Tuned() {
		stroke.dashes = "4 3"
	}
	c.line(stroke, line...)
	for _, at := range marks {
		c.mark(m, at)
	}
}

// mark gives a representation, or a machine without one, the same look in
// every plot. The colours are Okabe and Ito's, for the colour-blind.
func (s Series) mark() mark {
	const blue, vermilion, green, purple, orange, sky = "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"
	m, ok := map[string]mark{
		"list": {blue, circle, 2.5, true}, "array": {vermilion, square, 4, false}, "skew": {green, triangle, 5.5, false},

		string(run.MAM): {purple, circle, 5, false}, string(run.EfficientMAM): {orange, triangle, 3.5, true},
		string(run.Micro): {sky, square, 3, true}, string(run.Searching): {ink, cross, 4, false},
		string(run.CEK): {green, diamond, 3.5, true}, string(run.SECD): {vermilion, diamond, 5, false},
		string(run.MAD): {sky, triangle, 5, false}, string(run.Substitution): {ink, circle, 4, false},
	}[cmp.Or(s.Env, string(s.Machine))]
	switch {
	case !ok:
		m = mark{"#808080", plus, 4, false}
	case s.Strategy != usualWay(s.Machine).Strategy:
		m.path, m.radius, m.filled = square, 4, false
	}
	return m
}
