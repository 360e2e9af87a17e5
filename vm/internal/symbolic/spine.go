package symbolic

import (
	"lkvm/asm"
	"lkvm/internal/meter"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/state"
)

const (
	maxNodes = 384 // that one block runs
	// MaxBeta is the most beta steps of a block.
	MaxBeta = 3 * maxNodes
)

// What the KAM would do in place of each move of the symbolic machine.
var (
	oneTransition = meter.Cost{Transitions: 1}
	betaStep      = meter.Cost{Beta: 1, Transitions: 1}
	// From D D, and from Y F with each Y, to F (D D).
	recursiveCall = meter.Cost{Beta: 1, Transitions: 5}
	currysY       = meter.Cost{Beta: 2, Transitions: 6}
	compilersY    = meter.Cost{Beta: 3, Transitions: 9}
)

// spine runs s down to its head, and reports false if it has to stop on the way.
func (m *Machine) spine(s state.Source, in scopeID) bool {
	var stopped bool
	m.scopes.Need(s.Node)
	m.head, stopped = m.descend(s, in)
	return !stopped
}

func (m *Machine) descend(s state.Source, in scopeID) (head Ref, stopped bool) {
	g, n := m.graph, s.Node
	switch s.Role {
	case state.Open:
		m.nodes++
		in, n = m.bind(n, m.pop(), in), g.Next(n)
	case state.Unfold:
		if m.fuel() == 0 || m.isFull() {
			return m.close(s, in), true
		}
		m.spend(n, recursiveCall)
		m.args = append(m.args, m.close(s, in))
		n = g.Arg(n)
	case state.Plain, state.Thunk:
	}
	for first := n == s.Node; ; first = false {
		here := state.Source{Node: n, Role: state.Plain}
		switch op := g.Op(n); {
		case op == asm.Access:
			m.spend(n, oneTransition)
			return m.operand(n, in), false
		case op == asm.Free, g.IsRoot(n) && !first:
			return m.operand(n, in), false
		case m.nodes >= maxNodes, op == asm.Push && m.isFull(), op == asm.Grab && m.fuel() == 0 && g.IsCounted(n):
			return m.close(here, in), true
		case op == asm.Grab && !m.hasArgument():
			return m.close(here, in), false
		case op == asm.Grab:
			m.spend(n, betaStep)
			in, n = m.bind(n, m.pop(), in), g.Next(n)
		case g.IsRecursive(n) && m.fuel() >= compilersY.Beta:
			if g.IsCurrys(n) {
				m.spend(n, currysY)
			} else {
				m.spend(n, compilersY)
			}
			m.args = append(m.args, m.close(state.Source{Node: n, Role: state.Unfold}, in))
			n = g.Arg(n)
		default:
			m.spend(n, oneTransition)
			m.args = append(m.args, m.operand(g.Arg(n), in))
			n = g.Next(n)
		}
	}
}

func (m *Machine) spend(n graph.Node, cost meter.Cost) {
	if m.nodes++; !m.graph.IsCounted(n) {
		return
	}
	m.Beta += uint32(cost.Beta)
	if m.task.Events {
		m.Events = append(m.Events, state.Event{Node: n, Cost: cost})
	}
}

func (m *Machine) fuel() uint64 { return m.task.Limit - uint64(m.Beta) }

// isFull reports whether the block has no slot for one more argument.
func (m *Machine) isFull() bool { return m.room() < 1 }

func (m *Machine) room() int { return block.MaxPushes - len(m.args) - state.FrameWords*len(m.tasks) }

func (m *Machine) hasArgument() bool {
	if len(m.frames) > 0 {
		return len(m.args) > m.frames[len(m.frames)-1].height
	}
	return len(m.args) > 0 || m.available > 0
}

func (m *Machine) pop() Ref {
	if n := len(m.args); n > 0 {
		top := m.args[n-1]
		m.args = m.args[:n-1]
		return top
	}
	m.available--
	return m.take()
}

// take returns the next word of the real stack.
func (m *Machine) take() Ref {
	m.Taken++
	return m.add(Value{Kind: Incoming, Index: uint32(m.Taken - 1)})
}

func (m *Machine) bind(abstraction graph.Node, v Ref, in scopeID) scopeID {
	level, used := m.scopes.Binds(abstraction)
	if !used {
		return in
	}
	m.bindings = append(m.bindings, binding{level: level, value: v, outer: in})
	return scopeID(len(m.bindings) - 1)
}

// operand returns the closure for n. A variable gives the closure that it is
// bound to, so there are no renaming chains.
func (m *Machine) operand(n graph.Node, in scopeID) Ref {
	if m.graph.Op(n) != asm.Access {
		return m.close(m.scopes.SourceOf(n), in)
	}
	if s := m.scopes.Constant(n); !s.IsZero() {
		return m.close(s, 0)
	}
	v, _ := m.lookup(m.scopes.Level(n), in)
	return v
}
