package main

import (
	"cmp"
	"context"
	"fmt"
	"io"
	"slices"
	"strings"
	"time"

	"lkvm/asm"
	"lkvm/cmd/internal/diagram"
	"lkvm/cmd/internal/run"
	"lkvm/cmd/lkvm/internal/atomicfile"
	"lkvm/term"
)

func init() {
	register("diagram", "Draw a term or its result as a syntax tree or a Tromp diagram.", &diagramCmd{})
}

type diagramCmd struct {
	programFlags
	strategyFlags
	limitFlags
	Style  diagram.Style  `group:"output" enum:"tree,tromp" default:"tree" placeholder:"tree|tromp" help:"A syntax tree (the default), or a Tromp diagram."`
	Format diagram.Format `group:"output" enum:",text,svg" default:"" placeholder:"text|svg" help:"Text (the default), or SVG (the default with -o NAME.svg)."`
	Output string         `group:"output" short:"o" placeholder:"OUT" help:"The file to write, in place of standard output."`
}

func (*diagramCmd) Help() string {
	return `The term is drawn with its definitions unfolded. With --to or --strategy, the program is run as by exec, and its result is drawn.

	lkvm diagram -e '\f x. f (f x)'
	lkvm diagram -e '\x y z. x z (y z)' --style tromp
	lkvm diagram --prelude -e 'mul 2 3' --to nf -o six.svg`
}

// otherPictures are the extensions that promise a format which diagram does not write.
var otherPictures = strings.Fields(".png .jpg .jpeg .gif .webp .avif .bmp .tif .tiff .ico .svgz .pdf .ps .eps .tex .tikz .dot .html")

func (c *diagramCmd) Run(a *app) error {
	toFile := c.Output != "" && c.Output != "-"
	if toFile {
		if err := c.checkOutput(c.Output); err != nil {
			return err
		}
	}
	if kind := extension(c.Output); kind == ".svg" {
		c.Format = cmp.Or(c.Format, diagram.SVG)
	} else if c.Format == "" && slices.Contains(otherPictures, kind) {
		return fmt.Errorf("a diagram is text or SVG, and not %s; name a .svg file, and convert that", kind)
	}
	ctx, cancel := c.context(a.ctx)
	defer cancel()
	p, err := c.loadWithin(ctx, a, c.limitFlags)
	if err != nil {
		return err
	}
	t, err := c.subject(ctx, a, p)
	if err != nil {
		return err
	}
	draw := func(w io.Writer) error { return diagram.Write(w, t, c.Style, cmp.Or(c.Format, diagram.Text)) }
	if toFile {
		return atomicfile.Write(c.Output, draw)
	}
	return draw(a.output(ctx))
}

// subject returns the term to draw: p, or its result.
func (c *diagramCmd) subject(ctx context.Context, a *app, p *asm.Program) (term.Term, error) {
	if c.strategyFlags == (strategyFlags{}) {
		return p.Term(), nil
	}
	limitGoHeap(c.limits())
	result, err := run.Exec(ctx, p, run.Config{
		Strategy: c.Strategy, Target: c.To, Limits: c.limits(), Progress: run.ShowProgress(a.stderr, ""),
	})
	a.stderr.ClearStatus()
	if err != nil {
		return term.Term{}, err
	}
	return result.Term, result.Outcome(time.Duration(c.Timeout), nil)
}
