package vm

import (
	"lkvm/asm"
	"lkvm/heap"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/state"
)

// A form is what the driver sees in a closure's code.
type form uint8

const (
	pending     form = iota // it has transitions to make
	abstraction             // or a Tagged value
	stuck                   // a variable that no redex binds, perhaps applied
)

func (m *machine) formOf(code heap.Word) form {
	switch {
	case state.IsStuck(code):
		return stuck
	case code == state.Tagged:
		return abstraction
	case code < state.FirstCode:
		return pending
	}
	switch s := m.core.source(code); {
	case m.graph.Op(s.Node) == asm.Free:
		return stuck
	case m.graph.Op(s.Node) == asm.Grab && s.Role == state.Plain:
		return abstraction
	}
	return pending
}

// nodeOf returns the node of the closure in a cell.
func (m *machine) nodeOf(cell heap.Word) graph.Node {
	return m.core.source(*m.heap.Mem.At(cell, 0)).Node
}

// enter points the registers at a cell.
func (m *machine) enter(cell heap.Word) {
	m.Self = cell
	m.Code, m.Env = m.cell(cell)
}

// eval returns the weak head normal form of a cell applied to the stack, which it empties.
func (m *machine) eval(cell heap.Word) (heap.Word, error) {
	m.enter(cell)
	return m.resume()
}

// open points the registers into the body of an abstraction, with its variable bound to a cell.
func (m *machine) open(function, variable heap.Word) error {
	m.push(variable)
	m.enter(function)
	return m.core.open()
}

// resume runs the core from the registers, and serves it, until it has a value
// for the floor of the stack or for a task. It returns that value.
func (m *machine) resume() (heap.Word, error) {
	for {
		why := m.core.run()
		err := m.core.serve(why)
		switch {
		case err != nil || why != state.AtHead:
		case m.Code == state.Input:
			err = m.input.feed(m)
		case m.needsRefill():
			m.refill()
		default:
			return m.suspend()
		}
		if err != nil {
			return 0, err
		}
	}
}

// suspend empties the stack down to the tasks, without a step: it applies the closure in the
// registers to each argument, and updates each thunk with what has been built.
func (m *machine) suspend() (_ heap.Word, err error) {
	if m.Self == 0 {
		if m.Self, err = m.core.close(); err != nil {
			return 0, err
		}
	}
	m.Env = 0
	for h := m.heap; ; {
		if h.Next > h.End {
			if err := m.collect(0); err != nil {
				return 0, err
			}
		}
		var link heap.Word // of a new application
		if m.Args > 0 {
			if link = h.Cell(m.Self, m.pop()); m.Args > 0 || m.thunk() == 0 {
				m.Self = h.Cell(state.Apply, link)
				continue
			}
		}
		switch thunk := m.thunk(); {
		case thunk != 0:
			if _, *m.calls = m.cell(thunk); link == 0 {
				h.Set(thunk, state.Indirect, m.Self)
			} else { // the thunk's cell serves as the application's
				h.Set(thunk, state.Apply, link)
				m.Self = thunk
			}
			m.popFrame()
		case m.needsRefill():
			m.refill()
		default:
			return m.Self, nil
		}
	}
}
