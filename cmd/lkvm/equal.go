package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strings"

	"lkvm/asm"
	"lkvm/cmd/internal/check"
	"lkvm/cmd/internal/run"
	"lkvm/internal/meter"
)

func init() { register("equal", "Tell whether two programs are beta-equal.", &equalCmd{}) }

type equalCmd struct {
	Files []string `arg:"" optional:"" name:"program" help:"A file of source, bytecode, assembly or binary lambda calculus, or - for standard input."`
	Exprs []string `name:"expr" short:"e" sep:"none" placeholder:"TERM" help:"A program as source text, in place of a file. May be given twice."`
	sourceFlags
	Eta   bool `help:"Also take \\x. f x to be f."`
	Alpha bool `help:"Take no step: the two must be the same term, up to the names of binders."`

	Machine run.Machine `group:"machine" choices:"bytecode_machines" placeholder:"NAME" help:"{choices}."`
	engineFlag
	limitFlags
	Stats bool `group:"output" help:"Write a table of counters to standard error."`
	JSON  bool `name:"json" group:"output" help:"In place of the answer, write one line of JSON."`
}

func (*equalCmd) Help() string {
	return `Prints "equal" and exits with 0, or "different" and exits with 1, and says on standard error where they first differ. The two are evaluated side by side, by need, only as far as that place. If they agree for ever, or one has no head normal form, only a limit ends the run.

	lkvm equal a.lam b.lkb
	lkvm equal --prelude -e 'mul 6 7' -e 42
	lkvm equal --eta -e '\x. f x' -e f
	lkvm equal --alpha -e '\x. x' -e '\y. y'`
}

func (c *equalCmd) Run(a *app) error {
	if c.Alpha && c.Eta {
		return errors.New("--alpha takes no step, and --eta allows eta steps; give one of them")
	}
	config, err := run.Config{Machine: c.Machine, Strategy: run.ByNeed, Target: run.NF, Engine: c.Engine, Limits: c.limits()}.Resolve()
	if err != nil {
		return err
	}
	ctx, cancel := c.context(a.ctx)
	defer cancel()
	programs, err := c.load(ctx, a)
	if err != nil {
		return a.notLoaded(err, config, c.JSON)
	}
	config.Progress = run.ShowProgress(a.stderr, "")
	equal, result, err := c.compare(ctx, programs, config)
	a.stderr.ClearStatus()
	if err != nil {
		return err
	}

	answer, outcome := "equal", c.stopped(result.Status, result.Transitions.Beta)
	if result.Status != meter.Done {
		answer = ""
	} else if !equal {
		answer, outcome = "different", exitSilently(exitNo)
	}
	if c.JSON {
		err = result.Record(answer).Write(a.stdout)
	} else if answer != "" {
		_, err = fmt.Fprintln(a.stdout, answer)
	}
	if result.Difference != nil {
		a.stderr.Notef("%s", run.DescribeDifference(ctx, result.Difference))
	} else if c.Alpha && !equal {
		if help := check.ShowDifference(ctx, programs[0], programs[1], "first", "second"); help != nil {
			a.stderr.Notef("%s", strings.Join(help, "\n"))
		}
	}
	if c.Stats {
		result.WriteStats(a.stderr)
	}
	return cmp.Or(unlessClosedPipe(err), outcome)
}

func (c *equalCmd) compare(ctx context.Context, p [2]*asm.Program, config run.Config) (bool, run.Result, error) {
	if c.Alpha {
		alike, result := run.Alike(p[0], p[1], config)
		return alike, result, nil
	}
	return run.Equal(ctx, p[0], p[1], c.Eta, config)
}

func (c *equalCmd) load(ctx context.Context, a *app) (programs [2]*asm.Program, err error) {
	var named []programFlags
	for _, file := range c.Files {
		named = append(named, programFlags{File: file, sourceFlags: c.sourceFlags})
	}
	for _, expr := range c.Exprs {
		named = append(named, programFlags{Expr: &expr, sourceFlags: c.sourceFlags})
	}
	switch {
	case len(named) != len(programs):
		return programs, fmt.Errorf("equal needs two programs, not %d; each is a file, - for standard input, or -e TERM", len(named))
	case named[0].File == "-" && named[1].File == "-":
		return programs, errors.New("only one of the two programs can come from standard input")
	}
	for i, program := range named {
		if programs[i], err = program.loadWithin(ctx, a, c.limitFlags); err != nil {
			break
		}
	}
	return programs, err
}
