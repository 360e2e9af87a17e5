// Package rows holds what the commands that show rows have in common: their
// formats, the limits on their number and width, and the layout of a table.
package rows

import (
	"cmp"
	"math"

	"lkvm/internal/meter"
)

// A Format is a way to write rows, spelt as on the command line.
type Format string

// The formats.
const (
	Text  Format = "text"
	JSON  Format = "json"
	LaTeX Format = "latex"
)

// Formats lists them, the default first.
var Formats = []Format{Text, JSON, LaTeX}

// Width returns the most columns of a line of text, or of a term in the other
// formats. A chosen width of zero is the format's default.
func (f Format) Width(chosen int) int {
	standard, most := 200, 1<<24
	switch f {
	case JSON:
		standard = 100_000
	case LaTeX:
		standard, most = 300, 800 // a term wraps, and a longer one could be taller than a page
	case Text:
	}
	return min(cmp.Or(max(chosen, 0), standard), most)
}

// Limits on the number of rows.
const (
	Default = 100
	All     = math.MaxUint64
)

// Exhausted is the status of a run that has shown all the rows allowed.
const Exhausted meter.Status = "max-rows"
