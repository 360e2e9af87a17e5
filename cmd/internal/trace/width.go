package trace

import (
	"lkvm/cmd/internal/printer"
	"lkvm/cmd/internal/rows"
)

// naturalLayout returns the columns as they are when nothing is cut, and the cells of each.
func (t *table) naturalLayout(page []Row) (layout rows.Table, whole map[column][]printer.Text) {
	layout, whole = rows.Table{End: 1, Widths: make([]int, len(t.columns))}, map[column][]printer.Text{}
	for i, c := range t.columns {
		cells := make([]printer.Text, len(page))
		layout.Widths[i], whole[c] = len(c), cells
		for j := range page {
			cells[j] = t.cell(&page[j], c, unlimited)
			layout.Widths[i] = max(layout.Widths[i], cells[j].Width())
		}
	}
	return layout, whole
}

// squeeze narrows the widest columns until a line fits a width, or they are as narrow as their headings.
func (t *table) squeeze(layout *rows.Table, width int) {
	widths := layout.Widths
	for i := range widths {
		widths[i] = min(widths[i], max(width-len(rows.Gap)*(len(widths)-1), len(t.columns[i])))
	}
	for excess := layout.Width() - width; excess > 0; excess-- {
		widest := -1
		for i, c := range t.columns {
			if !c.isFixed() && widths[i] > len(c) && (widest < 0 || widths[i] >= widths[widest]) {
				widest = i
			}
		}
		if widest < 0 {
			return
		}
		widths[widest]--
	}
}
