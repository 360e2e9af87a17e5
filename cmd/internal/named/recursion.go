package named

import (
	"slices"

	"lkvm/asm"
	"lkvm/internal/facts"
)

// A role is a part in a [facts.Recursion]. By need, the bytecode machines do not
// remember the unfolding of such a function.
type role uint8

const (
	recursive  role = 1 + iota // Y F
	functional                 // F
	knot                       // the x x of D
)

// HasRecursion reports whether the program has a recursive function.
func (p *Program) HasRecursion() bool { return len(p.roles) > 0 }

// IsThunk reports whether call-by-need updates a closure of the code at a Target.
// outer gives the address of the closure that its variable with index 1 is bound to.
func (p *Program) IsThunk(addr uint32, outer func() uint32) bool {
	role := p.roles[addr]
	return p.Code[addr].Op == asm.Push && role != recursive && (role != knot || p.roles[p.target[outer()]] != functional)
}

func (p *Program) findRecursion() {
	direct := slices.Clone(p.Code)
	for addr, in := range direct {
		if in.Op == asm.Push || in.Op == asm.Jump {
			direct[addr].Arg = p.target[in.Arg]
		}
	}
	for addr := range uint32(len(direct)) {
		if r, ok := facts.RecursionAt(direct, addr, p.IsShared); ok {
			p.roles[addr], p.roles[r.Functional] = recursive, functional
			p.roles[r.SelfApplications[0]], p.roles[r.SelfApplications[1]] = knot, knot
		}
	}
}
