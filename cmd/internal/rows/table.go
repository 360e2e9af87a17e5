package rows

import (
	"strings"

	"lkvm/cmd/internal/printer"
)

// Gap is the usual space between two columns.
const Gap = "  "

// A Table lays out cells of text in columns.
type Table struct {
	Widths []int
	// The columns from First up to End hold numbers, which are set to the right.
	First, End int
	Tight      bool // one space stands between columns, and not a Gap
}

// Fit widens the columns, so that they hold some rows.
func (t *Table) Fit(rows ...[]string) {
	for _, cells := range rows {
		for i, cell := range cells {
			if i == len(t.Widths) {
				t.Widths = append(t.Widths, 0)
			}
			t.Widths[i] = max(t.Widths[i], printer.Width(cell))
		}
	}
}

// Width returns that of a line in which the last column is full.
func (t *Table) Width() int {
	width := len(t.gap()) * (len(t.Widths) - 1)
	for _, column := range t.Widths {
		width += column
	}
	return width
}

func (t *Table) gap() string {
	if t.Tight {
		return " "
	}
	return Gap
}

// Line returns a row, with no space at its end and no newline.
func (t *Table) Line(cells []string) string {
	var line strings.Builder
	for i, cell := range cells {
		padding := strings.Repeat(" ", max(t.Widths[i]-printer.Width(cell), 0))
		if t.First <= i && i < t.End {
			cell, padding = padding, cell
		}
		line.WriteString(cell)
		line.WriteString(padding)
		line.WriteString(t.gap())
	}
	return strings.TrimRight(line.String(), " ")
}

// Lines returns some rows, each after an indent and with a newline.
func (t *Table) Lines(indent string, rows [][]string) string {
	var text strings.Builder
	for _, cells := range rows {
		text.WriteString(indent + t.Line(cells) + "\n")
	}
	return text.String()
}
