package trace

import (
	"lkvm/asm"
	"lkvm/internal/stack"
	"lkvm/machines"
	"lkvm/term"
)

// A locator finds the places in the bytecode of a tree machine's codes.
type locator struct {
	program   *asm.Program
	addresses map[term.Node]uint32 // of the nodes of the program's term
	part      *Place               // of the code that the last transition took out of its parent
}

func newLocator(p *asm.Program, root term.Term) *locator {
	l := &locator{program: p, addresses: map[term.Node]uint32{}}
	type pair struct {
		term.Term
		addr uint32
	}
	for todo := []pair{{root, 0}}; len(todo) > 0; {
		t := stack.Pop(&todo)
		if _, seen := l.addresses[t.Node()]; seen {
			continue
		}
		addr := l.at(t.addr).Address
		if l.addresses[t.Node()] = addr; t.Kind() == term.App {
			todo = append(todo, pair{t.Fun(), addr + 1}, pair{t.Arg(), p.Code[addr].Arg})
		} else if t.Kind() == term.Lam {
			todo = append(todo, pair{t.Body(), addr + 1})
		}
	}
	return l
}

func (l *locator) at(addr uint32) *Place {
	for l.program.Code[addr].Op == asm.Jump {
		addr = l.program.Code[addr].Arg
	}
	return placeOf(l.program, addr)
}

func placeOf(p *asm.Program, addr uint32) *Place { return &Place{addr, p.Code[addr].String()} }

// locate returns the place of the code that s works on, or nil. It must see
// every state: all occurrences of a variable are one thing to these machines,
// so a variable has a place only just after it is taken out of its parent.
func (l *locator) locate(s machines.State, f Figure) (place *Place) {
	stack, control, _ := s.Lists()
	code, ok := s.Code(), f.Stack
	if f.Control {
		code, ok = first(control)
	}
	if ok {
		place = l.origin(code, l.part)
	}
	l.part = nil
	switch next := s.Next(); {
	case next == machines.App && f.Control:
		l.part = l.at(l.program.Code[place.Address].Arg)
	case next == machines.Beta && f.Local:
		function, _ := first(stack)
		l.part = l.at(l.origin(function, nil).Address + 1)
	case place != nil && (next == machines.App || next == machines.AppLeft || next.IsBeta()):
		l.part = l.at(place.Address + 1)
	}
	return place
}

func (l *locator) origin(code machines.Code, otherwise *Place) *Place {
	if node, ok := code.Origin(); ok {
		return placeOf(l.program, l.addresses[node])
	}
	return otherwise
}

// first returns the code on top of a list, if there is one.
func first(list machines.List) (machines.Code, bool) {
	for f := range list.All() {
		return f.Code, f.Kind != machines.ApFrame
	}
	return machines.Code{}, false
}
