package compiler

import (
	"fmt"
	"slices"
	"strings"

	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// These warnings are for text that is valid here, and means something else in
// another language, in mathematics or in Markdown.

func (l *loader) warnOfBrackets(u *unit) {
	for _, offset := range u.tree.Lone {
		l.warnOnce(warningAt(u.file, u.file.PlaceOf(offset), "these square brackets only group, as parentheses do, and are no list, lambda or substitution; a list of one item is written `[a,]`"))
	}
	for _, offset := range u.tree.Substitutions {
		l.warnOnce(warningAt(u.file, u.file.PlaceOf(offset), "this is read as a lambda in brackets, not as a substitution; to put `w` for `u` in `t`, write `(\\u. t) w`"))
	}
}

// afterDotlessLambda is the rule for the x of λf x f (f x).
func (*loader) afterDotlessLambda(v freeVariable) *Error {
	if v.in.tree.Cells[v.cell]&syntax.AfterBinder == 0 {
		return nil
	} else if isOperator(v.name) {
		return v.warning("%s is a free variable, and no dot; a lambda's names end with `.` or `->`")
	}
	return v.warning("%s is a free variable, since a lambda with no dot binds only %s; put a dot after the names to bind", source.Quote(v.in.binderName(v.cell-1)))
}

// foreignSyntax is the rule for a free name that is syntax elsewhere.
func (*loader) foreignSyntax(v freeVariable) *Error {
	before, text := v.in.file.Text[:v.at.Offset], v.in.file.Text[v.at.Offset:]
	left, right := strings.TrimRightFunc(before, source.IsBlank), strings.TrimLeftFunc(text[source.NameLength(text):], source.IsBlank)
	switch name := v.name; {
	case name == "then":
		return hintAt(v.in.file, v.at, "`then` and `else` are free variables, not keywords; a boolean chooses by itself, so write `b t f` for `if b then t else f`")
	case name == "letrec":
		return v.warning("%s is a free variable, and binds nothing; write `let f = t in u`, which is recursive, or in Lisp `(define f t)`")
	case isArithmetic(name):
		return v.warning("%s is one name, and a free variable: there are no infix operators or signs of numerals; put the function first, as in `sub m n`")
	case name[0] == '*' && strings.HasSuffix(before, "(") && strings.Contains(text[1:], "*)"), strings.Contains(name, "/*"):
		return v.warning("%s is a free variable, and starts no comment; write one as `{- … -}`, or as `/* … */` after a space")
	case (left == "" || strings.HasSuffix(left, "\n")) && isLineMark(name):
		return v.warning("%s is read as a free variable; if it is a prompt, or a mark of Markdown or of another notation, leave it out")
	case slices.Contains([]string{"fn", "fun", "function", "lambda"}, name) && strings.IndexAny(right, "([") == 0 && v.unit.remarks == nil:
		return v.warning("%s is a free variable here, and starts no lambda; write one as `\\x. t`")
	}
	for _, keyword := range slices.Concat(keywords, []string{"val", "var", "fun", "function"}) {
		if d := v.in.home.own[keyword]; d != nil && d.firstParameter() == v.name && !v.unit.uses(keyword) {
			return d.notAKeyword()
		}
	}
	return nil
}

// isLineMark reports whether a name looks like what starts a quotation, an item,
// emphasis or a prompt. + and the comparisons with = are taken for functions.
func isLineMark(name string) bool {
	return (strings.IndexAny(name, ">*-/%|⊢") == 0 || strings.HasSuffix(name, ">") || strings.Trim(name, "_") == "") && !strings.Contains(name, "=")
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
				return warningAt(d.file, d.tree.Place(i), "%s is an argument of what stands before it: %s", source.Quote(name), noInfix(name))
			}
		}
		if left, atoms = c, atoms+1; c.IsLast() || !c.IsAtom() {
			atoms = 0
		}
	}
	return nil
}

func noInfix(operator string) string {
	if operator == "!=" {
		return "`!=` defines nothing and is no infix operator; define a name with `=`"
	}
	return fmt.Sprintf("there are no infix operators; put it first, as in %s", source.Quote(operator+" a b"))
}

// operatorHint returns what to add to an error about some items, if an operator may be its cause.
func operatorHint(items ...*definition) string {
	for _, d := range items {
		names := []string{d.firstParameter()}
		for _, ref := range d.refs {
			if d.name == "" && ref.at != d.at {
				names = append(names, strings.Trim(ref.name, "'"))
			}
		}
		if i := slices.IndexFunc(names, isOperator); i >= 0 {
			return fmt.Sprintf("; %s is only a name here: %s", source.Quote(names[i]), noInfix(names[i]))
		}
	}
	return ""
}

func isOperator(name string) bool {
	return name != "" && !strings.ContainsFunc(name, func(r rune) bool { return r != '=' && !source.IsSign(r) })
}
