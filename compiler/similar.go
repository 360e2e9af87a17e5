package compiler

import (
	"cmp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"

	"lkvm/internal/source"
)

// These warnings are for a free variable that is nearly the name of something.

// lookalike is the rule for the ϕ of λφ.ϕ, and for g² or 'g' beside g.
func (l *loader) lookalike(v freeVariable) *Error {
	whole, base := skeleton(v.name), ""
	if i := strings.IndexFunc(v.name, isSuperscript); i > 0 {
		base = skeleton(v.name[:i])
	}
	compare := func(name string) *Error {
		switch look := skeleton(name); {
		case name == v.name || name == "":
		case look == whole:
			return v.warning("%s is a free variable: it looks like %s, but the one is written %+.20q and the other %+.20q", source.Quote(name), v.name, name)
		case look == base:
			return v.warning("%s is one name, and a free variable: a superscript is no power of %s; write `2 f x` for `f (f x)`", source.Quote(name))
		}
		return nil
	}
	for name := range v.binders {
		if w := compare(name); w != nil {
			return w
		}
	}
	if l.doubted <= maxSpellChecks {
		for name := range v.in.nearNames {
			if w := compare(name); w != nil {
				return w
			}
		}
	}
	return nil
}

func isSuperscript(r rune) bool {
	return strings.ContainsRune("^⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻ⁿⁱʲᵏᵐᵖˣ", r)
}

// Each of the twins looks like the letter at its place among the originals.
var (
	twins     = []rune("аеорсухіјѕкАВЕКМНОРСТХУІЈЅ" + "ονιΑΒΕΖΗΙΚΜΝΟΡΤΥΧ" + "∆∑∏ɑɡф∗−×")
	originals = []rune("aeopcyxijskABEKMHOPCTXYIJS" + "oviABEZHIKMNOPTYX" + "ΔΣΠagφ*-x")
)

// skeleton returns the same string for names that look alike, or differ only in
// quotes around them or in how a subscript is written.
func skeleton(name string) string {
	if !strings.ContainsFunc(name, func(r rune) bool { return r > unicode.MaxASCII || r == '_' || r == '\'' }) {
		return name
	} else if unquoted := strings.Trim(name, "'"); name[0] == '\'' && unquoted != "" {
		name = unquoted
	}
	name = norm.NFKC.String(name)
	if stem, index, _ := strings.Cut(name, "_"); source.IsNumeral(index) {
		name = stem + index
	}
	return strings.Map(func(r rune) rune {
		if i := slices.Index(twins, r); i >= 0 {
			return originals[i]
		}
		return r
	}, name)
}

// misspelt is the rule for twcie, where twice is defined.
func (l *loader) misspelt(v freeVariable) *Error {
	if len([]rune(v.name)) < 3 || len(l.spellChecked) == maxSpellChecks || slices.Contains(l.spellChecked, v.name) {
		return nil
	}
	l.spellChecked = append(l.spellChecked, v.name)
	if meant := v.in.similarName(v.reference); meant != "" {
		return v.warning("%s is not defined, so it is a free variable; did you mean %s?", source.Quote(meant))
	}
	return nil
}

// nearNames yields the defined names that a free variable of d is compared with.
// So that each entry of a long session costs what it holds, only the newest of
// the module's own are taken, as many as d's text has bytes and some more.
func (d *definition) nearNames(yield func(string) bool) {
	own := d.home.order
	lists := [][]string{own[max(0, len(own)-len(d.file.Text)-nearDefinitions):]}
	for _, other := range d.home.others {
		lists = append(lists, other.order)
	}
	for _, names := range lists {
		for _, name := range names {
			if !yield(name) {
				return
			}
		}
	}
}

// similarName returns a let binding or a definition that a free variable may
// be a misspelling of, or "".
func (d *definition) similarName(free reference) string {
	for x := free.under; x != none; x = d.binders[x].outer {
		if name := d.binderName(d.binders[x].cell); d.binders[x].isLet && resembles(free.name, name) {
			return name
		}
	}
	var similar []string
	for name := range d.nearNames {
		if resembles(free.name, name) {
			similar = append(similar, name)
		}
	}
	if len(similar) == 0 {
		return ""
	}
	// A character is more often left out than added.
	return slices.MinFunc(similar, func(a, b string) int { return cmp.Or(len(b)-len(a), cmp.Compare(a, b)) })
}

// resembles reports whether a is b in another case, or with one character
// added, left out, changed, or swapped with the next. Names that differ only
// in a suffix of digits and primes are told apart on purpose.
func resembles(a, b string) bool {
	stem := func(name string) string {
		return strings.TrimRightFunc(name, func(r rune) bool { return !unicode.IsLetter(r) })
	}
	const longest = 100
	if len(a) > longest || len(b) > longest || stem(a) == stem(b) {
		return false
	}
	x, y := []rune(a), []rune(b)
	for len(x) > 0 && len(y) > 0 && x[0] == y[0] {
		x, y = x[1:], y[1:]
	}
	for len(x) > 0 && len(y) > 0 && x[len(x)-1] == y[len(y)-1] {
		x, y = x[:len(x)-1], y[:len(y)-1]
	}
	swapped := len(x) == 2 && len(y) == 2 && x[0] == y[1] && x[1] == y[0]
	return len(x) <= 1 && len(y) <= 1 || swapped || strings.EqualFold(a, b)
}

// ofThePrelude is the rule for add, where the prelude is not imported. A compilation gives this hint once.
func (l *loader) ofThePrelude(v freeVariable) *Error {
	if l.hinted || !v.in.meansPrelude(v.unit, v.name) {
		return nil
	}
	l.hinted = true
	return hintAt(v.in.file, v.at, "%s is a free variable here; for the prelude's, use %s or `import \"prelude\"`", source.Quote(v.name), l.spell("prelude", ""))
}

// meansPrelude reports whether a free variable is likely meant as the prelude's.
// A capital such as B is not, if the term has a free capital that the prelude lacks.
func (b *body) meansPrelude(u *unit, name string) bool {
	isCapital := func(name string) bool { return len(name) == 1 && 'A' <= name[0] && name[0] <= 'Z' }
	if isCapital(name) {
		return inPrelude(name) && (strings.Contains("SKI", name) || len(b.refs) > 50 ||
			!slices.ContainsFunc(b.refs, func(r reference) bool { return isCapital(r.name) && u.isFree(r.name) && !inPrelude(r.name) }))
	}
	return len(name) > 1 && (inPrelude(name) || strings.Trim(name, "SKI") == "" && !u.defines("S"))
}
