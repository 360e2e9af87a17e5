package symbolic

import (
	"slices"

	"lkvm/asm"
	"lkvm/vm/internal/state"
)

const (
	// After so many nodes, a block enters no further closure.
	maxInlined = 96
	maxTraced  = 256 // if it has a guard
	// A trace that has opened loopGuards cells ends at a recursive call. Traces then start
	// at the same few places, and not at every point of an unrolled loop.
	loopGuards = 5
	// A loop through the heap is unrolled until it has opened so many cells.
	unrolled = 8
)

// A frame is a thunk that is being evaluated.
type frame struct {
	thunk  Ref
	height int // of the symbolic stack
	turn   int // of run, in which it was entered
}

// run runs the task from its start, through at most so many closures.
func (m *Machine) run(turns int) {
	for turn, goesOn := 0, m.start(); goesOn && turn < turns && m.wantsMore(); turn++ {
		if m.head, goesOn = m.know(m.head); goesOn {
			goesOn = !m.closesLoop() && m.enter(turn)
		}
	}
}

// closesLoop reports whether a trace has come back, through the heap, to the code and the
// stack with which it began. It then ends in a jump to itself, and needs no dispatch.
func (m *Machine) closesLoop() bool {
	v := &m.Values[m.head]
	return len(m.Opened) > unrolled && v.Source == m.source && v.found != 0 && !m.task.Owns && m.nodes > 0 && m.task.Arity > 0 &&
		len(m.args) == m.Taken && len(m.frames)+len(m.tasks)+m.updates+len(m.written) == 0
}

// enter goes into the known cell at the head, and reports whether the block can go on.
func (m *Machine) enter(turn int) bool {
	switch c := m.Values[m.head].contents; {
	case m.isValue(&c) && !m.hasArgument():
		if len(m.frames)+len(m.tasks) == 0 && !m.guardFrame() {
			return false
		}
		if len(m.frames) == 0 {
			return m.move()
		}
		m.update()
	case c.code == state.Tagged && m.isProbed() && m.taskAt(0).Task == state.Byte:
		m.passByte()
	case c.code == state.Tagged:
		m.head, _ = m.parts(m.head)
	case m.isStuck(&c):
		if m.mode.Profile { // it charges the applications to the run time
			return false
		}
		// To apply what a stream has probed with is no progress. A block that can do no more
		// leaves it to the driver, and so is sampled, and becomes a trace.
		if m.task.Code != state.First && m.task.Code != state.Second {
			m.nodes++
		}
		m.head = m.cell(state.Apply, m.pair(m.head, m.pop()))
	case c.Source.Role == state.Thunk && !m.isUntouched(m.head):
		return false
	default:
		if c.Source.Role == state.Thunk {
			m.frames = append(m.frames, frame{thunk: m.head, height: len(m.args), turn: turn})
		}
		return m.spine(c.Source, c.scope)
	}
	return true
}

func (m *Machine) wantsMore() bool {
	c := &m.Values[m.follow(m.head)].contents
	switch {
	case len(m.frames) > 0 && m.isValue(c) && !m.hasArgument():
		return true // the update is all that its thunk still needs
	case len(m.Guards) == 0:
		return m.nodes < maxInlined
	case len(m.Opened)+m.updates > loopGuards && c.Source.Role == state.Unfold:
		return false
	case len(m.tasks) > 0 && m.taskAt(0).Task == state.ByteList && len(m.args) > 0 && len(m.Opened) >= maxGuards-1:
		return false // it would end between a list and its first byte
	}
	return m.nodes < maxTraced
}

// isStuck reports whether a cell is a variable that no redex binds, perhaps applied.
func (m *Machine) isStuck(c *contents) bool {
	return state.IsStuck(c.code) || !c.Source.IsZero() && m.graph.Op(c.Source.Node) == asm.Free
}

// isValue reports whether a cell is in weak head normal form.
func (m *Machine) isValue(c *contents) bool {
	return m.isStuck(c) || c.code == state.Tagged || m.codes.IsAbstraction(c.Source)
}

// update gives the newest frame's thunk the value at the head.
func (m *Machine) update() {
	thunk := m.frames[len(m.frames)-1].thunk
	m.frames = m.frames[:len(m.frames)-1]
	switch value := &m.Values[m.head]; {
	case m.Values[thunk].isNew(): // it is never built
		m.Values[thunk].forward = m.head
	case value.isNew() && !(value.Kind == closure && m.codes.CanBeStatic(value.Source)): // the thunk's cell serves as the value's
		m.overwrite(thunk, m.head)
		value.forward, m.head = thunk, thunk
	case m.mode.UpdatesByReference() || m.isStuck(&value.contents):
		m.overwrite(thunk, m.cell(state.Indirect, m.head))
	default:
		m.overwrite(thunk, m.head)
	}
}

// overwrite gives a cell of the heap the contents of a value.
func (m *Machine) overwrite(cell, value Ref) {
	m.Values[cell].contents = m.Values[value].contents
	if !slices.Contains(m.written, cell) {
		m.written = append(m.written, cell)
	}
}
