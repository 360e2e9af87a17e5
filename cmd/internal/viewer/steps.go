package viewer

import (
	"cmp"
	"context"
	"io"
	"slices"

	"lkvm/asm"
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
	r, locate := newRecorder(w, header{Title: "Derivation " + d.Describe(), Files: files}), locator(p.Program, files)
	for row := range d.All(ctx) {
		if !add(r, stepsFrame{pieces(row.Line), row.Cut, row.Rule, row.Next, row.Beta, row.Note(), locate(row.Source)}) {
			break
		}
	}
	end := p.endingOf(d.Status, d.Beta, d.Limits)
	if d.Status == steps.Cycle {
		end.Message = "a term has come back, so the run never ends"
	}
	return d.Outcome, r.end(end)
}

func pieces(line steps.Line) (parts []string) {
	var cuts []int
	if redex, fun, arg := line.Redex, line.Function, line.Argument; redex.Start < redex.End {
		cuts = []int{redex.Start, fun.Start, fun.End, arg.Start, arg.End, redex.End}
		if !slices.IsSorted(cuts) || fun.Start == fun.End {
			cuts = []int{redex.Start, redex.End}
		}
	}
	start := 0
	for _, end := range append(cuts, line.Text.Len()) {
		parts, start = append(parts, line.Text.String()[start:end]), end
	}
	return parts
}

// locator returns a function that finds the abstraction that starts at a position, or else any subterm.
func locator(p *asm.Program, files []file) func(steps.Position) *span {
	m, addresses := newSourceMap(p, files), map[steps.Position]uint32{}
	for addr, pos := range slices.Backward(p.Pos[:len(m.words)]) {
		at := steps.Position{File: p.Files[pos.File], Line: pos.Line, Column: pos.Column}
		if _, taken := addresses[at]; !taken || p.Code[addr].Op == asm.Grab {
			addresses[at] = uint32(addr)
		}
	}
	return func(at steps.Position) *span {
		if addr, ok := addresses[at]; ok {
			return m.at(addr)
		}
		return nil
	}
}
