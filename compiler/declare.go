package compiler

import (
	"maps"
	"slices"
	"sync"

	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// declarations are the imports and definitions among the lines of a stream.
type declarations struct {
	*loader
	scope *lineScope
}

// A lineScope is all that the terms of some lines see. Once they have been
// yielded, it does not change.
type lineScope struct {
	name     string
	options  Options
	module   *module
	early    *earlyUses // nil if no definition can come late
	declared []string   // the lines that the module was made of
}

func newDeclarations(name string, o Options) *declarations {
	o.Syntax, o.ByteInput = o.syntaxOf(name), o.ByteInput && !o.syntaxOf(name).isBLC()
	d := &declarations{newLoader(o), &lineScope{name, o, &module{}, &earlyUses{}, nil}}
	if d.scope.options.Progress = nil; o.Prelude {
		d.scope.module.update(additions{imports: []imported{{preludeFile, prelude()}}})
	}
	d.Prelude = false
	return d
}

// sort returns the lines that hold a term, in their place, and those that hold
// a declaration. A line may hold both.
func (d *declarations) sort(lines []Line) (terms, declaring []Line) {
	if d.Syntax == BLC {
		return lines, nil
	}
	terms = lines[:0]
	for _, line := range lines {
		hasTerm, declares := true, false
		if syntax.MayDeclare(line.text) {
			hasTerm, declares = d.contents(line)
		}
		if declares {
			declaring = append(declaring, line)
		}
		if hasTerm {
			terms = append(terms, line)
		}
	}
	return terms, declaring
}

// contents reports what a line holds. A faulty item counts as what it starts as.
func (d *declarations) contents(line Line) (hasTerm, declares bool) {
	notation := d.Syntax.notation()
	if notation == syntax.Letters {
		notation = syntax.Lam
	} else if d.Syntax == Auto && looksLikeLisp(line.text) {
		notation = syntax.Lisp
	}
	tree, err := syntax.Parse(line.file(), syntax.Options{Notation: notation})
	if err != nil && d.Syntax == Auto && notation == syntax.Lisp {
		tree, err = syntax.Parse(line.file(), syntax.Options{})
	}
	for _, it := range tree.Items {
		hasTerm, declares = hasTerm || it.Kind == syntax.Term, declares || it.Kind != syntax.Term
	}
	return hasTerm || err != nil && !declares, declares
}

// declare takes in the declarations of some lines, and makes a new scope of them
// and those before.
func (d *declarations) declare(lines []Line) error {
	if len(lines) == 0 {
		return nil
	}
	m := d.scope.module.clone()
	forget := func() {}
	if d.Syntax == Auto || d.Syntax == Letters { // how a line is read depends on the names that later ones define
		ahead, err := d.lookAhead(lines, m)
		if err != nil {
			return err
		}
		forget = m.update(ahead)
	}
	units := make([]*unit, len(lines))
	for i, line := range lines {
		var err error
		if units[i], err = d.read(line.file(), m); err != nil {
			return err
		} else if err := d.hold(unitBytes); err != nil {
			return err
		}
	}
	forget()
	return d.install(units, m)
}

// The bytes that a line takes beside its text, a name that is looked ahead to,
// and the unit of a line beside its tree.
const lineBytes, nameBytes, unitBytes = 80, 300, 1000

// lookAhead returns the imports of some lines, and an empty definition for each name that they define.
func (d *declarations) lookAhead(lines []Line, m *module) (additions, error) {
	ahead := additions{own: map[string]*definition{}}
	for _, line := range lines {
		u, err := d.parse(request{file: line.file(), home: m}, Lam)
		if err != nil { // which is reported when the line is read
			continue
		}
		for _, def := range u.defined {
			if ahead.own[def.name] == nil {
				ahead.own[def.name] = &definition{name: def.name}
				ahead.defined = append(ahead.defined, ahead.own[def.name])
			}
		}
		ahead.imports = append(ahead.imports, u.imports...)
		if err := d.check(0, nameBytes*int64(len(ahead.defined))); err != nil {
			return ahead, err
		}
	}
	return ahead, nil
}

// merge returns the first definition of each name, and all the imports.
func merge(units []*unit) additions {
	all := additions{own: map[string]*definition{}}
	for _, u := range units {
		for _, d := range u.defined {
			if all.own[d.name] == nil {
				all.own[d.name], all.defined = d, append(all.defined, d)
			}
		}
		all.imports = append(all.imports, u.imports...)
	}
	return all
}

func (d *declarations) install(units []*unit, m *module) error {
	all := merge(units)
	for _, u := range units {
		for _, def := range u.defined {
			if old := m.own[def.name]; old != nil {
				return definedTwice(def, old)
			} else if first := all.own[def.name]; first != def {
				return definedTwice(def, first)
			}
		}
	}
	m.update(all)
	if err := m.checkRecursion(all.defined); err != nil {
		return err
	}
	for _, u := range units {
		if u.main != nil { // its remarks come when the term is compiled
			u.main, u.remarks = nil, nil
		}
		d.warn(u)
		d.scope.early.warn(u, d.report)
	}
	next := *d.scope
	for _, u := range units {
		next.declared = append(next.declared, u.file.Text)
	}
	next.module, d.scope = m, &next
	return nil
}

// earlyUses remembers, up to a limit, the free variables of the lines so far.
type earlyUses struct {
	sync.Mutex
	lines map[string]int // by name: one that has it
}

func (e *earlyUses) add(u *unit, line int) {
	const most = 1 << 12
	if e == nil || u.main == nil || len(u.main.refs) == 0 {
		return
	}
	e.Lock()
	defer e.Unlock()
	if e.lines == nil {
		e.lines = map[string]int{}
	}
	for _, ref := range u.main.refs {
		if e.lines[ref.name] == 0 && len(e.lines) < most && u.isFree(ref.name) {
			e.lines[ref.name] = line
		}
	}
}

// warn reports each name that u gives a meaning after a line has had it free.
func (e *earlyUses) warn(u *unit, report func(*Error)) {
	if e == nil {
		return
	}
	e.Lock()
	defer e.Unlock()
	for _, name := range slices.Sorted(maps.Keys(e.lines)) {
		if u.own[name] != nil || slices.ContainsFunc(u.imports, func(i imported) bool { return i.lookup(name) != nil }) {
			report(warningAt(u.file, u.tree.Items[0].At, "%s is defined too late for line %d, which has run with it free; define it first, or read the lines from a file", source.Quote(name), e.lines[name]))
			delete(e.lines, name)
		}
	}
}
