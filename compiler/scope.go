package compiler

import (
	"bufio"
	"bytes"
	"fmt"
	"io"
	"iter"
	"maps"
	"path/filepath"
	"slices"

	"lkvm/asm"
	"lkvm/internal/fresh"
	"lkvm/internal/source"
	"lkvm/term"
)

// A Scope is a set of imports and definitions that grows, as in an interactive
// session. It behaves as one file that is being edited: a new definition of a
// name replaces the old, also in the definitions that use it.
//
// The zero value is empty. A Scope must not be copied after its first use, nor
// used by two goroutines at once.
type Scope struct {
	module   module
	imported []string     // the names that its imports define, sorted, once they are asked for
	retired  fresh.Supply // of names for the definitions that [Scope.Bind] displaces
}

func (s *Scope) start() {
	if s.module.users == nil {
		s.module.users, s.retired.Style = map[string][]*definition{}, fresh.Underscores
	}
}

// Add takes in the imports and definitions of src, and compiles its term. It
// returns the program, which is nil if there is no term, and the names defined.
// After an error the scope is as it was.
func (s *Scope) Add(name string, src []byte, o Options) (p *asm.Program, defined []string, err error) {
	s.start()
	o.Positions = true // to write the definitions out again
	l := newLoader(o)
	l.hinted = true // a session that lacks the prelude has chosen to
	if o.Syntax.isBLC() {
		p, err = l.loadBLC(name, src, o.Syntax)
		return p, nil, err
	}
	f, err := l.decode(name, bytes.Clone(src))
	if err != nil {
		return nil, nil, err
	}
	p, u, err := l.compile(f, &s.module)
	if err != nil {
		if u != nil && u.uninstall != nil {
			u.uninstall()
		}
		return nil, nil, err
	}
	for _, d := range u.defined {
		defined = append(defined, d.name)
	}
	if len(u.imports) > 0 {
		s.imported = nil
	}
	return p, defined, nil
}

// Bind defines name as t, which may be of any depth, and whose free variables
// stay free. Unlike [Scope.Add] it leaves the meaning of other definitions
// alone: if they use name, its old definition is kept for them as name_1.
func (s *Scope) Bind(name string, t term.Term) error {
	if !source.IsName(name) {
		return fmt.Errorf("%s is not a valid name", source.Quote(name))
	}
	code, err := asm.FromTerm(t)
	if err != nil {
		return err
	}
	if s.start(); s.module.own[name] != nil {
		s.retire(name)
	}
	start := source.Place{Line: 1, Column: 1}
	d := &definition{name: name, home: &s.module, file: &source.File{Name: "<" + name + ">"}, at: start, code: code}
	s.module.update(additions{own: map[string]*definition{name: d}, defined: []*definition{d}})
	return nil
}

// retire gives up a name. If other definitions use its definition, that stays
// under a new one.
func (s *Scope) retire(name string) {
	m := &s.module
	at := len(m.order) - 1
	for m.order[at] != name { // from the end, for a name that is bound again and again
		at--
	}
	old := m.own[name]
	users := slices.DeleteFunc(m.users[name], func(d *definition) bool { return m.own[d.name] != d })
	delete(m.own, name)
	if delete(m.users, name); len(users) == 0 {
		m.order = slices.Delete(m.order, at, at+1)
		return
	}
	affected := append([]*definition{old}, users...)
	s.retired.Taken = s.takenAmong(affected)
	next := s.retired.Next(name)
	for _, d := range affected {
		d.rename(name, next)
	}
	m.own[next], m.order[at], m.users[next] = old, next, users
}

// takenAmong returns a test of whether a name is unfit to be written into some
// definitions: the scope defines or uses it, or one of them mentions it.
func (s *Scope) takenAmong(definitions []*definition) func(string) bool {
	return func(name string) bool {
		return s.module.lookup(name) != nil || len(s.module.users[name]) > 0 ||
			slices.ContainsFunc(definitions, func(d *definition) bool { return d.mentions(name) })
	}
}

// mentions reports whether d may have been written with a name, in any role.
func (d *definition) mentions(name string) bool {
	if d.code != nil {
		return slices.Contains(d.code.Names, name)
	}
	return slices.Contains(d.tree.Names, name)
}

// rename changes a top-level name wherever d has it.
func (d *definition) rename(old, name string) {
	for i := range d.refs {
		if d.refs[i].name == old {
			d.refs[i].name = name
		}
	}
	if d.name == old {
		d.name = name
	}
}

// Names returns every name that has a definition, imported ones too, sorted.
func (s *Scope) Names() []string {
	var names []string
	for name := range s.Recent() {
		names = append(names, name)
	}
	slices.Sort(names)
	return names
}

// Recent yields each name that has a definition, and whether that is the scope's
// own. Its own come first, from the newest, and then the imported ones, sorted.
// The first few cost little however many there are.
func (s *Scope) Recent() iter.Seq2[string, bool] {
	return func(yield func(string, bool) bool) {
		for _, name := range slices.Backward(s.module.order) {
			if !yield(name, true) {
				return
			}
		}
		if s.imported == nil {
			for _, other := range s.module.others {
				s.imported = append(s.imported, other.order...)
			}
			slices.Sort(s.imported)
			s.imported = slices.Compact(s.imported)
		}
		for _, name := range s.imported {
			if s.module.own[name] == nil && !yield(name, false) {
				return
			}
		}
	}
}

// Imports returns the paths of the files that the scope itself imports, oldest
// first. To import one again reads it afresh.
func (s *Scope) Imports() (paths []string) {
	for _, each := range s.module.imports {
		if each.path != preludeFile {
			paths = append(paths, each.path)
		}
	}
	return paths
}

// Defined returns the names of the scope's own definitions, oldest first.
func (s *Scope) Defined() []string { return slices.Clone(s.module.order) }

// Source returns the definition of name, if there is one. It is as it was
// written, unless that was in another notation than [Lam].
func (s *Scope) Source(name string) (text string, ok bool) {
	if d := s.module.lookup(name); d != nil {
		return d.text(nil), true
	}
	return "", false
}

// Program compiles the definition of name.
func (s *Scope) Program(name string) (*asm.Program, error) {
	d := s.module.lookup(name)
	if d == nil {
		return nil, fmt.Errorf("%s is not defined", source.Quote(name))
	}
	return new(watch).link(d.file.Name, d)
}

// Captured returns the free variables of bound values that have the name of a
// definition, each with the name that [Scope.Save] writes to keep it free.
func (s *Scope) Captured() map[string]string {
	renamed := map[string]string{}
	names := fresh.Supply{Style: fresh.Underscores, Taken: s.takenAmong(slices.Collect(maps.Values(s.module.own)))}
	for _, name := range s.module.order {
		if p := s.module.own[name].code; p != nil {
			for _, in := range p.Code {
				if in.Op != asm.Free {
					continue
				} else if free := p.Names[in.Arg]; renamed[free] == "" && s.module.lookup(free) != nil {
					renamed[free] = names.Next(free)
				}
			}
		}
	}
	return renamed
}

// Save writes the scope's imports and own definitions, as [Lam] source for a
// file in the folder dir. See [Scope.Captured] for the names that it changes.
func (s *Scope) Save(w io.Writer, dir string) error {
	renamed := s.Captured()
	out := bufio.NewWriter(w)
	for _, each := range s.module.imports {
		path := relativeName(filepath.Join(dir, "?"), each.path)
		switch path {
		case preludeFile:
			path = "prelude"
		case "prelude":
			path = "./prelude"
		}
		fmt.Fprintf(out, "import \"%s\"\n", path)
	}
	for _, name := range s.module.order {
		fmt.Fprintln(out, s.module.own[name].text(renamed))
	}
	return out.Flush()
}
