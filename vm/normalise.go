package vm

import (
	"lkvm/heap"
	"lkvm/internal/block"
	"lkvm/term"
)

// What normalise is in the middle of. Each frame lies on the heap's pile, as
// the value being normalised, a second word, and one of these.
const (
	inFunction = heap.Immediate + iota // the second word is the argument
	inArgument                         // it is the finished function
	inBody                             // it is the binder
)

// normalise finds the normal form of a cell: it evaluates to weak head normal
// form, then goes under the binder or through the arguments from the left. By
// name that is leftmost-outermost reduction. By need each value is overwritten
// with its normal form, which is then shared.
func (m *machine) normalise(cell heap.Word) error {
	n := normaliser{machine: m}
	value, err := m.eval(cell)
	for err == nil && value != 0 {
		var leaf term.Node
		if leaf, err = n.descend(value); err == nil {
			value, err = n.ascend(leaf)
		}
	}
	return err
}

type normaliser struct {
	*machine
	frames, turns int
}

// descend takes a value apart down to its leftmost finished subterm.
func (n *normaliser) descend(value heap.Word) (_ term.Node, err error) {
	h := n.heap
	for {
		switch code, env := n.cell(value); {
		case code == block.Stuck:
			return term.Node(number(env)), nil
		case code == block.Memo:
			_, finished := n.cell(env)
			return term.Node(number(finished)), nil
		case code == block.Apply:
			// The heap has no cycle, so nothing looks at the value until it is finished.
			function, arg := n.cell(env)
			*h.Mem.At(value, 1) = 0
			value, err = n.follow(function), n.pushFrame(value, arg, inFunction)
		case n.formOf(code) == stuck:
			return n.freeVariable(n.graph.Name(n.nodeOf(value))), nil
		default:
			value, err = n.enterBody(value)
		}
		if err != nil {
			return 0, err
		}
	}
}

func (n *normaliser) enterBody(function heap.Word) (heap.Word, error) {
	n.Self, n.Env = function, 0
	if err := n.room(0); err != nil {
		return 0, err
	}
	x := n.terms.Bind(n.graph.Name(n.nodeOf(n.Self)))
	if err := n.pushFrame(n.Self, immediate(x), inBody); err != nil {
		return 0, err
	}
	return n.evalBody(n.Self, n.heap.Cell(block.Stuck, immediate(n.terms.Var(x))))
}

func (n *normaliser) pushFrame(value, second, kind heap.Word) error {
	if !n.mode.Strong {
		value = 0
	}
	n.frames++
	if err := n.heap.Push(value, second, kind); err != nil {
		return err
	}
	return n.turn()
}

// ascend builds on a finished subterm as far as it can. It returns the value of
// the next argument, or 0 at the end.
func (n *normaliser) ascend(finished term.Node) (heap.Word, error) {
	h := n.heap
	for n.frames > 0 {
		kind, second := h.Pop(), h.Pop()
		if kind == inFunction {
			if err := h.Push(immediate(finished), inArgument); err != nil {
				return 0, err
			}
			return n.eval(second)
		}
		n.Self, n.Env = h.Pop(), 0
		n.frames--
		if kind == inArgument {
			finished = n.terms.App(term.Node(number(second)), finished)
		} else {
			finished = n.terms.Lam(term.Binder(number(second)), finished)
		}
		if err := n.keep(kind, finished); err != nil {
			return 0, err
		}
	}
	if !n.options.DiscardTerm {
		n.result = n.terms.Term(finished)
	}
	return 0, nil
}

// keep has the value in Self, if any, remember its normal form.
func (n *normaliser) keep(kind heap.Word, finished term.Node) error {
	if n.Self != 0 && kind == inArgument {
		n.finishCell(n.Self, finished)
	} else if n.Self != 0 {
		if err := n.room(0); err != nil {
			return err
		}
		n.remember(n.Self, uint32(finished))
	}
	return n.turn()
}

func (n *normaliser) turn() error {
	if n.turns++; n.turns%pollEvery != 0 {
		return nil
	}
	return n.charge(0)
}
