package compiler

import (
	"slices"

	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// A text is read as it was meant, or a warning says how it was read. The rules
// are in joined.go for letters that are run together, in foreign.go for the syntax
// of other languages, and in similar.go for names that are nearly right.

// Bounds that keep the search for warnings linear.
const (
	maxDoubts       = 1000 // free variables that are looked at, in one compilation
	maxSpellChecks  = 50   // of those, the ones that are compared with the definitions
	maxWarnings     = 20   // about names, in one compilation
	nearBinders     = 64   // that a free variable is compared with
	nearDefinitions = 200  // see [definition.nearNames]
	longestJoined   = 32   // bytes of a name that may be several run together
)

// A checker remembers what the warnings of a compilation have covered.
type checker struct {
	spellChecked []string // the free variables that have been compared with the definitions
	doubted      int
	hinted       bool  // the hint to import the prelude has been given
	toldLetters  bool  // a warning has said that names are read whole
	lookedAt     *unit // the last unit that [checker.hasWords] searched
	foundWord    bool  // what it found there
}

// warn reports the remarks and the warnings of an installed unit, and of the
// files that have been imported since the last call.
func (l *loader) warn(u *unit) {
	units := append(l.unchecked, u)
	if l.unchecked = nil; l.Warn == nil {
		return
	}
	for _, u := range units {
		for _, remark := range u.remarks {
			l.Warn(remark)
		}
		l.toldLetters = u.remarks != nil || u.syntax != Lam
		l.warnOfLayout(u)
		l.warnOfBrackets(u)
		if !l.termsOnly {
			for _, d := range u.defined {
				l.warnOfNames(u, d)
			}
		}
		if u.main != nil {
			l.warnOfNames(u, u.main)
		}
	}
}

const defineHint = "a line that starts with `#define` is a comment; to define a name, write `name = term`"

func (l *loader) warnOfLayout(u *unit) {
	if at := u.tree.Define; at.Line > 0 {
		l.Warn(hintAt(u.file, at, defineHint))
	}
	if offset := u.tree.Unmatched; offset > 0 {
		l.Warn(warningAt(u.file, u.file.PlaceOf(offset), "this formula differs from the text before it, so both are read; if that text is only the formula as a page shows it, leave it out"))
	}
	if at := u.tree.RunOn; at.Line > 0 {
		l.Warn(warningAt(u.file, at, "this goes on with the binding above, and only the last name before `=` is defined; for a binding with parameters, end the one above with `;`"))
	}
	if u.main != nil && u.main.item.JoinedLine.Line > 0 {
		l.Warn(warningAt(u.file, u.main.item.JoinedLine, "this line goes on with the term above, as an argument; if that is meant, indent it, and to run each line by itself use %s", l.spell("lines", "")))
	}
}

func (l *loader) warnOfNames(u *unit, d *definition) {
	if len(l.warned) == maxWarnings {
		return
	}
	l.warnOnce(u.keywordWarning(d))
	l.warnOnce(d.infix())
	for _, ref := range d.refs {
		if l.doubted < maxDoubts && u.isFree(ref.name) {
			l.doubted++
			l.warnOnce(l.freeWarning(freeVariable{ref, d, u}))
		}
	}
	if !slices.ContainsFunc(d.tree.Names, isLong) {
		return
	}
	for i, c := range d.cells {
		if c.Form() == syntax.Binder && isLong(d.tree.Names[c.Value()]) {
			l.warnOnce(l.binderWarning(u, d, i))
		}
	}
}

// isLong reports whether a name is more than one plain letter.
func isLong(name string) bool { return len(name) > 1 || !isLatin(rune(name[0])) }

// warnOnce reports a warning, unless it is nil, its place has one, or there are enough.
func (w *watch) warnOnce(e *Error) {
	samePlace := func(old *Error) bool { return old.File == e.File && old.Line == e.Line && old.Column == e.Column }
	if e != nil && len(w.warned) < maxWarnings && !slices.ContainsFunc(w.warned, samePlace) {
		w.warned = append(w.warned, e)
		w.report(e)
	}
}

// A freeVariable is the first use of one in a definition.
type freeVariable struct {
	reference
	in   *definition
	unit *unit
}

func (v freeVariable) warning(format string, args ...any) *Error {
	return warningAt(v.in.file, v.at, format, append([]any{source.Quote(v.name)}, args...)...)
}

// binders yields the nearest binders in scope, from the innermost, each with its
// name and its cell. A definition's own name is not among them.
func (v freeVariable) binders(yield func(string, uint32) bool) {
	for x, n := v.under, 0; x != none && n < nearBinders; x, n = v.in.binders[x].outer, n+1 {
		if cell := v.in.binders[x].cell; v.in.tree.Cells[cell].Form() != syntax.Self && !yield(v.in.binderName(cell), cell) {
			return
		}
	}
}

// freeWarning returns the warning of the first rule that holds for a free variable, or nil.
func (l *loader) freeWarning(v freeVariable) *Error {
	for _, rule := range [...]func(*loader, freeVariable) *Error{
		(*loader).afterDotlessLambda, (*loader).partOfBinder, (*loader).foreignSyntax,
		(*loader).lookalike, (*loader).misspelt, (*loader).ofThePrelude, (*loader).runTogether,
	} {
		if w := rule(l, v); w != nil {
			return w
		}
	}
	return nil
}
