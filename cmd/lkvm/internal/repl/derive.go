package repl

import (
	"cmp"
	"errors"
	"fmt"
	"os"

	"lkvm/asm"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/internal/steps"
	"lkvm/internal/meter"
)

// A derivation is the one that :step and :steps go on with.
type derivation struct {
	*steps.Listing
	asked steps.Options // the settings when it began
}

// stepOptions returns the settings as those of a derivation. That shows no sharing, so need becomes name.
func (s *Session) stepOptions() steps.Options {
	c := s.config()
	if c.Strategy == run.ByNeed {
		c.Strategy = run.ByName
	}
	return steps.Options{
		Strategy: c.Strategy, Target: c.Target, Eta: c.Eta, Lambda: c.Lambda, Limits: c.Limits,
		Rows: rows.All, Width: console.Width(os.Stdout),
	}
}

func (s *Session) step(source string) error { return s.derive(source, 1) }

func (s *Session) steps(source string) error {
	err := s.derive(source, rows.Default)
	if err == nil && s.derivation.Status == "" {
		s.Stderr.Notef("the derivation goes on; :steps or :step shows more")
	}
	return err
}

// derive shows so many steps of a term, or with no source, the next of the last term. The term reached is the last result.
func (s *Session) derive(source string, count int) error {
	if err := s.openDerivation(source); err != nil {
		return err
	}
	d := s.derivation
	for ; count > 0 && d.Status == ""; count-- {
		if err := d.Continue(s.ctx, s.Stdout(s.ctx)); err != nil {
			return err
		}
	}
	reached, err := d.Term(s.ctx)
	if err == nil {
		err = s.scope.Bind(lastResult, reached)
	}
	if d.Status != "" && d.Status != meter.Done && d.Status != steps.Cycle {
		err = &run.Stop{Status: d.Status, Beta: d.Beta, Limits: d.Limits, Spell: asCommand}
	}
	return err
}

// openDerivation begins a derivation, unless there is one to go on with. After a change of the settings it begins at the term reached.
func (s *Session) openDerivation(source string) (err error) {
	p, options := s.last, s.stepOptions()
	switch d := s.derivation; {
	case source != "":
		p, err = s.compile(source)
	case p == nil:
		err = errors.New("there is no term to go on with; give one, as in :step K a b")
	case d != nil && d.asked != options:
		p, err = s.scope.Program(lastResult)
	case d != nil && d.Status != "":
		err = errors.New("the derivation has ended; give a term to begin another")
	case d != nil:
		return nil
	}
	if err != nil {
		return err
	}
	s.turnTo(p)
	listing, err := steps.Board{Out: s.Stdout(s.ctx), Screen: s.screen}.Begin(s.ctx, p, options)
	if err == nil {
		s.derivation = &derivation{listing, options}
	}
	return err
}

// preview returns a line that shows where p is going, for the message of a run that was stopped.
func (s *Session) preview(p *asm.Program) string {
	const count, memory, width = 30, 64 << 20, 80
	o := s.stepOptions()
	o.Rows, o.Limits, o.Width = count, meter.Limits{MaxMemory: memory}, cmp.Or(o.Width, width)-len("  ")
	d, err := steps.New(s.ctx, p, o)
	if err != nil {
		return ""
	}
	for d.Advance(s.ctx) {
	}
	if d.Status == steps.Cycle {
		return fmt.Sprintf("\n%s, step %d repeats step %d, so it never ends", d.Describe(), d.Step, d.Repeats)
	}
	return fmt.Sprintf("\nafter its first %s %s, the term is\n  %s", console.Plural(d.Step, "step"), d.Strategy.Describe(), d.Start())
}
