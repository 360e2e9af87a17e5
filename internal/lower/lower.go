// Package lower turns a term into bytecode, for a program or for a library. It
// takes time linear in the term's distinct nodes, however large their builder is.
//
// Code can share only closed subterms. A shared open one is either written out at
// each use, or bound by a let.
package lower

import (
	"errors"
	"slices"

	"lkvm/internal/sparse"
	"lkvm/term"
)

// An Op is an operation of package asm, or one of two more that tell where it came from.
type Op uint8

// The operations. The first five have the values that they have in package asm.
const (
	Push Op = iota
	Grab
	Access
	Free
	Jump
	Let   // a Grab that the term does not have, which binds a shared open subterm
	Outer // a Free that is a variable whose binder lies outside the term
)

// An Instr is one instruction.
type Instr struct {
	Op  Op
	Arg uint32
}

// Code is a term in prefix order.
type Code struct {
	Instrs []Instr
	Names  []string // a name may be listed more than once
	Depth  uint32   // the most binders above any instruction
	Shared []uint32 // the addresses that are reached from two places, each at least once
	IsOpen bool     // whether there is an Outer
	// Shape is a hash on which terms agree if they are equal up to the names of bound variables.
	Shape uint32
}

// The reasons for which a term has no code.
var (
	ErrTooLong   = errors.New("the code is too long")
	errNoTerm    = errors.New("there is no term")
	errIllFormed = errors.New("the term is ill-formed: a variable is used outside its Lam, or one Binder has two")
)

// A Lowering holds the code of one term at a time. The zero value is ready to use.
type Lowering struct {
	Code

	index sparse.Index
	nodes []node // by their numbers in index
	// finished lists the applications and abstractions, each after its parts.
	finished []uint32
	path     []visit
	// sharesOpen says that an open subterm was met twice, so the code is of no use.
	sharesOpen    bool
	reusesBinders bool
}

// Unfolded lowers t to at most limit instructions, with each shared open subterm
// written out at each use. If there would be more, it says so before it unfolds any.
func (l *Lowering) Unfolded(t term.Term, limit int) error {
	if err := l.first(t, ""); err != nil || !l.sharesOpen {
		return l.outcome(err, limit)
	}
	if l.unfoldedLength(limit) > limit {
		return ErrTooLong
	}
	for i := range l.nodes {
		l.nodes[i].addr = 0
	}
	return l.walk(t, "", true)
}

// WithLets lowers t to at most limit instructions, with a Let for each shared open subterm.
func (l *Lowering) WithLets(t term.Term, limit int) error {
	if err := l.first(t, ""); err != nil || !l.sharesOpen {
		return l.outcome(err, limit)
	}
	if l.reusesBinders {
		return errIllFormed
	}
	shape, name := l.Shape, "shared"
	for slices.Contains(l.Names, name) {
		name += name
	}
	if err := l.first(t.WithLets(name), name); err != nil || l.sharesOpen {
		return errIllFormed
	}
	l.Shape = shape
	return l.outcome(nil, limit)
}

func (l *Lowering) outcome(err error, limit int) error {
	if err == nil && len(l.Instrs) > limit {
		return ErrTooLong
	}
	return err
}

// first makes the first walk over a term. Its binders with the name let are lets.
func (l *Lowering) first(t term.Term, let string) error {
	if t.IsZero() {
		return errNoTerm
	}
	l.index.Reset()
	l.nodes = l.nodes[:0]
	l.finished = l.finished[:0]
	l.IsOpen, l.sharesOpen, l.reusesBinders = false, false, false
	return l.walk(t, let, false)
}

// Release lets go of the last term, and of the memory that a large one took.
func (l *Lowering) Release() {
	const small = 1 << 12
	if cap(l.Instrs) > small {
		*l = Lowering{}
	}
	clear(l.path[:min(cap(l.path), len(l.nodes))])
}
