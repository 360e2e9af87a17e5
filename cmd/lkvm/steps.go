package main

import (
	"context"
	"io"
	"os"

	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/internal/steps"
	"lkvm/cmd/internal/viewer"
)

func init() {
	register("steps", "Show the derivation: a term a line, with the next redex marked.", &stepsCmd{})
}

type stepsCmd struct {
	programFlags
	Strategy run.Strategy `group:"machine" choices:"strategies" placeholder:"NAME" help:"Which redex is next: name (the leftmost-outermost; the default), value (the argument first, outside binders) or applicative (the leftmost-innermost)."`
	To       run.Target   `group:"machine" choices:"targets" placeholder:"FORM" help:"{choices}: stop at weak head normal form, at head normal form, or at normal form (the default)."`
	Eta      bool         `group:"machine" help:"Then contract each \\x. t x whose t has no x."`
	Rows     rowCount     `group:"limits" placeholder:"N|all" help:"Stop after this many steps (default 100, or all with --max-steps). 0 means all."`
	limitFlags
	Format rows.Format `group:"output" enum:"text,json,latex,html,check" default:"text" placeholder:"NAME" help:"text (the default), json (a line for each step), latex (a document), html (a page that steps through it) or check (a claim for lkvm check)."`
	Lambda bool        `group:"output" help:"Write λ in place of a backslash."`
	Width  uint32      `group:"output" placeholder:"N" help:"Cut a line of text, or a term of the other formats, to this many characters (default: the terminal's width, or 200 for text, 300 for LaTeX, 100000 for JSON). A claim ends before a longer term (default 1000000)."`
}

func (*stepsCmd) Help() string {
	return `Unlike exec, it goes to normal form unless told otherwise. A definition stays folded until it is needed. A term that comes back ends the listing, with exit code 3.

	lkvm steps -e '(\x y. x y) y'
	lkvm steps --prelude -e 'succ 1'
	lkvm steps -e '(\x. x x) ((\y. y) a)' --strategy value
	lkvm steps prog.lam --format latex > steps.tex
	lkvm steps prog.lam --format html > steps.html
	lkvm steps prog.lam --format check > solution.lam`
}

func (c *stepsCmd) Run(a *app) error {
	options, err := steps.Options{
		Strategy: c.Strategy, Target: c.To, Eta: c.Eta, Lambda: c.Lambda, Limits: c.limits(),
		Rows: c.Rows.within(c.limitFlags), Width: rowWidth(c.Width, c.Format),
	}.Resolve()
	if err != nil {
		return err
	}
	ctx, cancel := c.context(a.ctx)
	defer cancel()
	p, err := c.loadForPage(ctx, a, c.limitFlags, c.Format)
	if err != nil {
		return err
	}
	limitGoHeap(options.Limits)
	outcome, err := c.write(ctx, a.output(ctx), p, options)
	switch {
	case err != nil:
		return err
	case outcome.Status == steps.Cycle:
		return exitSilently(exitLimit)
	case outcome.Status == steps.TooWide:
		a.stderr.Notef("stopped at a term that is too long, since a claim cannot cut it; --width N allows N characters")
		return exitSilently(exitLimit)
	case outcome.Status == rows.Exhausted:
		return a.outOfRows(outcome.Step, "step")
	}
	return c.stopped(outcome.Status, outcome.Beta)
}

func (c *stepsCmd) write(ctx context.Context, w io.Writer, p viewer.Program, o steps.Options) (steps.Outcome, error) {
	if c.Format == htmlFormat {
		return viewer.SaveSteps(ctx, w, p, o)
	}
	return steps.Board{Out: w, Format: c.Format, Screen: console.New(os.Stdout)}.Write(ctx, p.Program, o)
}
