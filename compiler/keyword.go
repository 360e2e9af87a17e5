package compiler

import (
	"slices"
	"strings"

	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// "const k = t" defines const, with the parameter k. It defines k, as in other
// languages, only where the text makes no sense otherwise: const is never used,
// and either it is defined twice or k is wanted and has no definition. In a Scope
// the uses are still to come, so there the name after def or define counts as wanted.

var keywords = []string{"def", "define", "const"}

// firstParameter returns the first name between a definition's own and its "=", or "".
func (d *definition) firstParameter() string {
	if d.name == "" || d.tree == nil || d.tree.Cells[d.item.Root+1].Form() != syntax.Binder {
		return ""
	}
	head := d.file.Text[d.at.Offset:]
	if source.NameLength(strings.TrimLeftFunc(head[source.NameLength(head):], source.IsSpace)) == 0 {
		return ""
	}
	return d.binderName(d.item.Root + 1)
}

// startsWithKeyword reports whether d may be meant to define its first parameter.
func (d *definition) startsWithKeyword() bool {
	return slices.Contains(keywords, d.name) && d.firstParameter() != "" && !isRecursive(d.tree.Cells[d.item.Root])
}

// dropKeywords settles what each of u's definitions defines, before they are entered in u.own.
func (u *unit) dropKeywords() {
	if u.syntax == Lisp || !slices.ContainsFunc(u.defined, (*definition).startsWithKeyword) {
		return
	}
	used, defined := map[string]bool{"main": u.main == nil}, map[string]int{}
	for _, d := range u.bodies() {
		defined[d.name]++
		for _, ref := range d.refs {
			used[ref.name] = true
		}
	}
	// A text that has one such keyword, however it shows, may have the others too.
	isSpare := func(d *definition) bool { return d.startsWithKeyword() && !used[d.name] }
	if slices.ContainsFunc(u.defined, func(d *definition) bool {
		name := d.firstParameter()
		isAwaited := u.home.users != nil && d.name != "const" && len(u.home.users[d.name]) == 0
		return isSpare(d) && (defined[d.name] > 1 || isAwaited || used[name] && defined[name] == 0 && !u.defines(name))
	}) {
		for _, d := range u.defined {
			if isSpare(d) {
				d.dropKeyword()
			}
		}
	}
}

// bodies returns all the terms of u: of its definitions, of its claims, and the one to run.
func (u *unit) bodies() []*definition {
	all := slices.Concat(u.defined, u.claimed)
	if u.main != nil {
		all = append(all, u.main)
	}
	return all
}

func (u *unit) uses(name string) bool {
	return slices.ContainsFunc(u.bodies(), func(d *definition) bool {
		return slices.ContainsFunc(d.refs, func(ref reference) bool { return ref.name == name })
	})
}

// dropKeyword makes the first parameter of d the name that it defines.
func (d *definition) dropKeyword() {
	cells, root := d.tree.Cells, d.item.Root+1
	for i, c := range d.cells {
		if c.Form() == syntax.Variable { // one binder fewer is around it
			cells[i] = c.With(syntax.Variable, c.Value()-1)
		}
	}
	cells[root] = cells[root].With(syntax.Self, cells[root].Value())
	d.item.Root, d.name, d.size = root, d.binderName(root), d.size+len(fixedPoint)+1
	if d.tree.HasPlaces() {
		d.at = d.tree.Place(root)
	}
}

// keywordWarning returns the warning for "def name = t" that has defined def, if
// nothing uses either of them.
func (u *unit) keywordWarning(d *definition) *Error {
	if u.syntax == Lisp || !d.startsWithKeyword() || d.tree.Cells[d.item.Root+1]&syntax.Used != 0 || u.uses(d.name) {
		return nil
	}
	return d.notAKeyword()
}

func (d *definition) notAKeyword() *Error {
	return warningAt(d.file, d.at, "this defines %s, with the parameter %s; to define %[2]s, leave %[1]s out", source.Quote(d.name), source.Quote(d.firstParameter()))
}
