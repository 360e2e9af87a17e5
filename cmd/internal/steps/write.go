package steps

import (
	"bufio"
	"cmp"
	"context"
	"io"

	"lkvm/asm"
	"lkvm/cmd/internal/console"
	"lkvm/cmd/internal/rows"
	"lkvm/cmd/internal/run"
)

// A Board is where a derivation is written.
type Board struct {
	Out    io.Writer
	Format rows.Format      // empty is Text
	Screen *console.Console // if not nil, colours Text where that is wanted
}

// A format writes rows to a writer that keeps its first error.
type format interface {
	// prepare gives the options what the format needs, such as the width that is left for a term.
	prepare(*Options)
	row(Row)
	end(Outcome)
}

func (b Board) format(out *bufio.Writer) (format, error) {
	switch b.Format {
	case rows.JSON:
		return newJSONFormat(out), nil
	case rows.LaTeX:
		return &latexFormat{out: out}, nil
	case rows.Text, "":
		return &textFormat{out: out, screen: b.Screen}, nil
	}
	return nil, run.OneOf("format", b.Format, rows.Formats)
}

// Write writes the derivation of p as it goes. For Text, the options' width is
// that of a whole line. A limit is a Status, not an error, and leaves a whole document.
func (b Board) Write(ctx context.Context, p *asm.Program, o Options) (Outcome, error) {
	if b.Format == ClaimFormat {
		return writeClaim(ctx, b.Out, p, o)
	}
	l, err := b.Begin(ctx, p, o)
	if err != nil {
		return Outcome{}, err
	}
	for err == nil && l.Advance(ctx) {
		err = l.write()
	}
	l.format.end(l.Outcome)
	return l.Outcome, cmp.Or(err, l.out.Flush())
}

// A Listing is a derivation that is written a step at a time.
type Listing struct {
	*Derivation
	out    *bufio.Writer
	format format
}

// Begin writes the first row of p's derivation.
func (b Board) Begin(ctx context.Context, p *asm.Program, o Options) (*Listing, error) {
	o, err := o.Resolve()
	if err != nil {
		return nil, err
	}
	l := &Listing{out: bufio.NewWriter(b.Out)}
	if l.format, err = b.format(l.out); err != nil {
		return nil, err
	}
	o.Width = b.Format.Width(o.Width)
	l.format.prepare(&o)
	if l.Derivation, err = New(ctx, p, o); err != nil {
		return nil, err
	}
	return l, l.write()
}

// Continue writes to w the next step and the unfoldings that lead to it, if the derivation can go on.
func (l *Listing) Continue(ctx context.Context, w io.Writer) (err error) {
	l.out.Reset(w)
	for from := l.Step; err == nil && l.Step == from && l.Advance(ctx); {
		err = l.write()
	}
	return err
}

func (l *Listing) write() error {
	l.format.row(l.Row())
	return l.out.Flush()
}
