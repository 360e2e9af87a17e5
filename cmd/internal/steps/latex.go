package steps

import (
	"bufio"
	"fmt"
	"strings"

	"lkvm/cmd/internal/latex"
	"lkvm/cmd/internal/printer"
	"lkvm/internal/meter"
	"lkvm/internal/token"
)

var preamble = latex.Preamble("margin=20mm", `\newcommand{\redex}[1]{\underline{\vphantom{(}#1}}
\newcommand{\remark}[1]{\hskip1.5em\allowbreak{\small(#1)}}
\renewcommand{\arraystretch}{1.4}
`) + `\begin{longtable}{rl>{\raggedright\arraybackslash}p{.82\textwidth}}
`

// A latexFormat writes a document with one table: a step's number, its rule, and the term with its redex underlined.
type latexFormat struct {
	out   *bufio.Writer
	begun bool
}

func (*latexFormat) prepare(*Options) {}

func (f *latexFormat) row(r Row) {
	if !f.begun {
		f.out.WriteString(preamble)
		f.begun = true
	}
	switch r.Rule {
	case Beta, Eta:
		fmt.Fprintf(f.out, `%d & $\to_\%s$`, r.Step, r.Rule)
	case Unfold, Rename:
		f.out.WriteString(`& $=$`)
	default:
		f.out.WriteString(`0 &`)
	}
	f.out.WriteString(" & $" + latex.Formula(r.Before) + underlined(r.Redex()) + latex.Formula(r.After) + "$")
	if note := r.note(func(name string) string { return "$" + latex.Name(name) + "$" }); note != "" {
		f.out.WriteString(`\remark{` + note + "}")
	}
	f.out.WriteString(" \\\\\n")
}

// underlined sets a redex. A long one takes several strokes, so that it can wrap.
func underlined(redex printer.Text) string {
	const longestStroke = 60 // columns, within which no line can break
	var strokes []string
	start, gap, end := 0, 0, 0 // of the stroke, of the last place where it may end, and of the last token
	stroke := func(to int) {
		if to > start {
			strokes, start = append(strokes, `\redex{`+latex.Formula(redex.Slice(start, to))+"}"), to
		}
	}
	for t := range redex.Tokens() {
		if end += len(t.Text); redex.Slice(start, end).Width() > longestStroke {
			stroke(gap)
		}
		if t.Kind == token.Space || t.Kind == token.Dot {
			gap = end
		}
	}
	stroke(end)
	return strings.Join(strokes, `\allowbreak`)
}

func (f *latexFormat) end(o Outcome) {
	if o.Status != meter.Done && o.Status != Cycle {
		fmt.Fprintf(f.out, "& & $\\vdots$\\remark{stopped: %s} \\\\\n", o.Status)
	}
	f.out.WriteString("\\end{longtable}\n\\end{document}\n")
}
