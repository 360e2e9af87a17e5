package diagram

import (
	"bufio"
	"slices"
	"strings"

	"lkvm/cmd/internal/printer"
)

// The arms that lines have in a cell. Their sum is an index of boxDrawing.
const (
	up = 1 << iota
	down
	left
	right
)

const boxDrawing = " │││─┘┐┤─└┌├─┴┬┼"

// writeText draws with box-drawing characters. A slanted line goes across, then down.
func (p picture) writeText(out *bufio.Writer) {
	glyphs, labels := []rune(boxDrawing), slices.Clone(p.labels)
	slices.SortStableFunc(labels, func(a, b label) int { return a.y - b.y })
	for y := range p.height {
		var row strings.Builder
		for x, arms := 0, p.arms(y); x < p.width; {
			if len(labels) > 0 && labels[0].y == y && labels[0].left() <= x {
				row.WriteString(labels[0].text)
				x, labels = x+printer.Width(labels[0].text), labels[1:]
			} else {
				row.WriteRune(glyphs[arms[x]])
				x++
			}
		}
		out.WriteString(strings.TrimRight(row.String(), " ") + "\n")
	}
}

// arms returns those of each cell in a row.
func (p picture) arms(y int) []uint8 {
	arms := make([]uint8, p.width)
	for _, l := range p.lines {
		if l.from.y == y {
			for x := min(l.from.x, l.to.x); x < max(l.from.x, l.to.x); x++ {
				arms[x] |= right
				arms[x+1] |= left
			}
		}
		if l.from.y <= y && y < l.to.y {
			arms[l.to.x] |= down
		}
		if l.from.y < y && y <= l.to.y {
			arms[l.to.x] |= up
		}
	}
	return arms
}
