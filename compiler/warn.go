package compiler

import (
	"cmp"
	"slices"
	"strings"

	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// Bounds that keep the search for warnings linear.
const (
	maxDoubts       = 1000 // free variables that are looked at, in one compilation
	maxSpellChecks  = 50   // distinct ones that are checked for spelling
	maxWarnings     = 20   // about names, in one compilation
	nearBinders     = 16   // searched for the letters of a free variable
	nearDefinitions = 200  // see [definition.nearNames]
	longestJoined   = 32   // bytes of a binder that may be several run together
)

// A checker remembers what the warnings of a compilation have covered.
type checker struct {
	spellChecked []string // the free variables that have been compared with the definitions
	doubted      int
	hinted       bool // of the prelude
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
		l.warnOfLayout(u)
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
	if at := u.tree.RunOn; at.Line > 0 {
		l.Warn(warningAt(u.file, at, "this goes on with the binding above, and only the last name before `=` is defined; for a binding with parameters, end the one above with `;`"))
	}
	if u.main != nil && u.main.item.JoinedLine.Line > 0 {
		l.Warn(warningAt(u.file, u.main.item.JoinedLine, "this line goes on with the term above, as an argument; if that is meant, indent it, and to run each line by itself use %s", l.spell("lines", "")))
	}
}

func (l *loader) warnOfNames(u *unit, d *definition) {
	l.warnOnce(d.infix())
	for _, ref := range d.refs {
		if l.doubted < maxDoubts && len(l.warned) < maxWarnings && u.isFree(ref.name) {
			l.doubted++
			l.warnOnce(l.freeWarning(u, d, ref))
		}
	}
}

// warnOnce reports a warning, unless it is nil, its place has one, or there are enough.
func (l *watch) warnOnce(w *Error) {
	if w != nil && len(l.warned) < maxWarnings && !slices.ContainsFunc(l.warned, func(old *Error) bool { return old.File == w.File && old.Line == w.Line && old.Column == w.Column }) {
		l.warned = append(l.warned, w)
		l.report(w)
	}
}

// freeWarning returns the warning for a free variable, or nil.
func (l *loader) freeWarning(u *unit, d *definition, free reference) *Error {
	name := source.Quote(free.name)
	if x := d.joinedBinder(free); x != none && u.remarks == nil && l.Syntax != Letters && (l.Syntax != Auto || !d.isUsed(x)) {
		joined := d.binderName(d.binders[x].cell)
		remedy := "to bind each letter, write `λ" + spaced(joined) + ".` or use " + l.choose(Letters)
		if strings.HasPrefix(joined, "lambda") {
			remedy = "LaTeX needs a space after `\\lambda`"
		}
		return warningAt(d.file, d.tree.Place(d.binders[x].cell), "`λ%s.` binds the one name `%[1]s`, so %s is free; %s", joined, name, remedy)
	} else if free.name == "then" {
		return hintAt(d.file, free.at, "`then` and `else` are free variables, not keywords; a boolean chooses by itself, so write `b t f` for `if b then t else f`")
	} else if isArithmetic(free.name) {
		return warningAt(d.file, free.at, "%s is one name, and a free variable: there are no infix operators or signs of numerals; put the function first, as in `sub m n`", name)
	} else if keyword := u.keywordBefore(free.name); keyword != nil {
		return warningAt(d.file, keyword.at, "this defines %s, which is no keyword, with the parameter %s; to define %[2]s, leave %[1]s out", source.Quote(keyword.name), name)
	}
	if len([]rune(free.name)) >= 3 && len(l.spellChecked) < maxSpellChecks && !slices.Contains(l.spellChecked, free.name) {
		l.spellChecked = append(l.spellChecked, free.name)
		if meant := d.similarName(free); meant != "" {
			return warningAt(d.file, free.at, "%s is not defined, so it is a free variable; did you mean %s?", name, source.Quote(meant))
		}
	}
	if !l.hinted && d.meansPrelude(u, free.name) {
		l.hinted = true
		return hintAt(d.file, free.at, "%s is a free variable here; for the prelude's, use %s or `import \"prelude\"`", name, l.spell("prelude", ""))
	}
	return nil
}

// meansPrelude reports whether a free variable is likely meant as the prelude's.
// Beside A or M, the capital B is only a variable.
func (b *body) meansPrelude(u *unit, name string) bool {
	isCapital := func(name string) bool { return len(name) == 1 && 'A' <= name[0] && name[0] <= 'Z' }
	if isCapital(name) {
		return inPrelude(name) && (strings.Contains("SKI", name) || len(b.refs) > 50 ||
			!slices.ContainsFunc(b.refs, func(r reference) bool { return isCapital(r.name) && u.isFree(r.name) && !inPrelude(r.name) }))
	}
	return len(name) > 1 && (inPrelude(name) || strings.Trim(name, "SKI") == "" && !u.defines("S"))
}

// isArithmetic reports whether a name looks like n-1, a+b or -1, and not like is-nil? or +.
func isArithmetic(name string) bool {
	operands := strings.FieldsFunc(name, source.IsSign)
	return (len(operands) > 1 || name[0] == '-' && source.IsNumeral(name[1:])) && !slices.ContainsFunc(operands, isJoined)
}

// infix returns the warning for the first operator that stands between two
// operands, if it is free or they start with a numeral.
func (d *definition) infix() *Error {
	if !d.tree.HasPlaces() || !slices.ContainsFunc(d.refs, func(r reference) bool { return isOperator(r.name) }) {
		return nil
	}
	var left syntax.Cell
	atoms := 0 // that stand together before the present cell
	for i, c := range d.cells {
		if c.Form() == syntax.Name && atoms > 0 && !c.IsLast() && isOperator(d.refs[c.Value()].name) {
			name := d.refs[c.Value()].name
			if d.home.lookup(name) == nil || atoms == 1 && left.Form() == syntax.Name && source.IsNumeral(d.refs[left.Value()].name) {
				return warningAt(d.file, d.tree.Place(i), "%s is an argument of what stands before it: there are no infix operators; put it first, as in %s", source.Quote(name), source.Quote(name+" a b"))
			}
		}
		if left, atoms = c, atoms+1; c.IsLast() || !c.IsAtom() {
			atoms = 0
		}
	}
	return nil
}

func isOperator(name string) bool {
	return !strings.ContainsFunc(name, func(r rune) bool { return r != '=' && !source.IsSign(r) })
}

// keywordBefore returns the definition that reads "const name = …", as another
// language would define the name.
func (u *unit) keywordBefore(name string) *definition {
	for _, keyword := range [...]string{"const", "def", "define", "val", "var", "fun", "function"} {
		if d := u.own[keyword]; d != nil && d.binderName(d.item.Root+1) == name {
			return d
		}
	}
	return nil
}

// joinedBinder returns the binder around a free variable that looks like
// several written with no spaces, one of them the variable: the xy of λxy.x.
func (b *body) joinedBinder(free reference) binderID {
	if len(free.name) > longestJoined {
		return none
	}
	for x, n := free.under, 0; x != none && n < nearBinders; x, n = b.binders[x].outer, n+1 {
		name := b.binderName(b.binders[x].cell)
		if b.binders[x].isLet || len(name) > longestJoined || !isJoined(name) {
			continue
		}
		// A binder is meant as one name if it is a word that is used, or long and misspelt whole.
		have, parts := letters(name), letters(free.name)
		isWord := b.isUsed(x) && isKnownWord(name) || len(have) > 3 && (b.isUsed(x) || len(parts) >= len(have))
		if !isWord && !slices.ContainsFunc(parts, func(part string) bool { return !slices.Contains(have, part) }) {
			return x
		}
	}
	return none
}

func (b *body) isUsed(x binderID) bool { return b.tree.Cells[b.binders[x].cell]&syntax.Used != 0 }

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
