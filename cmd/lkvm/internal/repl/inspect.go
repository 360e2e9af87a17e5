package repl

import (
	"cmp"
	"errors"
	"os"
	"time"

	"lkvm/asm"
	"lkvm/cmd/internal/compare"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/internal/trace"
)

// compile returns the program of a command's term.
func (s *Session) compile(source string) (*asm.Program, error) {
	p, _, err := s.add(sourceName, source, s.Syntax)
	if p == nil && err == nil {
		err = errors.New("the command needs a term, and not only definitions")
	}
	if p != nil {
		s.turnTo(p)
	}
	return p, err
}

func (s *Session) disasm(source string) error {
	p, err := s.compile(source)
	if err != nil {
		return err
	}
	return asm.Disassemble(console.Until(s.ctx, s.out), p)
}

// trace follows the settings, with the KAM in place of vm, which fuses its transitions.
func (s *Session) trace(source string) error {
	p, err := s.compile(source)
	if err != nil {
		return err
	}
	config := s.config()
	o := trace.Options{
		Machine: config.Machine, Strategy: config.Strategy, Target: config.Target, Width: console.Width(os.Stdout), Limits: config.Limits,
	}
	if o.Machine.Tuned() {
		o.Machine = run.KAM
	}
	ctx, cancel := run.Within(s.ctx, s.timeout())
	defer cancel()
	outcome, err := trace.Write(ctx, s.out, p, o)
	if err = cmp.Or(err, s.out.Flush()); err != nil {
		return err
	}
	if outcome.Status == rows.Exhausted {
		s.Stderr.Notef("the run goes on; the command lkvm trace can show more rows")
		return nil
	}
	result := run.Result{Config: config}
	result.Status, result.Transitions = outcome.Status, outcome.Transitions
	return result.Outcome(s.timeout(), nil)
}

// compare follows the settings that the user chose. For the others it takes the defaults
// of the command, and not the REPL's, because most machines run only by name to whnf.
func (s *Session) compare(source string) error {
	chosen, err := run.Config{Machine: s.Config.Machine, Strategy: s.Config.Strategy, Target: s.Config.Target}.Resolve()
	if err != nil {
		return err
	}
	return s.compareBy(chosen.Strategy, chosen.Target, source)
}

func (s *Session) compareAll(source string) error {
	return s.compareBy(compare.All, s.Config.Target, source)
}

func (s *Session) compareBy(strategy run.Strategy, target run.Target, source string) error {
	p, err := s.compile(source)
	if err != nil {
		return err
	}
	report, err := compare.Run(s.ctx, p, compare.Options{
		Strategy: strategy, Target: target, Limits: s.Config.Limits, Spell: asCommand,
		Timeout: *cmp.Or(s.Timeout, new(time.Duration)), Width: console.Width(os.Stdout),
		Progress: func(m run.Machine, beta uint64) { s.Stderr.Statusf("%s: %s", m, console.Plural(beta, "beta step")) },
	})
	s.Stderr.ClearStatus()
	if err != nil {
		return err
	}
	return cmp.Or(report.WriteText(s.out), s.ctx.Err())
}
