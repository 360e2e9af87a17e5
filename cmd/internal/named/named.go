// Package named reads bytecode as the paper reads a code: a tree with names.
// It also finds what the Krivine machine of a trace needs to know of each address.
package named

import (
	"lkvm/asm"
	"lkvm/internal/facts"
	"lkvm/internal/fresh"
)

// A Program is verified bytecode, read as a code with names. They are the
// source's, except for a binder that would seem to capture a variable.
type Program struct {
	*asm.Program
	target  []uint32          // by address: the first instruction from there that is no Jump
	shared  []bool            // by address: it is reached from several places, so it is closed
	binder  []uint32          // by address of an Access: its Grab
	room    []uint32          // by address: the abstractions between it and its head
	roles   map[uint32]role   // by address: its part in a recursive function
	renamed map[uint32]string // by address of a Grab
	defined map[uint32]string // by address: the name of an abbreviation
}

// New surveys a verified program, in linear time.
func New(code *asm.Program) *Program {
	n := len(code.Code)
	p := &Program{
		Program: code, target: make([]uint32, n), shared: make([]bool, n), binder: make([]uint32, n), room: make([]uint32, n),
		renamed: map[uint32]string{}, defined: map[uint32]string{}, roles: map[uint32]role{},
	}
	for addr := range uint32(n) {
		if d, ok := facts.Abbreviation(code, addr); ok {
			p.defined[d.Addr] = p.Names[d.Name]
		}
	}
	s := survey{Program: p, seen: make([]bool, n), visible: map[string][]uint32{}}
	s.supply = fresh.Supply{Style: fresh.Subscripts, Taken: fresh.Among(p.Names)}
	facts.Walk(code, s.enter, s.leave)
	s.protectShared()
	p.findRecursion()
	return p
}

// Target returns the first instruction from addr on that is no Jump.
func (p *Program) Target(addr uint32) uint32 { return p.target[addr] }

// IsShared reports whether the code at a Target is reached from several places. Then it is closed.
func (p *Program) IsShared(addr uint32) bool { return p.shared[addr] }

// Room returns the number of abstractions between addr and its head. An array
// environment keeps a slot for each.
func (p *Program) Room(addr uint32) uint32 { return p.room[addr] }

// Variable returns the name of the binder at an address.
func (p *Program) Variable(grab uint32) string {
	if name, ok := p.renamed[grab]; ok {
		return name
	}
	return p.Names[p.Code[grab].Arg]
}
