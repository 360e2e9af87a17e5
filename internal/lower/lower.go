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
	"lkvm/internal/stack"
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
	Shares bool     // whether any code is reached from two places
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
	finished                  []uint32
	sharesOpen, reusesBinders bool
	letName                   string // of the binders that are lets, if there are any

	path      []visit
	arguments []argument
	scope     []uint32 // by level, the variables of the binders above the code that is being emitted
}

// Unfolded lowers t to at most limit instructions, with each shared open subterm
// written out at each use. It finds out that there would be more before it writes any.
func (l *Lowering) Unfolded(t term.Term, limit int) error {
	if err := l.survey(t); err != nil {
		return err
	}
	if l.sharesOpen && l.unfoldedLength(limit) > limit {
		return ErrTooLong
	}
	return l.emit(limit)
}

// Shared lowers t to at most limit instructions, with a Let for each shared open subterm.
func (l *Lowering) Shared(t term.Term, limit int) error {
	if err := l.survey(t); err != nil {
		return err
	}
	if l.sharesOpen {
		if l.reusesBinders {
			return errIllFormed
		}
		shape, name := l.Shape, "shared"
		for slices.Contains(l.Names, name) {
			name += name
		}
		if err := l.survey(t.WithLets(name)); err != nil || l.sharesOpen {
			return errIllFormed
		}
		l.Shape, l.letName = shape, name
	}
	return l.emit(limit)
}

// Release lets go of the last term, and of the memory that a large one took.
func (l *Lowering) Release() {
	const small = 1 << 12
	if len(l.nodes) > small {
		*l = Lowering{}
	}
	clear(l.path[:min(cap(l.path), len(l.nodes))])
}

// An argument waits for its code.
type argument struct{ node, push, depth uint32 }

func (l *Lowering) emit(limit int) error {
	l.Instrs, l.Depth, l.arguments, l.scope = l.Instrs[:0], 0, l.arguments[:0], l.scope[:0]
	ok := l.emitSpine(0)
	for ok && len(l.arguments) > 0 {
		arg := stack.Pop(&l.arguments)
		if addr := l.nodes[arg.node].addr; addr != 0 {
			l.Instrs[arg.push].Arg = addr
		} else {
			l.Instrs[arg.push].Arg, l.scope = uint32(len(l.Instrs)), l.scope[:arg.depth]
			ok = l.emitSpine(arg.node)
		}
	}
	switch {
	case !ok:
		return errIllFormed
	case len(l.Instrs) > limit:
		return ErrTooLong
	}
	return nil
}

// emitSpine emits a node down to its head, and leaves its arguments waiting. It
// reports false if the head is a variable that is out of scope.
func (l *Lowering) emitSpine(id uint32) bool {
	for {
		n, here, depth := &l.nodes[id], uint32(len(l.Instrs)), uint32(len(l.scope))
		if n.addr != 0 {
			l.add(Jump, n.addr)
			return true
		} else if n.isShared {
			n.addr = here
		}
		switch n.op {
		case Push:
			l.add(Push, 0)
			l.arguments = append(l.arguments, argument{n.right, here, depth})
		case Grab:
			if l.letName != "" && l.Names[n.name] == l.letName {
				l.add(Let, n.name)
			} else {
				l.add(Grab, n.name)
			}
			l.nodes[n.right].level, l.scope, l.Depth = depth, append(l.scope, n.right), max(l.Depth, depth+1)
		case Access:
			l.add(Access, depth-1-n.level)
			return n.level < depth && l.scope[n.level] == id
		default:
			l.add(n.op, n.name)
			return true
		}
		id = n.left
	}
}

func (l *Lowering) add(op Op, arg uint32) { l.Instrs = append(l.Instrs, Instr{op, arg}) }
