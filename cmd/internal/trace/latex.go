package trace

import (
	"bufio"
	"fmt"
	"strings"

	"lkvm/cmd/internal/latex"
	"lkvm/internal/meter"
)

const (
	lineWidth = 138 // the characters that fit across the page
	charEms   = 0.54
)

var preamble = latex.Preamble("landscape,margin=15mm", `\newcolumntype{L}[1]{>{\raggedright\arraybackslash}p{#1}}
\setlength{\tabcolsep}{.5em}
\renewcommand{\arraystretch}{1.25}
`)

// A latexFormat writes a document with one table. The first page of rows sets its columns.
type latexFormat struct {
	table
	out   *bufio.Writer
	width int
	begun bool
}

func (f *latexFormat) begin(rows []Row) {
	f.begun = true
	layout, _ := f.naturalLayout(rows)
	widths := layout.Widths
	for i := range widths {
		widths[i] += 1 + widths[i]/10 // letters differ in width
	}
	f.squeeze(&layout, lineWidth)
	fmt.Fprintf(f.out, "%s\\begin{center}%s\\end{center}\n\\begin{longtable}{|", preamble, f.Title)
	headings := make([]string, len(f.columns))
	for i, c := range f.columns {
		switch headings[i] = string(c); {
		case c == stepColumn:
			headings[i] = `\#`
			f.out.WriteString("r|")
		case c.isFixed():
			f.out.WriteString("l|")
		default:
			fmt.Fprintf(f.out, "L{%.1fem}|", charEms*float64(widths[i]))
		}
	}
	fmt.Fprintf(f.out, "}\n\\hline\n%s \\\\\n\\hline\\hline\n\\endhead\n", strings.Join(headings, " & "))
}

func (f *latexFormat) page(rows []Row) {
	if !f.begun {
		f.begin(rows)
	}
	cells := make([]string, len(f.columns))
	for _, r := range rows {
		for i, c := range f.columns {
			cell := f.cell(&r, c, f.width)
			switch cells[i] = cell.String(); {
			case cells[i] == "":
			case c == labelColumn:
				cells[i] = f.arrow(cells[i])
			case c == instrColumn:
				cells[i] = `{\footnotesize\ttfamily ` + cells[i] + `}`
			case !c.isFixed():
				cells[i] = "$" + latex.Formula(cell) + "$"
			}
		}
		fmt.Fprintf(f.out, "%s \\\\ \\hline\n", strings.Join(cells, " & "))
	}
}

var betas = strings.NewReplacer("β1", `\beta_1`, "β2", `\beta_2`, "β", `\beta`)

// arrow sets a label on the arrow of a transition, or of a step of the strategy itself.
func (f *latexFormat) arrow(label string) string {
	subscript := betas.Replace(label)
	if len(f.Rules) == 1 {
		return `$\to_{` + subscript + "}$"
	}
	return `$\leadsto_{` + subscript + "}$"
}

func (f *latexFormat) end(o Outcome) {
	if !f.begun {
		f.begin(nil)
	}
	f.out.WriteString("\\end{longtable}\n")
	if o.Status != meter.Done {
		fmt.Fprintf(f.out, "\\begin{center}The run goes on: the trace was stopped (%s).\\end{center}\n", o.Status)
	}
	f.out.WriteString("\\end{document}\n")
}
