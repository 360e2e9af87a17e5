package run

import (
	"errors"
	"fmt"

	"lkvm/asm"
	"lkvm/cmd/internal/console"
	"lkvm/compiler"
	"lkvm/internal/source"
	"lkvm/term"
	"lkvm/vm"
)

// This file words the errors of a result that is not the list, bit or numeral
// that was wanted. The usual cause is a misspelt name, which is a free variable.

// ErrNoValue is in the error of printing a result as something that it is not, such as a number.
var ErrNoValue = errors.New("the result is not")

// FreeRule returns what the compiler is to do about the free variables of a program
// that runs by c: to refuse them if it must be closed, and to warn of them if they
// can spoil a value that is to be decoded.
func (c Config) FreeRule(closed bool) compiler.FreeRule {
	switch {
	case closed:
		return compiler.RefuseFree
	case c.IO != "" || c.Print.decodes():
		return compiler.WarnOfFree
	}
	return compiler.AllowFree
}

// isNot returns the error of a result that is not what was to be printed.
func (r *Result) isNot(what string) error {
	if !r.Term.IsZero() {
		return r.isNotBecauseOf(r.Term, what)
	}
	if r.Size != nil {
		what += fmt.Sprintf(": it is <a term of %s nodes>", console.BigCount(r.Size))
	}
	return fmt.Errorf("%w %s%s", ErrNoValue, what, blame(r.Program, r.Free))
}

// isNotBecauseOf is [Result.isNot] where the fault lies in one part of the result.
func (r *Result) isNotBecauseOf(part term.Term, what string) error {
	return fmt.Errorf("%w %s: it is %s%s", ErrNoValue, what, glimpse(r.Term), blame(r.Program, firstFree(part)))
}

// isNoList blames only what stands in place of the list's end, since an item may well be free.
func (r *Result) isNoList() error {
	end := r.Term
	for end.Kind() == term.Lam && end.Body().Kind() == term.App && end.Body().Fun().Kind() == term.App {
		if head := end.Body().Fun().Fun(); head.Kind() != term.Var || head.Binder() != end.Binder() {
			break
		}
		end = end.Body().Arg()
	}
	return r.isNotBecauseOf(end, "a list")
}

// badOutput adds to the error of a stream what came in place of the output.
func badOutput(p *asm.Program, e *vm.OutputError) error {
	got := ""
	if !e.Got.IsZero() {
		got = ": " + glimpse(e.Got)
	}
	return fmt.Errorf("%w%s%s", e, got, blame(p, e.Free))
}

// blame returns the end of a message that names a free variable of p, with the
// first place where p uses it. It is empty if there is no name.
func blame(p *asm.Program, name string) string {
	if name == "" {
		return ""
	}
	var first asm.Pos
	for addr, at := range p.Pos {
		isEarlier := at.File == first.File && (at.Line < first.Line || at.Line == first.Line && at.Column < first.Column)
		if in := p.Code[addr]; in.Op == asm.Free && p.Names[in.Arg] == name && at.Line > 0 && (first.Line == 0 || isEarlier) {
			first = at
		}
	}
	place := ""
	if first.Line > 0 {
		place = fmt.Sprintf(" at %s:%d:%d", p.Files[first.File], first.Line, first.Column)
	}
	return fmt.Sprintf("; the free variable %s%s has no definition", source.Quote(name), place)
}
