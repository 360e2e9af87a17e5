package trace

import (
	"bufio"
	"slices"
	"strings"

	"lkvm/cmd/internal/printer"
	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/run"
)

// A textFormat lays out each page to fit the width. What is too long for its
// column is cut, except that a new environment, a change to the heap or a
// decoding moves to a line of its own below the row.
type textFormat struct {
	table
	out   *bufio.Writer
	width int
	pages int
}

func (f *textFormat) end(Outcome) {}

// A layout is the columns of one page.
type layout struct {
	table
	rows.Table
	whole    map[column][]printer.Text // by row: the cells before they are cut
	envBelow bool
}

func (f *textFormat) layout(page []Row) layout {
	l := layout{table: f.table}
	l.Table, l.whole = f.naturalLayout(page)
	for _, movesBelow := range []func(column) bool{column.isDecoding, column.isHeap} {
		if i := slices.IndexFunc(l.columns, movesBelow); l.Width() > f.width && i >= 0 {
			l.columns, l.Widths = slices.Delete(slices.Clone(l.columns), i, i+1), slices.Delete(l.Widths, i, i+1)
		}
	}
	if i := slices.IndexFunc(l.columns, column.isEnv); l.Width() > f.width && i >= 0 {
		l.envBelow, l.Widths[i] = true, len(l.columns[i])
		for _, r := range page {
			l.Widths[i] = max(l.Widths[i], l.envName(r.Env).Width())
		}
	}
	l.squeeze(&l.Table, f.width)
	return l
}

func (f *textFormat) page(page []Row) {
	if f.pages++; f.pages > 1 {
		f.out.WriteByte('\n')
	}
	l := f.layout(page)
	cells := run.Strings(l.columns)
	f.writeLine(l.Line(cells))
	indent := strings.Repeat(" ", l.Widths[0]) + rows.Gap + rows.Gap
	for j := range page {
		r := &page[j]
		for i, c := range l.columns {
			switch whole := l.whole[c][j]; {
			case c.isEnv() && l.envBelow:
				cells[i] = l.envName(r.Env).String()
			case whole.Fits(l.Widths[i]):
				cells[i] = whole.String()
			default:
				cells[i] = l.cell(r, c, l.Widths[i]).String()
			}
		}
		f.writeLine(l.Line(cells))
		if l.Heap && len(r.Heap) > 0 && !slices.ContainsFunc(l.columns, column.isHeap) {
			f.writeLine(indent + l.writes(r.Heap, f.width-len(indent)).String())
		}
		if l.envBelow && r.Entry != nil {
			f.writeLine(indent + l.definition(r, f.width-len(indent)).String())
		}
		if r.Decoded.Len() > 0 && !slices.Contains(l.columns, decodedColumn) {
			f.writeLine(indent + "decodes to " + r.Decoded.String())
		}
	}
}

func (f *textFormat) writeLine(text string) {
	f.out.WriteString(printer.Cut(text, f.width))
	f.out.WriteByte('\n')
}
