// Package facts answers the questions about a verified program that several
// packages ask, so that they all give the same answer.
package facts

import (
	"cmp"
	"slices"

	"lkvm/asm"
)

// DefAt returns the definition or the let binding whose code starts at addr.
func DefAt(p *asm.Program, addr uint32) (asm.Def, bool) {
	i, ok := slices.BinarySearchFunc(p.Defs, addr, func(d asm.Def, addr uint32) int { return cmp.Compare(d.Addr, addr) })
	if !ok {
		return asm.Def{}, false
	}
	return p.Defs[i], true
}

// Abbreviation returns the definition that the instruction at from uses by
// name: the target of a Jump, or the argument of a Push.
//
// A let binding has a Def too, but it is a redex and no abbreviation. Its Push is
// followed by the Grab of its own name, and has the position of its Def.
func Abbreviation(p *asm.Program, from uint32) (asm.Def, bool) {
	in := p.Code[from]
	if in.Op != asm.Push && in.Op != asm.Jump {
		return asm.Def{}, false
	}
	d, named := DefAt(p, in.Arg)
	isLet := in.Op == asm.Push && p.Code[from+1] == asm.Instr{Op: asm.Grab, Arg: d.Name} && (len(p.Pos) == 0 || p.Pos[from] == d.Pos)
	return d, named && !isLet
}
