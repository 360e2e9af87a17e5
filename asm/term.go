package asm

import (
	"errors"
	"fmt"

	"lkvm/internal/lower"
	"lkvm/internal/source"
	"lkvm/term"
)

// Term returns the term that p denotes, with one node for code that p shares.
// It returns the zero Term if p does not pass [Verify].
func (p *Program) Term() term.Term {
	if Verify(p) != nil {
		return term.Term{}
	}
	var b term.Builder
	var binders []term.Binder
	nodes := make([]term.Node, len(p.Code))
	p.traverse(func(_ uint32, in Instr) {
		if in.Op == Grab {
			binders = append(binders, b.Bind(p.Names[in.Arg]))
		}
	}, func(addr uint32, in Instr) {
		switch last := len(binders) - 1; in.Op {
		case Push:
			nodes[addr] = b.App(nodes[addr+1], nodes[in.Arg])
		case Grab:
			nodes[addr], binders = b.Lam(binders[last], nodes[addr+1]), binders[:last]
		case Access:
			nodes[addr] = b.Var(binders[last-int(in.Arg)])
		case Free:
			nodes[addr] = b.Free(p.Names[in.Arg])
		case Jump:
			nodes[addr] = nodes[in.Arg]
		}
	})
	return b.Term(nodes[0])
}

// traverse visits each instruction of a verified program once: enter comes
// before all that the instruction leads to, and leave after it.
func (p *Program) traverse(enter, leave func(addr uint32, in Instr)) {
	const leaving = 1 << 31
	seen := make([]bool, len(p.Code))
	for todo := []uint32{0}; len(todo) > 0; {
		task := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		addr := task &^ leaving
		switch in := p.Code[addr]; {
		case task != addr:
			leave(addr, in)
		case !seen[addr]:
			enter(addr, in)
			seen[addr], todo = true, append(todo, addr|leaving)
			if in.Op.hasTarget() {
				todo = append(todo, in.Arg)
			}
			if in.Op.hasNext() {
				todo = append(todo, addr+1)
			}
		}
	}
}

// FromTerm returns a program that denotes t, in time that does not depend on what
// else t's builder holds. A variable whose binder lies outside t becomes a free
// variable, with its [term.Term.FreeName].
//
// Closed subterms that t shares stay shared. Open ones are unfolded, because code
// cannot share them. If that would make the program too long, the error gives the
// size, and takes time linear in the distinct nodes. To keep them shared, pass
// [term.Term.WithLets], which has the same normal form.
func FromTerm(t term.Term) (*Program, error) {
	var l lower.Lowering
	if err := l.Unfolded(t, MaxCode); errors.Is(err, lower.ErrTooLong) {
		return nil, tooLongUnfolded(t)
	} else if err != nil {
		return nil, err
	}
	var names source.Table
	code := make([]Instr, len(l.Instrs))
	for i, in := range l.Instrs {
		switch in.Op {
		case lower.Grab:
			name := l.Names[in.Arg]
			if !source.IsName(name) {
				name = defaultBinder
			}
			code[i] = Instr{Grab, names.ID(name)}
		case lower.Free, lower.Outer:
			code[i] = Instr{Free, names.ID(l.Names[in.Arg])}
		default:
			code[i] = Instr{Op(in.Op), in.Arg}
		}
	}
	p := &Program{Code: code, Names: names.Names}
	if err := Verify(p); err != nil {
		return nil, err
	}
	return p, nil
}

func tooLongUnfolded(t term.Term) error {
	size := t.RoughSize()
	count := fmt.Sprintf("at least 2^%d", size.BitLen()-1)
	if size.IsUint64() {
		count = size.String()
	}
	return fmt.Errorf("the term unfolds to %s nodes, and code shares only closed subterms: %w; the shared form, with lets, stays small", count, errTooLong)
}

// defaultBinder names a binder that has no name of its own.
const defaultBinder = "x"
