package compiler

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// These warnings are for a text that is read with its names whole, though it may
// be written as in textbooks, where λxy.yx has two binders. A file gets one of them.

// partOfBinder is the rule for the x of λxy.x: an unused binder has all its letters.
func (l *loader) partOfBinder(v freeVariable) *Error {
	if l.toldLetters || len(v.name) > longestJoined {
		return nil
	}
	for name, cell := range v.binders {
		c := v.in.tree.Cells[cell]
		if c.Form() != syntax.Binder || c&syntax.Used != 0 || len(name) > longestJoined || !isJoined(name) {
			continue
		}
		have, x := letters(name), occurrence{name, v.in.tree.Place(cell)}
		if slices.ContainsFunc(letters(v.name), func(part string) bool { return !slices.Contains(have, part) }) {
			continue
		}
		remedy := "to bind each letter, write `λ" + spaced(name) + ".` or use " + l.choose(Letters)
		if strings.HasPrefix(name, "lambda") && name != "lambda" {
			remedy = "LaTeX needs a space after `\\lambda`"
		} else if isWordBinder(name) && (len(have) > 3 || len(have) == 3 && v.unit.isSpacedBinder(x)) {
			continue
		}
		l.toldLetters = true
		return warningAt(v.in.file, x.at, "`λ%s.` binds the one name `%[1]s`, so %s is free; %s", name, source.Quote(v.name), remedy)
	}
	return nil
}

// isSpacedBinder reports whether a space follows a binder or its dot, as it does not in λabs.a.
func (u *unit) isSpacedBinder(x occurrence) bool {
	after := strings.TrimPrefix(strings.TrimPrefix(u.file.Text[x.at.Offset:], x.name), ".")
	next, _ := utf8.DecodeRuneInString(after)
	return unicode.IsSpace(next)
}

// runTogether is the rule for a free name that may be several.
func (l *loader) runTogether(v freeVariable) *Error {
	x := occurrence{v.name, v.at}
	if l.toldLetters || v.unit.isWhole || len(v.name) > longestJoined || !isJoined(v.name) || v.unit.isMarkedUp(x) {
		return nil
	}
	parts := letters(v.name)
	first, _ := utf8.DecodeRuneInString(v.name)
	likely := unicode.IsUpper(first) && v.unit.defines(parts[0]) // Kab
	bound := 0
	for _, part := range parts {
		isBound := v.unit.defines(part)
		for name, cell := range v.binders {
			if name == part {
				isBound, likely = true, likely || v.in.tree.Cells[cell]&syntax.Used == 0 // λp.pab
				break
			}
		}
		if isBound {
			bound++
		}
	}
	if !likely && !isWord(v.name, bound) {
		likely = bound == len(parts) || // \x. f x xx
			bound > 0 && (isRun(v.name) || !v.unit.standsApart(x)) || // λx.x(xz)
			strings.HasSuffix(v.in.file.Text[:v.at.Offset], ")") // (λx.x)ab
	}
	if !likely {
		return nil
	}
	l.toldLetters = true
	return v.warning("%s is read as one free variable; use %s if it is `%s`, and %s to keep this reading", l.choose(Letters), spaced(v.name), l.choose(Lam))
}

// binderWarning returns the warning for the binder of a lambda, or nil. It is for
// the | of \x |-> x, the unused yx of λyx.z, and the unspaced sz of λsz.sz.
func (l *loader) binderWarning(u *unit, d *definition, cell uint32) *Error {
	name, used := d.binderName(cell), d.tree.Cells[cell]&syntax.Used != 0
	if !used && isOperator(name) {
		return warningAt(d.file, d.tree.Place(cell), "%s is bound here as a name, and is never used: there are no infix operators, and a lambda's names end with `.` or `->`", source.Quote(name))
	} else if l.toldLetters || len(name) > longestJoined || used && u.isWhole || !d.tree.HasPlaces() || !isJoined(name) {
		return nil
	}
	x := occurrence{name, d.tree.Place(cell)}
	switch first, _ := utf8.DecodeRuneInString(name); {
	case used && l.hasWords(u):
		return nil
	case used && u.isSpacedBinder(x) && strings.HasSuffix(d.file.Text[:x.at.Offset], `\`): // as lkvm prints it
		return nil
	case !used && len(letters(name)) > 3, !unicode.IsLetter(first), u.isMarkedUp(x), u.defines(name), isWordBinder(name):
		return nil
	}
	if l.toldLetters = true; l.hasWords(u) && u.countFree() == 0 {
		return nil // a closed program that has words for names needs no such warning
	}
	return warningAt(d.file, x.at, "%s is read as one binder; use %s if it is `%s`", source.Quote(name), l.choose(Letters), spaced(name))
}

// hasWords reports whether u has a bound name that is plainly one word. It looks once.
func (c *checker) hasWords(u *unit) bool {
	if c.lookedAt != u {
		c.lookedAt, c.foundWord = u, false
		for range u.wordBinders {
			c.foundWord = true
			break
		}
	}
	return c.foundWord
}

// isMarkedUp reports whether a name is written with a command of LaTeX, which holds it together.
func (u *unit) isMarkedUp(x occurrence) bool { return u.file.Text[x.at.Offset] == '\\' }
