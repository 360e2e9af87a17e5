package engine

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"

	"lkvm/asm"
	"lkvm/cmd/internal/diagram"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/internal/steps"
	"lkvm/cmd/internal/trace"
	"lkvm/cmd/internal/viewer"
)

// view sends what steps, trace or diagram would write for one of the programs.
func (j *job) view(programs []*asm.Program) (err error) {
	chosen := slices.IndexFunc(programs, func(p *asm.Program) bool { return lineOf(p) == j.Line })
	p := viewer.Program{Program: programs[max(chosen, 0)], Name: termName, Data: []byte(j.Term), Spell: asControl}
	var recording bytes.Buffer
	switch c := j.config; j.Task {
	case "steps":
		if c.Strategy == run.ByNeed {
			return errors.New("call-by-need shares its arguments, which a plain term cannot show; choose another strategy, or see the sharing under Machine")
		}
		_, err = viewer.RecordSteps(context.Background(), &recording, p, steps.Options{
			Strategy: c.Strategy, Target: c.Target, Eta: c.Eta, Rows: j.Rows, Limits: c.Limits,
		})
	case "trace":
		_, err = viewer.RecordTrace(context.Background(), &recording, p, trace.Options{
			Machine: c.Machine, Strategy: c.Strategy, Target: c.Target, Rows: j.Rows, Limits: c.Limits,
		})
	default:
		return j.draw(p.Program)
	}
	if err == nil {
		j.send(reply{Recording: recording.Bytes()})
	}
	return err
}

func (j *job) draw(p *asm.Program) error {
	t := p.Term()
	if j.Of == "result" {
		j.config.Print, j.config.IO = run.Term, ""
		result, err := j.exec(p, new(screen))
		if err := cmp.Or(err, result.Outcome(0, nil)); err != nil {
			return err
		}
		t = result.Term
	}
	var picture strings.Builder
	if err := diagram.Write(&picture, t, j.Style, diagram.SVG); err != nil {
		return err
	}
	j.send(reply{SVG: picture.String()})
	return nil
}
