// Package trace shows an execution as the paper's figures would: a row for each
// transition, which holds the state that the transition leaves, and a last row
// for the state reached.
//
// An environment is written out once, in the row where it first appears, and is
// a name after that. Codes are cut to a width, so the cost of a row does not
// grow with the run.
package trace

import (
	"cmp"
	"context"

	"lkvm/asm"
	"lkvm/cmd/internal/printer"
	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
	"lkvm/term"
)

// Options configure a trace. The zero value is 100 rows of the KAM by name, as text.
type Options struct {
	Machine  run.Machine
	Strategy run.Strategy
	Target   run.Target
	Format   rows.Format
	Rows     uint64 // the most transitions to show
	// Width is the most characters in a line of text, or in a code of the other
	// formats and of [Follow]. Zero is the format's default.
	Width int
	// Items is the most items of a list in a row. Zero is as many as could fit the width.
	Items  int
	Decode bool // adds the term that each state stands for
	Limits meter.Limits
}

// Resolve fills in the defaults, and refuses a combination that no machine runs.
func (o Options) Resolve() (Options, error) {
	c, err := run.Config{Machine: o.Machine, Strategy: o.Strategy, Target: o.Target}.Prefer(run.Way{Machine: run.KAM})
	o.Machine, o.Strategy, o.Target = c.Machine, c.Strategy, c.Target
	o.Format, o.Rows = cmp.Or(o.Format, rows.Text), cmp.Or(o.Rows, rows.Default)
	o.Limits.MaxMemory = run.Memory(o.Limits)
	return o, err
}

// An Outcome tells how a trace ended, and counts the transitions that it showed.
type Outcome struct {
	Status meter.Status
	Totals
}

// Follow runs p, which has been verified, and calls yield with each row. A limit
// is a Status, and not an error. If the run ends, or meets its limit on steps,
// a last row with no transition shows the state that it has reached.
func Follow(ctx context.Context, p *asm.Program, o Options, yield func(Row)) (Outcome, error) {
	o, err := o.Resolve()
	if err != nil {
		return Outcome{}, err
	}
	t := tracer{Options: o, ctx: ctx, yield: yield, idle: func() {}}
	t.Width = o.Format.Width(o.Width)
	t.follow(p)
	return t.Outcome, t.err
}

// A state is a machine between two transitions.
type state interface {
	// next returns the label of the transition that applies, or "", and whether it is a beta step.
	next() (label string, beta bool)
	// describe fills in the components of r.
	describe(r *Row, within reach)
	decode() (term.Term, meter.Status)
	totals() Totals
}

// A tracer turns states into rows, and decides when to stop.
type tracer struct {
	Options // resolved
	Outcome
	ctx   context.Context
	yield func(Row)
	idle  func() // is called now and then during a long transition
	shown uint64 // transitions
	err   error
}

func (t *tracer) follow(p *asm.Program) {
	if kind, ok := t.Machine.Kind(); ok {
		t.followTrees(kind, p)
	} else {
		t.followKAM(p)
	}
}

// visit shows s, and reports whether the machine is to make its transition.
func (t *tracer) visit(s state) bool {
	label, beta := s.next()
	t.Totals = s.totals()
	r := Row{Totals: t.Totals}
	switch t.Status = meter.Stopped(t.ctx); {
	case t.Status != "" || t.err != nil:
		return false
	case label == final:
		r.Status = meter.Done
	case beta && t.Transitions.Beta == meter.Steps(t.Limits):
		r.Status = meter.MaxSteps
	case t.shown == t.Rows:
		t.Status = rows.Exhausted
		return false
	default:
		r.Step, r.Transition = t.shown+1, label
	}
	s.describe(&r, reach{t.Width, t.Items})
	if t.Decode {
		if r.Decoded, t.Status = t.decoding(s); t.Status != meter.Done {
			return false
		}
	}
	t.yield(r)
	t.shown++
	t.Status = r.Status
	return t.Status == ""
}

func (t *tracer) decoding(s state) (printer.Text, meter.Status) {
	decoded, status := s.decode()
	if status != meter.Done {
		return printer.Text{}, status
	}
	return termText(t.ctx, decoded, t.Width), cmp.Or(meter.Stopped(t.ctx), meter.Done)
}
