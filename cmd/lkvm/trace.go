package main

import (
	"context"
	"io"

	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/internal/trace"
	"lkvm/cmd/internal/viewer"
)

func init() {
	register("trace", "Show each transition of a run, in the paper's notation.", &traceCmd{})
}

type traceCmd struct {
	programFlags
	Machine run.Machine `group:"machine" choices:"machines" placeholder:"NAME" help:"{choices}. By default kam, or the first that runs the strategy."`
	strategyFlags
	Rows rowCount `group:"limits" placeholder:"N|all" help:"Stop after this many transitions (default 100, or all with --max-steps). 0 means all."`
	limitFlags
	Format rows.Format `group:"output" enum:"text,json,latex,html" default:"text" placeholder:"NAME" help:"text (the default), json (a line for each row), latex (a document) or html (a page that steps through it)."`
	Decode bool        `group:"output" help:"Add the term that each state stands for."`
	Width  uint32      `group:"output" placeholder:"N" help:"Cut a line of text, or a cell of the other formats, to this many characters (default: the terminal's width, or 200 for text, 300 for LaTeX, 100000 for JSON)."`
}

func (*traceCmd) Help() string {
	return `A row holds a state and the transition that leaves it. An environment is written out where it first appears, and is a name such as e1 after that.

	lkvm trace -e '(\x. x x) (\y. y)'
	lkvm trace -e '(\x. x x) (\y. y)' --machine mam --decode
	lkvm trace -e '(\x. x x) ((\y. y) (\z. z))' --strategy need
	lkvm trace -e '(\x. x x) ((\y. y) (\z. z))' --machine cek
	lkvm trace prog.lam --rows all | less
	lkvm trace prog.lam --format latex > trace.tex
	lkvm trace prog.lam --format html > trace.html`
}

func (c *traceCmd) Run(a *app) error {
	options, err := trace.Options{
		Machine: c.Machine, Strategy: c.Strategy, Target: c.To, Format: c.Format, Decode: c.Decode, Limits: c.limits(),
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
	if options.Machine.Tuned() {
		a.stderr.Notef("%s", trace.Shortcut)
	}
	limitGoHeap(options.Limits)
	outcome, err := c.write(ctx, a.output(ctx), p, options)
	switch {
	case err != nil:
		return err
	case outcome.Status == rows.Exhausted:
		return a.outOfRows(options.Rows, "row")
	}
	return c.stopped(outcome.Status, outcome.Transitions.Beta)
}

func (c *traceCmd) write(ctx context.Context, w io.Writer, p viewer.Program, o trace.Options) (trace.Outcome, error) {
	if c.Format == htmlFormat {
		return viewer.SaveTrace(ctx, w, p, o)
	}
	return trace.Write(ctx, w, p.Program, o)
}
