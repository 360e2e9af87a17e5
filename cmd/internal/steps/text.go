package steps

import (
	"bufio"
	"fmt"
	"strings"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/printer"
)

// The styles of a redex on a terminal.
const (
	functionStyle = console.Red
	argumentStyle = console.Cyan
	redexStyle    = console.Yellow // of one that has no two parts
)

// A textFormat writes a term a line, after the step's number and its rule:
//
//	0     K a
//	      ^
//	   =  (\x. \y. x) a  -- unfold K
//	      ^^^^^^^^^^^^^
//	1 →β  \y. a  -- normal form
type textFormat struct {
	out    *bufio.Writer
	screen *console.Console
	width  int // of a line
}

// labelFormat is what comes before a term. A number of more digits pushes its line to the right.
const labelFormat = "%3s %2s  "

func (f *textFormat) prepare(o *Options) {
	f.width = o.Width
	longest := fmt.Sprint(min(o.Rows, 99_999))
	o.Width = max(f.width-len(fmt.Sprintf(labelFormat, longest, "")), 1)
}

func (f *textFormat) row(r Row) {
	number, sign := fmt.Sprint(r.Step), ""
	switch r.Rule {
	case Beta:
		sign = "→β"
	case Eta:
		sign = "→η"
	case Unfold, Rename:
		number, sign = "", "="
	}
	label := fmt.Sprintf(labelFormat, number, sign)
	indent := strings.Repeat(" ", len([]rune(label)))
	text, underline := f.mark(r.Line)
	f.out.WriteString(f.paint(console.Dim, label) + text)

	note := r.Note()
	if note != "" && len(indent)+r.Text().Width()+printer.Width("  -- "+note) <= f.width {
		f.out.WriteString("  " + f.paint(console.Dim, "-- "+note))
		note = ""
	}
	f.out.WriteByte('\n')
	if underline != "" {
		fmt.Fprintln(f.out, indent+underline)
	}
	if note != "" {
		fmt.Fprintln(f.out, indent+f.paint(console.Dim, "-- "+note))
	}
}

// mark returns the text with its redex in colour, or else a line to put under it.
func (f *textFormat) mark(l Line) (text, underline string) {
	redex := l.Redex()
	marked := f.paint(redexStyle, redex.String())
	switch {
	case redex.Len() == 0:
		marked = ""
	case marked == redex.String():
		underline = l.Underline()
	case l.Argument.Len() > 0:
		marked = f.paint(functionStyle, l.Function.String()) + " " + f.paint(argumentStyle, l.Argument.String())
	}
	return l.Before.String() + marked + l.After.String(), underline
}

func (f *textFormat) paint(style console.Style, text string) string {
	if f.screen == nil {
		return text
	}
	return f.screen.Paint(style, text)
}

func (*textFormat) end(Outcome) {}
