package named

import (
	"lkvm/asm"
	"lkvm/term"
)

// A Site is the code at an address, or the name of the abbreviation there.
type Site struct {
	*Program
	addr   uint32
	folded bool
}

// At returns the code at a Target, written out even if it is a definition.
func (p *Program) At(addr uint32) Site { return Site{p, addr, false} }

// Subterm returns the code at addr as it is written inside another.
func (p *Program) Subterm(addr uint32) Site {
	if _, ok := p.defined[addr]; !ok {
		addr = p.target[addr]
	}
	_, folded := p.defined[addr]
	return Site{p, addr, folded}
}

// Kind returns the form of the root. A free variable and an abbreviation count as a Var.
func (s Site) Kind() term.Kind {
	switch op := s.Code[s.addr].Op; {
	case op == asm.Push && !s.folded:
		return term.App
	case op == asm.Grab && !s.folded:
		return term.Lam
	}
	return term.Var
}

// Fun returns the function of an App.
func (s Site) Fun() Site { return s.Subterm(s.addr + 1) }

// Arg returns the argument of an App.
func (s Site) Arg() Site { return s.Subterm(s.Code[s.addr].Arg) }

// Body returns the body of a Lam.
func (s Site) Body() Site { return s.Fun() }

// Name returns the name of a Var, or of the variable of a Lam.
func (s Site) Name() string {
	switch in := s.Code[s.addr]; {
	case s.folded:
		return s.defined[s.addr]
	case in.Op == asm.Free:
		return s.Names[in.Arg]
	case in.Op == asm.Access:
		return s.Variable(s.binder[s.addr])
	}
	return s.Variable(s.addr)
}
