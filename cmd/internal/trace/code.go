package trace

import (
	"context"

	"lkvm/cmd/internal/printer"
	"lkvm/internal/fresh"
	"lkvm/internal/token"
	"lkvm/term"
)

// minSpine is the number of arguments that codeText always passes to find a head.
const minSpine = 1000

// codeText writes a code in the paper's notation, in time bounded by the width.
// suffix, if not nil, gives what follows a part of it inside its parentheses.
func codeText[C printer.Tree[C]](code C, width int, suffix func(C) printer.Text) printer.Text {
	p := printer.Printer[C]{MaxArguments: width + minSpine, Suffix: suffix}
	return printer.Start(p.Tokens(printer.Whole(code)), token.Paper, width)
}

// maxUnfolded is the greatest size of a decoded term that is written without lets.
const maxUnfolded = 100_000

// termText writes a term as codeText would. A binder that would capture a
// variable gets a subscript, as it does when a machine renames it.
func termText(ctx context.Context, t term.Term, width int) printer.Text {
	format := term.Source
	if size := t.RoughSize(); !size.IsInt64() || size.Int64() > maxUnfolded {
		format = term.Shared
	}
	return printer.Start(printer.OfTerm(ctx, t, format, fresh.Subscripts), token.Paper, width)
}
