package compiler

import (
	"slices"
	"strings"
	"unicode/utf8"

	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// To tell λxy.yx from \xs. cons x xs, a text is read again with its names
// split, all but the binders that are plainly words. What that does to each free
// variable is the evidence. Where it is not clear, the rules of joined.go warn.

type occurrence struct {
	name string
	at   source.Place
}

func (l *loader) guessLetters(r request, lam *unit) (*unit, error) {
	if len(r.file.Text) > maxPlaced || !slices.ContainsFunc(lam.tree.Names, isJoined) || lam.countFree() == 0 {
		return nil, nil
	}
	r.Whole = lam.definedNames()
	for name := range lam.wordBinders {
		if !r.Whole(name) {
			return nil, nil
		}
	}
	split, err := l.parse(r, Letters)
	if err != nil || !lam.isMeantAs(split) {
		return nil, err
	}
	return l.noted(split, lam.spacedOut(split)), nil
}

// isJoined reports whether a name has several letters.
func isJoined(name string) bool {
	for first := range syntax.SplitLetters(name) {
		return first != name
	}
	return false
}

func letters(name string) []string { return slices.Collect(syntax.SplitLetters(name)) }

func spaced(name string) string {
	return strings.Join(letters(name[:min(len(name), longestJoined)]), " ")
}

// occurrences yields the free variables of u's program, each time that they occur.
func (u *unit) occurrences(yield func(occurrence) bool) {
	for _, d := range u.program() {
		for i, c := range d.cells {
			if c.Form() == syntax.Name && u.isFree(d.refs[c.Value()].name) && !yield(occurrence{d.refs[c.Value()].name, u.tree.Place(i)}) {
				return
			}
		}
	}
}

// isMeantAs compares lam's reading with one that has split names. That one is
// meant if none of the free variables is a word, and splitting binds one of them:
// either all its letters, or a letter that was part of a longer binder.
func (u *unit) isMeantAs(split *unit) (meant bool) {
	stillFree, wasBinder := map[source.Place]string{}, map[string]bool{}
	for free := range split.occurrences {
		stillFree[free.at] = free.name
	}
	for x := range u.binders {
		wasBinder[x.name] = true
	}
	for free := range u.occurrences {
		if stillFree[free.at] == free.name { // it is one letter, or signs or markup hold it together
			if isSigned(free.name) {
				return false
			}
			continue
		}
		count, bound := 0, 0
		hasNewBinder := false // one of its letters is bound by a part of a binder that was split
		for letter, at := range syntax.LettersAt(u.file, free.name, free.at) {
			if count++; stillFree[at] == "" && !source.IsNumeral(letter) {
				bound, hasNewBinder = bound+1, hasNewBinder || !wasBinder[letter] && !u.defines(letter)
			}
		}
		if isWord(free.name, bound) {
			return false
		}
		meant = meant || bound == count || hasNewBinder
	}
	return meant
}

// binders yields the binders of u's lambdas, and whether each is used.
func (u *unit) binders(yield func(occurrence, bool) bool) {
	for i, c := range u.tree.Cells {
		if c.Form() == syntax.Binder && !yield(occurrence{u.tree.Names[c.Value()], u.tree.Place(uint32(i))}, c&syntax.Used != 0) {
			return
		}
	}
}

// wordBinders yields the bound names of several letters that are meant as one:
// they look it, or they are used, and somewhere set off from another name by a space.
func (u *unit) wordBinders(yield func(string) bool) {
	looked := map[string]bool{}
	for x, used := range u.binders {
		if isJoined(x.name) && (used && u.standsApart(x) || !looked[x.name] && isWordBinder(x.name)) && !yield(x.name) {
			return
		}
		looked[x.name] = true
	}
	for i, c := range u.tree.Cells {
		if c.Form() == syntax.Variable {
			at := u.tree.Place(uint32(i))
			text := u.file.Text[at.Offset:]
			if x := (occurrence{source.Canonical(text[:source.NameLength(text)]), at}); isJoined(x.name) && u.standsApart(x) && !yield(x.name) {
				return
			}
		}
	}
}

// standsApart reports whether a space sets an occurrence off from a neighbour
// in its application or its row of binders.
func (u *unit) standsApart(x occurrence) bool {
	before, after := u.file.Text[:x.at.Offset], u.file.Text[x.at.Offset:]
	after = after[source.NameLength(after):]
	left, right := strings.TrimRightFunc(before, source.IsBlank), strings.TrimLeftFunc(after, source.IsBlank)
	last, _ := utf8.DecodeLastRuneInString(left)
	return len(left) < len(before) && (last == ')' || source.InName(last) && !source.IsSign(last) && !strings.HasSuffix(left, "lambda")) ||
		len(right) < len(after) && (strings.HasPrefix(right, "(") || source.NameLength(right) > 0)
}

// spacedOut returns a line of u with a space wherever split has one more name.
func (u *unit) spacedOut(split *unit) string {
	starts := map[uint32]bool{}
	for i := range split.tree.Cells {
		starts[split.tree.Place(uint32(i)).Offset] = true
	}
	for i := range u.tree.Cells {
		delete(starts, u.tree.Place(uint32(i)).Offset)
	}
	first := uint32(len(u.file.Text))
	for offset := range starts {
		first = min(first, offset)
	}
	var b strings.Builder
	for i := strings.LastIndexByte(u.file.Text[:first], '\n') + 1; i < len(u.file.Text) && u.file.Text[i] != '\n'; i++ {
		if starts[uint32(i)] {
			b.WriteByte(' ')
		}
		b.WriteByte(u.file.Text[i])
	}
	return strings.TrimSpace(b.String())
}
