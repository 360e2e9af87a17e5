package compiler

import (
	"slices"

	"lkvm/asm"
	"lkvm/internal/source"
)

// A definition is a named term, or the term to run, which has no name.
type definition struct {
	name string
	home *module // gives its references their meaning
	file *source.File
	at   source.Place
	body
	verbatim bool // its text is plain lam, and so can be saved as it is

	code    *asm.Program // in place of a body: a value of [Scope.Bind]
	bytes   *string      // or a string
	numeral uint32       // with none of those: a Church numeral
	span    asm.Span     // of a string or a numeral: its first use
}

// length returns the most instructions that d takes.
func (d *definition) length() int {
	if d.code != nil {
		return len(d.code.Code)
	} else if d.bytes != nil {
		return max(itemCode*len(*d.bytes), bitCode)
	} else if d.tree == nil {
		return 2*int(d.numeral) + 3
	}
	return d.size
}

// A module is the top-level names of a file.
type module struct {
	own     map[string]*definition
	order   []string   // the names of those, oldest first
	imports []imported // in the order of the source
	others  []*module  // all that it imports, directly or not; the first hides the rest

	// users lists, for each name, the own definitions that use it, and those that
	// did before they were replaced. Only the module of a [Scope] keeps it.
	users map[string][]*definition
}

// additions are what a text adds to a module.
type additions struct {
	own     map[string]*definition
	defined []*definition // the same, in the order of the text
	imports []imported
}

// An imported is a module, and the path by which it was found.
type imported struct {
	path string
	*module
}

// lookup returns the definition that name stands for in m, or nil.
func (m *module) lookup(name string) *definition {
	if d := m.own[name]; d != nil {
		return d
	}
	for _, other := range m.others {
		if d := other.own[name]; d != nil {
			return d
		}
	}
	return nil
}

// clone returns a module like m, whose definitions are its own.
func (m *module) clone() *module {
	c := *m
	c.order = slices.Clip(m.order)
	c.own = make(map[string]*definition, len(m.own))
	for name, d := range m.own {
		copied := *d
		copied.home, c.own[name] = &c, &copied
	}
	return &c
}

// update adds definitions and imports to m, in the place of any that it has of
// the same names and paths. The function that it returns takes them out again.
func (m *module) update(a additions) (undo func()) {
	before := *m
	var replaced []*definition
	for _, d := range a.defined {
		if old := m.own[d.name]; old != nil {
			replaced = append(replaced, old)
		} else {
			m.order = append(m.order, d.name)
		}
		if m.own != nil {
			m.own[d.name] = d
		}
		for i := 0; m.users != nil && i < len(d.refs); i++ {
			m.users[d.refs[i].name] = append(m.users[d.refs[i].name], d)
		}
	}
	if m.own == nil {
		m.own = a.own
	}
	if len(a.imports) > 0 {
		kept := slices.DeleteFunc(slices.Clone(m.imports), func(old imported) bool {
			return slices.ContainsFunc(a.imports, func(i imported) bool { return i.path == old.path })
		})
		m.setImports(append(kept, a.imports...))
	}
	return func() {
		*m = before
		for _, d := range a.defined {
			delete(m.own, d.name)
		}
		for _, d := range replaced {
			m.own[d.name] = d
		}
	}
}

// setImports orders the imported modules: a later import hides an earlier one.
func (m *module) setImports(imports []imported) {
	m.imports, m.others = imports, nil
	seen := map[*module]bool{}
	for _, each := range slices.Backward(imports) {
		if seen[each.module] {
			continue
		}
		for _, other := range append([]*module{each.module}, each.others...) {
			if !seen[other] {
				seen[other], m.others = true, append(m.others, other)
			}
		}
	}
}
