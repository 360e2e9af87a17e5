package trace

import "lkvm/cmd/internal/rows"

// naturalLayout returns the columns as they are when nothing is cut.
func (t table) naturalLayout(page []Row) rows.Table {
	layout := rows.Table{End: 1, Widths: make([]int, len(t.columns))}
	for i, c := range t.columns {
		layout.Widths[i] = len(c)
		for _, r := range page {
			layout.Widths[i] = max(layout.Widths[i], t.cell(r, c, unlimited).Width())
		}
	}
	return layout
}

// squeeze narrows the widest columns until a line fits a width, or they are as narrow as their headings.
func (t table) squeeze(layout *rows.Table, width int) {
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
