package complexity

import (
	_ "embed"
	"html/template"
	"io"
	"strings"
)

//go:embed report.html
var page string

// WriteHTML writes the report as one page that loads nothing else.
func (r Report) WriteHTML(w io.Writer) error {
	t, err := template.New("report").Funcs(template.FuncMap{
		"blocks": Outcome.blocks,
		"plots":  Outcome.inlineSVG,
		"last":   func(row []string) string { return row[len(row)-1] },
		// Every second piece of a note is a command.
		"pieces": func(note string) []string { return strings.Split(note, "`") },
		"odd":    func(i int) bool { return i%2 == 1 },
	}).Parse(page)
	if err != nil {
		return err
	}
	return t.Execute(w, r)
}

// inlineSVG returns a drawing for each view, so that a narrow page can put one
// below the other. They are safe to embed, since the canvas escapes all text.
func (o Outcome) inlineSVG() (drawings []template.HTML) {
	for _, v := range o.views() {
		drawings = append(drawings, template.HTML(o.svg(v)))
	}
	return drawings
}
