package steps

import (
	"lkvm/asm"
	"lkvm/internal/facts"
	"lkvm/internal/fresh"
	"lkvm/internal/stack"
)

// A loader turns a verified program into a term whose definitions are folded.
// Bytecode may give one name to two things, and the later one is then renamed.
type loader struct {
	*store
	*asm.Program
	names *nameSupply
	fold  bool

	terms  []*node          // by address
	folded map[uint32]*node // by address

	globals map[string]bool // the names of the free variables, and of the definitions so far

	binders []string         // the names of the open abstractions
	visible map[string][]int // by name: those of binders that have it
}

// load returns p's term, and the renamings that it needed.
func (s *store) load(p *asm.Program, fold bool) (*node, []Renaming) {
	l := &loader{
		store: s, Program: p, names: newNameSupply(fresh.Among(p.Names)), fold: fold, terms: make([]*node, len(p.Code)),
		folded: map[uint32]*node{}, globals: map[string]bool{}, visible: map[string][]int{},
	}
	for _, in := range p.Code {
		if in.Op == asm.Free {
			l.globals[p.Names[in.Arg]] = true
		}
	}
	facts.Walk(p, l.enter, func(addr uint32) {
		if s.running() {
			l.terms[addr] = l.leave(addr)
		}
	})
	return l.terms[0], l.names.made
}

// enter begins the term at addr, and reports whether it is still to be made.
func (l *loader) enter(_, addr uint32) bool {
	if !l.running() || l.terms[addr] != nil {
		return false
	}
	if in := l.Code[addr]; in.Op == asm.Grab {
		name := l.Names[in.Arg]
		l.visible[name], l.binders = append(l.visible[name], len(l.binders)), append(l.binders, name)
	} else if in.Op == asm.Access && !l.keepNames {
		l.reveal(len(l.binders) - 1 - int(in.Arg))
	}
	return true
}

// reveal renames the binders that hide the given one.
func (l *loader) reveal(binder int) {
	name := l.binders[binder]
	for same := l.visible[name]; len(same) > 0 && same[len(same)-1] != binder; same = l.visible[name] {
		l.binders[same[len(same)-1]], l.visible[name] = l.names.fresh(name), same[:len(same)-1]
	}
}

// leave makes the term at addr from its parts.
func (l *loader) leave(addr uint32) *node {
	switch in := l.Code[addr]; in.Op {
	case asm.Push:
		return l.application(l.terms[addr+1], l.target(addr))
	case asm.Jump:
		return l.target(addr)
	case asm.Access:
		return l.variable(in.Arg)
	case asm.Free:
		return l.free(l.Names[in.Arg])
	case asm.Grab:
	}
	name, body := stack.Pop(&l.binders), l.terms[addr+1]
	if same := l.visible[name]; len(same) > 0 {
		l.visible[name] = same[:len(same)-1]
	}
	if !l.keepNames && l.shows(body, name) {
		name = l.names.fresh(name)
	}
	return l.abstraction(name, addr, body)
}

// target returns the term that the Push or the Jump at from leads to, folded if it is a definition.
func (l *loader) target(from uint32) *node {
	addr := l.Code[from].Arg
	d, isNamed := facts.Abbreviation(l.Program, from)
	if !l.fold || !isNamed || l.terms[addr].reach > 0 {
		return l.terms[addr]
	}
	if l.folded[addr] == nil {
		name := l.Names[d.Name]
		if l.globals[name] {
			name = l.names.fresh(name)
		}
		l.globals[name], l.folded[addr] = true, l.definition(name, addr, l.terms[addr])
	}
	return l.folded[addr]
}
