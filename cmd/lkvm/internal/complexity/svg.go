package complexity

import (
	"fmt"
	"html"
	"strings"
)

// A canvas writes the few shapes of a plot as SVG. A plotting library would add
// its fonts and its tables to the start of every command.
type canvas struct{ strings.Builder }

// A position is in points, from the top left corner.
type position struct{ x, y float64 }

func (p position) plus(x, y float64) position { return position{p.x + x, p.y + y} }

// ink is the colour of text and axes: black, unless a page around the drawing sets another.
const ink = "currentColor"

func newCanvas(width, height float64) *canvas {
	c := new(canvas)
	fmt.Fprintf(c, `<svg xmlns="http://www.w3.org/2000/svg" width="%[1]gpt" height="%[2]gpt" viewBox="0 0 %[1]g %[2]g" color="#000">
<rect width="%[1]g" height="%[2]g" fill="#fff"/>
<g font-family="Liberation Sans,Arial,Helvetica,sans-serif" fill="currentColor">
`, width, height)
	return c
}

func (c *canvas) end() string { return c.String() + "</g>\n</svg>\n" }

// An anchor is the part of a text that stands at its position.
type anchor string

const (
	start  anchor = "start"
	middle anchor = "middle"
	end    anchor = "end"
)

// label writes text whose middle is as high as at.
func (c *canvas) label(at position, text string, size float64, a anchor) {
	c.turnedLabel(at, text, size, a, 0)
}

func (c *canvas) turnedLabel(at position, text string, size float64, a anchor, degrees int) {
	fmt.Fprintf(c, `<text transform="translate(%.1f %.1f) rotate(%d)" dy=".35em" font-size="%g" text-anchor="%s">%s</text>`+"\n",
		at.x, at.y, degrees, size, a, html.EscapeString(text))
}

// A pen draws lines.
type pen struct {
	colour string
	width  float64
	dashes string
}

func (c *canvas) line(p pen, through ...position) {
	c.WriteString(`<polyline points="`)
	for _, at := range through {
		fmt.Fprintf(c, "%.1f,%.1f ", at.x, at.y)
	}
	fmt.Fprintf(c, `" fill="none" stroke="%s" stroke-width="%g" stroke-dasharray="%s"/>`+"\n", p.colour, p.width, p.dashes)
}

// A mark stands at each point of a series. Its path fits a circle of radius 1.
type mark struct {
	colour, path string
	radius       float64
	filled       bool
}

// The paths of marks.
const (
	circle   = "M-1 0A1 1 0 0 0 1 0A1 1 0 0 0-1 0"
	square   = "M-.8-.8H.8V.8H-.8Z"
	triangle = "M0-1L.87.5H-.87Z"
	diamond  = "M0-1L1 0L0 1L-1 0Z"
	cross    = "M-.7-.7L.7.7M-.7.7L.7-.7"
	plus     = "M-1 0H1M0-1V1"
)

func (c *canvas) mark(m mark, at position) {
	fill := "none"
	if m.filled {
		fill = m.colour
	}
	fmt.Fprintf(c, `<path transform="translate(%.1f %.1f) scale(%g)" d="%s" fill="%s" stroke="%s" stroke-width="%.2f"/>`+"\n",
		at.x, at.y, m.radius, m.path, fill, m.colour, 0.8/m.radius)
}
