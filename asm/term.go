package asm

import (
	"errors"
	"fmt"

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

// FromTerm returns a program that denotes t. Closed subterms that t shares stay
// shared. Open ones are unfolded. If that would make the program too long, the
// error gives the size, and takes time linear in the distinct nodes; t printed
// as [term.Shared] is then a short program with the same normal form. A variable
// whose binder lies outside t becomes a free variable, with its
// [term.Term.FreeName].
func FromTerm(t term.Term) (*Program, error) {
	if t.IsZero() {
		return nil, errors.New("there is no term")
	}
	l := newLowering(t)
	length := l.findShared()
	if length > MaxCode {
		return nil, tooLongUnfolded(t)
	}
	l.code = make([]Instr, 0, length)
	l.emit(t)
	p := &Program{Code: l.code, Names: l.names.Names}
	if err := Verify(p); err != nil {
		return nil, err
	}
	return p, nil
}

func tooLongUnfolded(t term.Term) error {
	size := t.Size()
	count := fmt.Sprintf("at least 2^%d", size.BitLen()-1)
	if size.IsUint64() {
		count = size.String()
	}
	return fmt.Errorf("the term unfolds to %s nodes, and code shares only closed subterms: %w; the shared form, with lets, stays small", count, errTooLong)
}

// A lowering turns a term into code.
type lowering struct {
	nodes   []nodeFacts
	binders []binderFacts
	names   source.Table
	code    []Instr
}

type nodeFacts struct {
	term   term.Term // zero if the root does not reach the node
	addr   uint32    // of a shared node, once it has code; the root is never shared
	uses   uint8     // up to 2
	shared bool      // closed, no variable, and used more than once
}

type binderFacts struct {
	lam   term.Node // 0 if the term does not hold it
	depth uint32    // of its body, in the copy that is being emitted
}

func newLowering(root term.Term) *lowering {
	l := &lowering{nodes: make([]nodeFacts, root.Node()+1)}
	use := func(t term.Term) {
		n := &l.nodes[t.Node()]
		n.term, n.uses = t, min(n.uses+1, 2)
	}
	use(root)
	for n := len(l.nodes) - 1; n >= 0; n-- {
		switch t := l.nodes[n].term; {
		case t.IsZero() || t.Kind() == term.Free:
		case t.Kind() == term.App:
			use(t.Fun())
			use(t.Arg())
		default:
			if missing := int(t.Binder()) + 1 - len(l.binders); missing > 0 {
				l.binders = append(l.binders, make([]binderFacts, missing)...)
			}
			if t.Kind() == term.Lam {
				l.binders[t.Binder()].lam = t.Node()
				use(t.Body())
			}
		}
	}
	return l
}

// findShared marks the nodes whose code is emitted once, and returns a bound on
// the length of all the code.
func (l *lowering) findShared() uint64 {
	outermost := make([]term.Node, len(l.nodes)) // the last Lam that binds a variable of the node
	length := make([]uint32, len(l.nodes))       // of the code for one use of the node
	var total uint64
	for n := range l.nodes {
		t := l.nodes[n].term
		if t.IsZero() {
			continue
		}
		length[n] = 1
		switch t.Kind() {
		case term.Var:
			outermost[n] = l.binders[t.Binder()].lam
		case term.Lam:
			outermost[n] = outermost[t.Body().Node()]
			length[n] += length[t.Body().Node()]
		case term.App:
			outermost[n] = max(outermost[t.Fun().Node()], outermost[t.Arg().Node()])
			length[n] += length[t.Fun().Node()] + length[t.Arg().Node()]
		case term.Free:
		}
		if length[n] > MaxCode {
			return uint64(length[n])
		}
		if length[n] > 1 && l.nodes[n].uses > 1 && outermost[n] <= t.Node() {
			total += uint64(length[n])
			l.nodes[n].shared, length[n] = true, 1
		}
	}
	return total + uint64(length[len(length)-1])
}

// An argument waits for its code.
type argument struct {
	node        term.Node
	push, depth uint32
}

func (l *lowering) emit(root term.Term) {
	todo := l.emitSpine(root, 0, nil)
	for len(todo) > 0 {
		arg := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		if n := l.nodes[arg.node]; n.addr != 0 {
			l.code[arg.push].Arg = n.addr
		} else {
			l.code[arg.push].Arg = uint32(len(l.code))
			todo = l.emitSpine(n.term, arg.depth, todo)
		}
	}
}

// emitSpine emits t down to its head, and adds its arguments to todo.
func (l *lowering) emitSpine(t term.Term, depth uint32, todo []argument) []argument {
	for {
		here := uint32(len(l.code))
		if n := &l.nodes[t.Node()]; n.addr != 0 {
			l.code = append(l.code, Instr{Jump, n.addr})
			return todo
		} else if n.shared {
			n.addr = here
		}
		switch kind := t.Kind(); {
		case kind == term.App:
			l.code = append(l.code, Instr{Op: Push})
			todo, t = append(todo, argument{t.Arg().Node(), here, depth}), t.Fun()
		case kind == term.Lam:
			name := t.Name()
			if !source.IsName(name) {
				name = defaultBinder
			}
			l.code = append(l.code, Instr{Grab, l.names.ID(name)})
			depth++
			l.binders[t.Binder()].depth, t = depth, t.Body()
		case kind == term.Var && l.binders[t.Binder()].lam != 0:
			l.code = append(l.code, Instr{Access, depth - l.binders[t.Binder()].depth})
			return todo
		default:
			l.code = append(l.code, Instr{Free, l.names.ID(t.FreeName())})
			return todo
		}
	}
}

// defaultBinder names a binder that has no name of its own.
const defaultBinder = "x"
