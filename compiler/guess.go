package compiler

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lkvm/asm"
	"lkvm/compiler/internal/syntax"
	"lkvm/internal/blc"
	"lkvm/internal/source"
)

// Auto reads a text as lam first, and then by these rules:
//
//  1. A closed program keeps that meaning, with a warning if it looks like another notation.
//  2. Clear evidence for another notation decides, and a note shows the reading.
//  3. Doubtful evidence leaves lam's reading or its error, and names the settings.
//  4. An ordinary open term gets no remark.
//
// A text is parsed in another notation only if lam's reading gives a clue to it,
// and then once: lam's reading has settled the dialect for all of them.

// guess reads a file in the notation that it was meant in.
func (l *loader) guess(r request) (*unit, error) {
	u, err := l.parse(r, Lam)
	r.Dialect = &u.tree.Dialect
	if u.tree.HasClaims { // which only lam has
		return u, err
	} else if refusal, ok := errors.AsType[*Error](err); ok && refusal.File == r.file.Name && !u.tree.TooDeep {
		return l.guessRefused(r, u, refusal)
	} else if err != nil {
		return nil, err
	}
	// Each of these returns another reading, or leaves a doubt with u, or finds nothing.
	for _, other := range [...]func(*loader, request, *unit) (*unit, error){
		(*loader).guessLisp, (*loader).guessDeBruijn, (*loader).guessBindings, (*loader).guessLetters,
	} {
		if meant, err := other(l, r, u); meant != nil || err != nil || u.remarks != nil {
			return cmp.Or(meant, u), err
		}
	}
	return u, nil
}

// guessRefused reads a text that lam refuses.
func (l *loader) guessRefused(r request, lam *unit, refusal *Error) (*unit, error) {
	var lispErr error
	if looksLikeLisp(r.file.Text) {
		u, err := l.parse(r, Lisp)
		if err == nil {
			return l.noted(u, ""), nil
		}
		if isStop(err) || !lam.tree.NamedLambda { // else the text has lam's own lambdas
			lispErr = err
		}
	}
	if !lam.tree.NamedLambda && lam.tree.BareLambda {
		u, err := l.parseIndices(r)
		switch hasDigit := strings.ContainsAny(r.file.Text, "0123456789"); {
		case err == nil && u.hasIndex() && u.hasClearBase():
			return l.noted(u, ""), nil
		case err == nil && u.hasIndex():
			return nil, errorAt(r.file, u.tree.Items[0].At, "this looks like de Bruijn's notation, but its indices may count from 0 or from 1: expected %s or %s", l.choose(DeBruijn), l.choose(DeBruijn1))
		case isStop(err):
			return nil, err
		case err != nil && hasDigit && !strings.Contains(r.file.Text, "(lambda") && !strings.Contains(r.file.Text, "(define"):
			return nil, l.readAs(err, u.syntax)
		case err == nil && !refusal.Incomplete:
			refusal.Message += "; if the lambdas have no names, use " + l.choose(DeBruijn)
		}
	}
	if lispErr != nil {
		return nil, l.readAs(lispErr, Lisp)
	}
	return nil, refusal
}

// parseIndices reads a text in de Bruijn's notation, from 0 or from 1 as its indices suggest.
func (l *loader) parseIndices(r request) (*unit, error) {
	r.findBase = true
	return l.parse(r, DeBruijn)
}

// hasClearBase reports whether u's indices would be out of range if they counted from the other number.
func (u *unit) hasClearBase() bool { return u.syntax == DeBruijn || u.usesOutermost }

// isStop reports whether an error is not about the text, but ends the load.
func isStop(err error) bool {
	_, placed := errors.AsType[*Error](err)
	return err != nil && !placed
}

// readAs adds to an error in which notation the text was read.
func (o *Options) readAs(err error, s Syntax) error {
	if e, ok := errors.AsType[*Error](err); ok {
		e.Message += fmt.Sprintf(" (read as with %s; %s turns guessing off)", o.choose(s), o.choose(Lam))
	}
	return err
}

// longestShown is the most nodes of a term that a note prints.
const longestShown = 200

// noted gives u the note that shows its reading, which is its term unless given.
func (o *Options) noted(u *unit, reading string) *unit {
	if shown := u.program(); reading == "" && len(shown) > 0 && shown[0].size < longestShown {
		reading = shown[0].printed()
	}
	u.remarks = append(u.remarks, o.readingNote(u.file, u.syntax, reading))
	return u
}

func (o *Options) readingNote(f *source.File, s Syntax, reading string) *Error {
	if reading != "" {
		reading = ", as " + source.Quote(reading)
	}
	return note(f, "read with %s%s; %s turns guessing off", o.choose(s), reading, o.choose(Lam))
}

// doubt leaves u's reading as it is, with a warning.
func (o *Options) doubt(u *unit, at source.Place, format string, args ...any) {
	u.remarks = append(u.remarks, warningAt(u.file, at, format+", and %s to keep this reading", append(args, o.choose(Lam))...))
}

// looksLikeLisp reports whether a text has (lambda, (define or (let, or starts with Lisp's comment.
func looksLikeLisp(text string) bool {
	if strings.HasPrefix(strings.TrimSpace(text), ";") && strings.Contains(text, "\n(") {
		return true
	}
	for rest := text; strings.ContainsAny(rest, "(["); {
		rest = strings.TrimLeftFunc(rest[strings.IndexAny(rest, "([")+1:], unicode.IsSpace)
		word := rest[:source.NameLength(rest)]
		if strings.HasPrefix(rest, "λ") {
			word = "λ"
		} else if !isLispKeyword(word) && word != "let" {
			continue
		}
		switch after := strings.TrimLeftFunc(rest[len(word):], unicode.IsSpace); {
		case strings.HasPrefix(after, "(") || strings.HasPrefix(after, "["):
			return true
		case word != "λ" && word != "let" && source.NameLength(after) > 0:
			afterNames := strings.TrimLeftFunc(after, func(r rune) bool { return r == ' ' || source.InName(r) && r != '-' })
			if strings.IndexAny(afterNames, "()\n") == 0 { // and not as in (lambda x: x)
				return true
			}
		}
	}
	return false
}

// guessLisp looks at a text that lam reads with Lisp's keywords, or the words
// of its comments, as free variables.
func (l *loader) guessLisp(r request, lam *unit) (*unit, error) {
	start := strings.TrimLeftFunc(r.file.Text, unicode.IsSpace)
	hasComment := strings.HasPrefix(start, ";")
	var clue reference
	for free := range lam.free() {
		if isLispKeyword(free.name) || hasComment && clue.name == "" {
			clue = free
		}
	}
	if clue.name == "" || !looksLikeLisp(r.file.Text) {
		return nil, nil
	}
	u, err := l.parse(r, Lisp)
	isClear := isLispKeyword(clue.name) && (hasComment || strings.HasPrefix(start, "("))
	if e, faulty := errors.AsType[*Error](err); faulty && !isClear {
		l.doubt(lam, clue.at, "%s is read as a free variable, since as Lisp this is not valid: at %d:%d, %s; use %s for that", source.Quote(clue.name), e.Line, e.Column, e.Message, l.choose(Lisp))
		return nil, nil
	} else if err != nil {
		return nil, l.readAs(err, Lisp)
	}
	return l.noted(u, ""), nil
}

func isLispKeyword(name string) bool { return name == "lambda" || name == "define" || name == "let*" }

// guessDeBruijn looks at a text that lam reads with numerals for binders, as \1 1.
func (l *loader) guessDeBruijn(r request, lam *unit) (*unit, error) {
	if lam.tree.NamedLambda || !lam.tree.BareLambda {
		return nil, nil
	}
	u, err := l.parseIndices(r)
	switch {
	case isStop(err):
		return nil, err
	case err != nil || !u.hasIndex():
		return nil, nil
	case u.hasClearBase() && lam.countFree() > 0 && lam.hasUnlikelyBinder():
		return l.noted(u, ""), nil
	}
	settings := l.choose(u.syntax)
	if !u.hasClearBase() {
		settings = l.choose(DeBruijn) + " or " + settings
	}
	l.doubt(lam, lam.tree.Items[0].At, "what follows each lambda is read as the name that it binds; use %s if the numbers are de Bruijn indices", settings)
	return nil, nil
}

// guessBindings looks at a let in which a line may or may not start a binding.
func (l *loader) guessBindings(r request, lam *unit) (*unit, error) {
	if lam.tree.RunOn.Line == 0 {
		return nil, nil
	}
	r.Dialect = lam.tree.Dialect.WithBindingsByLine()
	u, err := l.parse(r, Lam)
	if isStop(err) {
		return nil, err
	} else if err != nil || u.countFree() >= lam.countFree() {
		return nil, nil
	}
	u.remarks = append(u.remarks, note(u.file, "read line %d as a binding with parameters; %s has it go on with the binding above, unless that ends in `;`", lam.tree.RunOn.Line, l.choose(Lam)))
	return u, nil
}

// guessBits is given what lam makes of a text, and looks whether that is BLC.
func (l *loader) guessBits(f *source.File, lam *asm.Program, lamErr error) (*asm.Program, error) {
	text := strings.TrimFunc(f.Text, blc.IsSpace)
	isOther := func(r rune) bool { return r != '0' && r != '1' && !blc.IsSpace(r) }
	if isStop(lamErr) || len(text) < len("0010") || text[0] != '0' || strings.ContainsFunc(text, isOther) {
		return lam, lamErr
	}
	quiet := l.watch
	if lamErr == nil {
		quiet.Warn = nil
	}
	p, err := quiet.readBits(*f, []byte(f.Text))
	switch {
	case lamErr == nil:
		if err == nil {
			l.report(warningAt(f, f.PlaceOf(0), "this is read as a decimal numeral; use %s if it is binary lambda calculus, and %s to keep this reading", l.choose(BLC), l.choose(Lam)))
		}
		return lam, nil
	case err != nil:
		return nil, l.readAs(err, BLC)
	}
	reading := ""
	if len(p.Code) < longestShown {
		reading = p.Term().String()
	}
	l.report(l.readingNote(f, BLC, reading))
	return p, nil
}

func (u *unit) hasIndex() bool {
	return slices.ContainsFunc(u.tree.Cells, func(c syntax.Cell) bool { return c.Form() == syntax.Nameless && c&syntax.Used != 0 })
}

// hasUnlikelyBinder reports whether u binds a numeral as nobody would: with no
// use, or set off from its lambda.
func (u *unit) hasUnlikelyBinder() bool {
	for x, used := range u.binders {
		if before, _ := utf8.DecodeLastRuneInString(u.file.Text[:x.at.Offset]); source.IsNumeral(x.name) && (!used || unicode.IsSpace(before)) {
			return true
		}
	}
	return false
}
