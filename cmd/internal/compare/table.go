package compare

import (
	"fmt"
	"io"
	"math/big"
	"strings"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/rows"
	"lkvm/term"
)

const none = "-"

// layOut returns a table that has some columns of words, then columns of numbers,
// and a last one of text. To fit a width it gives up space and then commas, but no digit.
func layOut(table [][]string, words, width int) string {
	layout := rows.Table{First: words, End: len(table[0]) - 1}
	layout.Fit(table...)
	tooWide := func() bool { return width > 0 && layout.Width() > width }
	if layout.Tight = tooWide(); tooWide() {
		for _, cells := range table {
			for i := range layout.End {
				cells[i] = strings.ReplaceAll(cells[i], ",", "")
			}
		}
		layout.Widths = nil
		layout.Fit(table...)
	}
	return layout.Lines("", table)
}

func writeFaults(w io.Writer, faults []string) {
	for _, fault := range faults {
		fmt.Fprintf(w, "FAULT: %s.\n", fault)
	}
}

// isShort reports whether the text shows a result, and not only its size.
func isShort(result term.Term) bool { return result.RoughSize().Cmp(big.NewInt(40)) <= 0 }

func summary(result term.Term) string {
	if isShort(result) {
		return result.String()
	}
	return fmt.Sprintf("a term of %s nodes", console.BigCount(result.RoughSize()))
}
