package compiler

import (
	"errors"
	"iter"
	"slices"
	"strings"

	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// A unit is one reading of a file. Making it changes no module, so a file can be
// read in several notations before one is chosen.
type unit struct {
	file   *source.File
	syntax Syntax
	tree   *syntax.Tree
	home   *module // that it is to be added to
	additions
	main      *definition   // its term, if it has one
	claimed   []*definition // the terms of its claims
	remarks   []*Error      // on its notation
	uninstall func()        // once it is installed
	// usesOutermost is set if a de Bruijn index means the outermost lambda around it.
	usesOutermost bool
	isWhole       bool // the options say that it is lam, so its names are meant whole
}

// A request says how to read a file.
type request struct {
	file *source.File
	home *module
	syntax.Options
	// findBase has de Bruijn indices count from 0 if one of them is 0, and else from 1.
	findBase bool
}

// parse reads a file in one notation, which is neither Auto nor BLC. After an
// error in the text the unit has only its tree, for the clues.
func (l *loader) parse(r request, s Syntax) (*unit, error) {
	if s == Letters && r.Whole == nil {
		whole, err := l.parse(r, Lam)
		if err != nil {
			return whole, err
		}
		r.Whole, r.Dialect = whole.definedNames(), &whole.tree.Dialect
	}
	r.Notation, r.Extents = s.notation(), l.Spans
	r.Places = l.Positions || l.Spans || len(r.file.Text) <= maxPlaced
	if len(r.file.Text) > longText {
		r.Watch = func(done float64, memory int64) error { return l.check(parsing*done, memory) }
	}
	tree, err := syntax.Parse(r.file, r.Options)
	if r.findBase && !slices.Contains(tree.Names, "0") {
		s = DeBruijn1
	}
	u := &unit{file: r.file, syntax: s, tree: tree, home: r.home, isWhole: l.Syntax == Lam && len(l.reading) == 0}
	if e, ok := errors.AsType[*source.Error](err); ok {
		if slices.Contains(tree.Names, "!=") && !e.Incomplete {
			e.Message += "; " + noInfix("!=")
		}
		return u, (*Error)(e)
	} else if err != nil {
		return u, err
	}
	if err := u.resolve(&l.watch); err != nil {
		return u, err
	}
	if err := l.importAll(u); err != nil {
		return u, err
	}
	u.dropKeywords()
	return u, u.index()
}

// index fills u.own.
func (u *unit) index() error {
	if u.defined != nil {
		u.own = make(map[string]*definition, len(u.defined))
	}
	for _, d := range u.defined {
		if old := u.own[d.name]; old != nil {
			return definedTwice(d, old)
		}
		u.own[d.name] = d
	}
	return nil
}

// resolve makes a definition of each item that has cells.
func (u *unit) resolve(w *watch) error {
	r := newResolver(w, u.file, u.tree, u.syntax)
	for i := range u.tree.Items {
		it := &u.tree.Items[i]
		if it.Kind == syntax.Import {
			continue
		}
		d := &definition{home: u.home, file: u.file, at: it.At, body: body{tree: u.tree, item: it}}
		d.verbatim = u.syntax == Lam && !u.tree.LaTeX && u.tree.RunOn.Line == 0
		if err := r.resolve(&d.body); err != nil {
			return err
		}
		if it.Kind.InClaim() {
			u.claimed = append(u.claimed, d)
			continue
		} else if it.Kind == syntax.Term {
			if u.main != nil {
				return errorAt(u.file, d.at, "a second term: a program runs one, and the first starts at %d:%d; to run several, give each a line and use %s%s", u.main.at.Line, u.main.at.Column, w.spell("lines", ""), operatorHint(u.main, d))
			}
			u.main = d
			continue
		}
		d.name, u.defined = d.binderName(it.Root), append(u.defined, d)
	}
	u.usesOutermost = r.usesOutermost
	r.release()
	return nil
}

func definedTwice(d, old *definition) error {
	return errorAt(d.file, d.at, "%s is defined twice; the first definition is on line %d%s", source.Quote(d.name), old.at.Line, operatorHint(d, old))
}

// install adds u's imports and definitions to its home.
func (u *unit) install() error {
	if u.own == nil && u.imports == nil {
		return nil
	}
	u.uninstall = u.home.update(u.additions)
	return u.home.checkRecursion(u.defined)
}

// defines reports whether a name will have a definition once u is installed.
func (u *unit) defines(name string) bool {
	return u.own[name] != nil || u.home.lookup(name) != nil ||
		slices.ContainsFunc(u.imports, func(i imported) bool { return i.lookup(name) != nil })
}

// definedNames is defines, with the names that a let defines.
func (u *unit) definedNames() func(string) bool {
	lets := map[string]bool{}
	for _, c := range u.tree.Cells {
		if c.Form() == syntax.Self {
			lets[u.tree.Names[c.Value()]] = true
		}
	}
	return func(name string) bool { return lets[name] || u.defines(name) }
}

func (u *unit) isFree(name string) bool { return !isLiteral(name) && !u.defines(name) }

// program returns the definitions of u that its term or its main leads to, or
// all of them if it has neither.
func (u *unit) program() []*definition {
	root := u.main
	if root == nil {
		root = u.own["main"]
	}
	if root == nil {
		return u.defined
	}
	list := []*definition{root}
	if len(u.defined) == 0 {
		return list
	}
	seen := map[*definition]bool{root: true}
	for i := 0; i < len(list); i++ {
		for _, ref := range list[i].refs {
			if d := u.own[ref.name]; d != nil && !seen[d] {
				seen[d], list = true, append(list, d)
			}
		}
	}
	return list
}

// free yields the free variables of u's program.
func (u *unit) free() iter.Seq[reference] {
	return func(yield func(reference) bool) {
		for _, d := range u.program() {
			for _, ref := range d.refs {
				if u.isFree(ref.name) && !yield(ref) {
					return
				}
			}
		}
	}
}

func (u *unit) countFree() (count int) {
	for range u.free() {
		count++
	}
	return count
}

func (u *unit) nothingToRun() error {
	start := u.file.PlaceOf(0)
	switch {
	case len(u.claimed) > 0:
		return errorAt(u.file, u.claimed[0].at, "nothing to run: there are claims, but no term and no `main`; to check the claims, use `lkvm check`")
	case len(u.defined) > 0:
		last := u.defined[len(u.defined)-1]
		return errorAt(u.file, last.at, "nothing to run: there are only definitions, and no `main`; after this last one, write the term to run in column 1, or define `main`")
	case strings.TrimSpace(u.file.Text) == "":
		return errorAt(u.file, start, "the program is empty; write a term, such as `(\\x. x) y`")
	}
	return errorAt(u.file, start, "nothing to run: there is no term and no `main`; write the term to run on a line of its own, or define `main`")
}
