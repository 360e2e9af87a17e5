package run

import (
	"context"
	"fmt"
	"io"
	"math/big"
	"strconv"

	"lkvm/cmd/internal/console"
	"lkvm/internal/meter"
	"lkvm/term"
)

const (
	autoNodes    = 100_000 // the most nodes that Auto prints
	glimpseNodes = 60      // the most nodes that a message shows
)

// HasText reports whether there is a result to print.
func (r *Result) HasText() bool {
	c := &r.Config
	if c.IO != "" || c.Print == None {
		return false
	}
	return r.Status == meter.Done || !r.Term.IsZero() && !c.Print.decodes()
}

// Print writes the result as its Config asks, with no newline. The note, if
// any, says what was written in place of the whole term. [StatusOf] tells an
// error that is a limit.
func (r *Result) Print(ctx context.Context, w io.Writer) (note string, err error) {
	if !r.HasText() {
		return "", nil
	}
	switch r.Config.Print {
	case Number:
		err = r.printNumber(w)
	case Bool:
		err = r.printBool(w)
	case Size:
		err = r.printSize(ctx, w)
	case BLCBits:
		err = r.printBits(ctx, w)
	case BLC:
		err = r.printBLC(ctx, w)
	case Shared:
		err = r.printAs(ctx, w, r.Term, term.Shared)
	case Auto:
		return r.printAuto(ctx, w)
	case Term:
		err = r.printUnfolded(ctx, w, term.Source)
	case DeBruijn:
		err = r.printUnfolded(ctx, w, term.DeBruijn)
	case LaTeX:
		err = r.printUnfolded(ctx, w, term.LaTeX)
	case List:
		err = r.printList(ctx, w)
	case String:
		err = r.printString(w)
	case None:
	}
	return "", err
}

func (r *Result) printNumber(w io.Writer) (err error) {
	if r.Numeral != nil {
		_, err = io.WriteString(w, r.Numeral.String())
	} else if n, ok := numeral(r.Term); ok {
		_, err = io.WriteString(w, strconv.FormatUint(n, 10))
	} else {
		err = r.isNot("a Church numeral")
	}
	return err
}

// numeral is [term.Term.Numeral], and also takes \f. f, which is 1 after eta.
func numeral(t term.Term) (n uint64, ok bool) {
	if t.IsZero() {
		return 0, false
	}
	if t.Kind() == term.Lam && t.Body().Kind() == term.Var && t.Body().Binder() == t.Binder() {
		return 1, true
	}
	return t.Numeral()
}

func (r *Result) printBool(w io.Writer) error {
	b, ok := r.Term.Bool()
	if !ok {
		return r.isNot("a Church boolean")
	}
	_, err := io.WriteString(w, strconv.FormatBool(b))
	return err
}

// printSize writes the nodes of the unfolded result, and keeps them in r.Size.
func (r *Result) printSize(ctx context.Context, w io.Writer) (err error) {
	if r.Size == nil {
		if r.Size, err = r.Term.SizeContext(ctx); err != nil {
			return err
		}
	}
	return printCount(ctx, w, r.Size)
}

// printBits writes the length of the result in BLC, and keeps it in r.Bits.
func (r *Result) printBits(ctx context.Context, w io.Writer) (err error) {
	if r.Bits == nil {
		if r.Term.IsZero() || firstFree(r.Term) != "" {
			return r.isNot(closed)
		} else if r.Bits, err = r.Term.Bits(ctx, meter.Memory(r.Config.Limits)); err != nil {
			return err
		}
	}
	return printCount(ctx, w, r.Bits)
}

// closed is what a result must be to have a form in BLC.
const closed = "closed, and BLC has no free variables"

func printCount(ctx context.Context, w io.Writer, n *big.Int) error {
	if n.IsUint64() {
		_, err := io.WriteString(w, strconv.FormatUint(n.Uint64(), 10))
		return err
	}
	digits, err := console.Await(ctx, func() (string, error) { return n.String(), nil })
	if err == nil {
		_, err = io.WriteString(w, digits)
	}
	return err
}

func within(size *big.Int, limit int64) bool { return size.IsInt64() && size.Int64() <= limit }

// checkUnfolded refuses a result whose nodes, unfolded, outnumber the bytes allowed.
func (r *Result) checkUnfolded() error {
	if size := r.Term.RoughSize(); !within(size, meter.Memory(r.Config.Limits)) {
		return fmt.Errorf("unfolded, it has %s nodes: %w", console.BigCount(size), term.ErrTooLarge)
	}
	return nil
}

func (r *Result) printBLC(ctx context.Context, w io.Writer) error {
	if r.BLC != "" {
		_, err := io.WriteString(w, r.BLC)
		return err
	}
	if r.Term.IsZero() || firstFree(r.Term) != "" {
		return r.isNot(closed)
	}
	return r.printUnfolded(ctx, w, term.BLC)
}

func (r *Result) printUnfolded(ctx context.Context, w io.Writer, format term.Format) error {
	if err := r.checkUnfolded(); err != nil {
		return err
	}
	return r.printAs(ctx, w, r.Term, format)
}

// printAs writes t, which is the result or a part of it.
func (r *Result) printAs(ctx context.Context, w io.Writer, t term.Term, format term.Format) error {
	if r.Config.Lambda {
		format |= term.Lambda
	}
	return t.Print(ctx, w, format, meter.Memory(r.Config.Limits))
}

func (r *Result) printAuto(ctx context.Context, w io.Writer) (note string, err error) {
	size := r.Term.RoughSize()
	switch {
	case within(size, autoNodes):
		return "", r.printAs(ctx, w, r.Term, term.Source)
	case sharedFits(r.Term, autoNodes):
		note = "the result has %s nodes, so its shared parts are written once; %s writes it whole"
		err = r.printAs(ctx, w, r.Term, term.Shared)
	default:
		note = "the result has %s nodes, so this is a summary; %s writes it whole"
		_, err = io.WriteString(w, summary(r.Term, size))
	}
	return fmt.Sprintf(note, console.BigCount(size), r.Config.Spell.Choice("print", "term")), err
}

// summary describes a term that is too long to show. It does not parse as a term.
func summary(t term.Term, size *big.Int) string {
	what := "a term"
	if n, ok := t.Numeral(); ok {
		what = "the Church numeral " + console.Count(n) + ", a term"
	}
	return fmt.Sprintf("<%s of %s nodes>", what, console.BigCount(size))
}

// glimpse shows a term in a message.
func glimpse(t term.Term) string {
	size := t.RoughSize()
	if !within(size, glimpseNodes) {
		return summary(t, size)
	}
	return t.String()
}
