package compiler

import (
	"bufio"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"lkvm/asm"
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
	module module
	order  []string // of its own definitions, oldest first
}

// Add takes in the imports and definitions of src, and compiles its term. It
// returns the program, which is nil if there is no term, and the names defined.
// After an error the scope is as it was.
func (s *Scope) Add(name string, src []byte, o Options) (p *asm.Program, defined []string, err error) {
	before := s.module
	defer func() {
		if err != nil {
			s.module = before
		}
	}()
	u, main, err := newLoader(o).readProgram(name, src, &s.module)
	if err != nil {
		return nil, nil, err
	}
	if main != nil {
		if p, err = link(name, main); err != nil {
			return nil, nil, err
		}
	}
	for _, d := range u.defined {
		if defined = append(defined, d.name); before.own[d.name] == nil {
			s.order = append(s.order, d.name)
		}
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
	if s.module.own[name] != nil {
		s.retire(name)
	}
	start := source.Place{Line: 1, Column: 1}
	d := &definition{name: name, home: &s.module, file: &source.File{Name: "<" + name + ">"}, at: start, code: code}
	s.module.update(map[string]*definition{name: d}, nil)
	s.order = append(s.order, name)
	return nil
}

// retire gives up a name. If other definitions use its definition, that stays
// under a new one.
func (s *Scope) retire(name string) {
	own, at := s.module.own, slices.Index(s.order, name)
	mentioned := map[string]bool{}
	for _, d := range own {
		for _, ref := range d.refs {
			mentioned[ref.name] = true
		}
		for _, b := range d.binders {
			mentioned[b.name] = mentioned[b.name] || b.name != name
		}
	}
	if !mentioned[name] {
		s.order = slices.Delete(s.order, at, at+1)
		return
	}
	fresh := name
	for n := 1; mentioned[fresh] || s.module.lookup(fresh) != nil; n++ {
		fresh = name + "_" + strconv.Itoa(n)
	}
	for _, d := range own {
		d.rename(name, fresh)
	}
	own[fresh], s.order[at] = own[name], fresh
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

// text returns d as source, with its top-level names as they now are.
func (d *definition) text() string {
	if d.code != nil {
		t := d.code.Term()
		if n, ok := t.Numeral(); ok && n > 0 && d.home.lookup(strconv.FormatUint(n, 10)) == nil {
			return fmt.Sprintf("%s = %d", d.name, n)
		}
		return d.name + " = " + t.String()
	}
	var b strings.Builder
	done := d.at.Offset
	write := func(at source.Place, name string) {
		if written := d.file.Text[at.Offset:][:nameLength(d.file.Text[at.Offset:])]; source.Canonical(written) != name {
			b.WriteString(d.file.Text[done:at.Offset] + name)
			done = at.Offset + uint32(len(written))
		}
	}
	write(d.at, d.name)
	for _, n := range d.nodes { // the leaves are in the order of the text
		if n.form == referenceForm {
			write(n.at, d.refs[n.right].name)
		} else if n.form == variableForm && n.binder == 0 {
			write(n.at, d.name)
		}
	}
	return b.String() + d.file.Text[done:d.end]
}

// Names returns every name that has a definition, imported ones too, sorted.
func (s *Scope) Names() []string { return slices.Compact(slices.Sorted(s.module.names)) }

// Defined returns the names of the scope's own definitions, oldest first.
func (s *Scope) Defined() []string { return slices.Clone(s.order) }

// Source returns the definition of name as it was written, if there is one.
func (s *Scope) Source(name string) (text string, ok bool) {
	if d := s.module.lookup(name); d != nil {
		return d.text(), true
	}
	return "", false
}

// Program compiles the definition of name.
func (s *Scope) Program(name string) (*asm.Program, error) {
	d := s.module.lookup(name)
	if d == nil {
		return nil, fmt.Errorf("%s is not defined", source.Quote(name))
	}
	return link(d.file.Name, d)
}

// Save writes the scope's imports and own definitions, as source for a file in
// the folder dir. Source cannot keep a variable free beside a definition of the
// same name, so there the definition captures one that a bound value has.
func (s *Scope) Save(w io.Writer, dir string) error {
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
	for _, name := range s.order {
		fmt.Fprintln(out, s.module.own[name].text())
	}
	return out.Flush()
}
