package viewer

import (
	"cmp"
	"context"
	"io"

	"lkvm/cmd/internal/steps"
)

// A stepsFrame is a term of a derivation.
type stepsFrame struct {
	// Pieces are the term, cut at both ends of its redex, of the function and of
	// the argument. So there are one, three or seven.
	Pieces []string   `json:"pieces"`
	Cut    bool       `json:"cut,omitempty"`
	Rule   steps.Rule `json:"rule"` // that gave it
	Next   steps.Rule `json:"next"`
	Beta   uint64     `json:"beta"`
	Note   string     `json:"note,omitempty"`
	Source *span      `json:"source,omitempty"`
}

// RecordSteps writes the recording of p's derivation.
func RecordSteps(ctx context.Context, w io.Writer, p Program, o steps.Options) (steps.Outcome, error) {
	const width = 400
	o.Lambda, o.Width = true, cmp.Or(o.Width, width)
	d, err := steps.New(ctx, p.Program, o)
	if err != nil {
		return steps.Outcome{}, err
	}
	files := p.files()
	r, m := newRecorder(w, header{Title: "Derivation " + d.Describe(), Files: files}), newSourceMap(p.Program, files)
	for row := range d.All(ctx) {
		frame := stepsFrame{Pieces: pieces(row.Line), Cut: row.Text().IsCut(), Rule: row.Rule, Next: row.Next, Beta: row.Beta, Note: row.Note()}
		if row.Source != (steps.Position{}) {
			frame.Source = m.at(row.Source.Addr)
		}
		if !add(r, frame) {
			break
		}
	}
	end := p.endingOf(d.Status, d.Beta, d.Limits)
	if d.Status == steps.Cycle {
		end.Message = "a term has come back, so the run never ends"
	}
	return d.Outcome, r.end(end)
}

func pieces(l steps.Line) []string {
	before, function, after := l.Before.String(), l.Function.String(), l.After.String()
	switch {
	case function == "":
		return []string{before}
	case l.Argument.Len() == 0:
		return []string{before, function, after}
	}
	return []string{before, "", function, " ", l.Argument.String(), "", after}
}
