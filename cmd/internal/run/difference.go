package run

import (
	"context"
	"fmt"

	"lkvm/cmd/internal/printer"
	"lkvm/internal/fresh"
	"lkvm/internal/token"
	"lkvm/term"
	"lkvm/vm"
)

// DescribeDifference says where two terms differ, and shows the start of each subterm on a line of its own.
func DescribeDifference(ctx context.Context, d *vm.Difference) string {
	return fmt.Sprintf("they differ %s\n  first:  %s\n  second: %s", d.Where(), Opening(ctx, d.Left), Opening(ctx, d.Right))
}

// Opening returns as much of t as fits a line.
func Opening(ctx context.Context, t term.Term) string {
	const columns = 70
	return printer.Start(printer.OfTerm(ctx, t, term.Source, fresh.Digits), token.Plain, columns).Cut(columns).String()
}
