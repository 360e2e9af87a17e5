package compiler

import (
	"maps"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// To tell λxy.yx from \xs. cons x xs, a text is read again with its names
// split, all but the binders that are plainly words. What that does to each free
// variable is the evidence.

// evidence is what splitting shows.
type evidence struct {
	bound    occurrence // the first free variable that it binds wholly, or by splitting a binder
	doubtful occurrence // the first that looks like letters, but is not bound wholly
	words    bool       // the text has some of its own
}

type occurrence struct {
	name string
	at   source.Place
}

func (l *loader) guessLetters(r request, lam *unit) (*unit, error) {
	if len(r.file.Text) > maxPlaced || !slices.ContainsFunc(lam.tree.Names, isJoined) {
		return nil, nil
	}
	defined, words := lam.definedNames(), lam.wordBinders()
	maps.DeleteFunc(words, func(name string, _ bool) bool { return defined(name) })
	r.Whole = func(name string) bool { return defined(name) || words[name] }
	var e evidence
	if lam.countFree() > 0 {
		split, err := l.parse(r, Letters)
		if err != nil {
			return nil, err
		}
		if e = lam.weigh(split); e.bound.name != "" && !e.words && len(words) == 0 {
			return l.noted(split, lam.spacedOut(split)), nil
		}
	}
	if e.bound.name != "" {
		l.doubt(lam, e.bound.at, "%s is a free variable, since names are read whole; use %s if each letter is one", source.Quote(e.bound.name), l.choose(Letters))
	} else if e.doubtful.name != "" {
		l.doubt(lam, e.doubtful.at, "%s is read as one free variable; use %s if it is `%s`", source.Quote(e.doubtful.name), l.choose(Letters), spaced(e.doubtful.name))
	} else if x, ok := lam.customaryBinder(r.Whole); ok {
		l.doubt(lam, x.at, "%s is read as one binder; use %s if it is `%s`", source.Quote(x.name), l.choose(Letters), spaced(x.name))
	}
	return nil, nil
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

// weigh compares lam's reading with one that has split names.
func (u *unit) weigh(split *unit) (e evidence) {
	stillFree := map[source.Place]string{}
	for free := range split.occurrences {
		stillFree[free.at] = free.name
	}
	idle := u.idleBinders() // has a key for each binder
	for free := range u.occurrences {
		count, bound := 0, 0
		bindsIdle, bindsAnew := false, false // to a binder with no other use; to one that only splitting makes
		for letter, at := range syntax.LettersAt(u.file, free.name, free.at) {
			if count++; stillFree[at] == "" && !source.IsNumeral(letter) {
				isIdle, wasBinder := idle[letter]
				bound, bindsIdle, bindsAnew = bound+1, bindsIdle || isIdle, bindsAnew || !wasBinder && !u.defines(letter)
			}
		}
		if stillFree[free.at] == free.name { // one letter, or markup holds it together
			e.words = e.words || isSigned(free.name)
			continue
		}
		isWord := isWord(free.name, bound)
		e.words = e.words || isWord
		switch {
		case bound == count || bindsAnew && !isWord:
			e.bound = earlier(e.bound, free)
		case isWord:
		case bound > 0 && (bindsIdle || isRun(free.name) || !u.standsApart(free)), strings.HasSuffix(u.file.Text[:free.at.Offset], ")"):
			e.doubtful = earlier(e.doubtful, free)
		}
	}
	return e
}

func earlier(a, b occurrence) occurrence {
	if a.name == "" || b.at.Offset < a.at.Offset {
		return b
	}
	return a
}

// binders yields the binders of u's lambdas, and whether each is used.
func (u *unit) binders(yield func(occurrence, bool) bool) {
	for i, c := range u.tree.Cells {
		if c.Form() == syntax.Binder && !yield(occurrence{u.tree.Names[c.Value()], u.tree.Place(uint32(i))}, c&syntax.Used != 0) {
			return
		}
	}
}

func (u *unit) idleBinders() map[string]bool {
	idle := map[string]bool{}
	for x, used := range u.binders {
		idle[x.name] = idle[x.name] || !used
	}
	return idle
}

// wordBinders returns the binders of several letters that are meant as one name:
// they look it, or they are used, and somewhere set off from another name by a space.
func (u *unit) wordBinders() map[string]bool {
	words := map[string]bool{}
	for x, used := range u.binders {
		if !words[x.name] && isJoined(x.name) && (isWordBinder(x.name) || used && u.standsApart(x)) {
			words[x.name] = true
		}
	}
	for i, c := range u.tree.Cells {
		if c.Form() == syntax.Variable {
			at := u.tree.Place(uint32(i))
			text := u.file.Text[at.Offset:]
			if x := (occurrence{source.Canonical(text[:source.NameLength(text)]), at}); isJoined(x.name) && u.standsApart(x) {
				words[x.name] = true
			}
		}
	}
	return words
}

// standsApart reports whether a space sets an occurrence off from a neighbour
// in its application or its row of binders.
func (u *unit) standsApart(x occurrence) bool {
	isBlank := func(r rune) bool { return r != '\n' && (unicode.IsSpace(r) || source.IsInvisible(r)) }
	before, after := u.file.Text[:x.at.Offset], u.file.Text[x.at.Offset:]
	after = after[source.NameLength(after):]
	left, right := strings.TrimRightFunc(before, isBlank), strings.TrimLeftFunc(after, isBlank)
	last, _ := utf8.DecodeLastRuneInString(left)
	return len(left) < len(before) && (last == ')' || source.InName(last) && !source.IsSign(last) && !strings.HasSuffix(left, "lambda")) ||
		len(right) < len(after) && (strings.HasPrefix(right, "(") || source.NameLength(right) > 0)
}

// customaryBinder returns a binder that textbooks would mean as several, as in λsz.sz.
func (u *unit) customaryBinder(whole func(string) bool) (occurrence, bool) {
	for x := range u.binders {
		// lkvm itself writes \xy. xy, and markup holds a name together.
		after, isPlain := strings.CutPrefix(u.file.Text[x.at.Offset:], x.name)
		isPlain = isPlain && !(strings.HasPrefix(after, ". ") && strings.HasSuffix(u.file.Text[:x.at.Offset], `\`))
		if isPlain && isJoined(x.name) && !whole(x.name) && (isRun(x.name) || isListed(x.name, " sz fx tf nfx mnfx ")) {
			return x, true
		}
	}
	return occurrence{}, false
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
