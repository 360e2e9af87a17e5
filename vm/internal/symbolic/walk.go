package symbolic

import (
	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/state"
)

// The files named walk hold the moves of the three walks, as far as traces make them.
// The driver's own moves, in package vm, define them. A move adds all its guards before it
// changes anything, so if it reports false, the block can end there and leave
// the move to the driver.

// A task is a frame of a walk.
type task struct {
	state.Task
	cell, word Ref
}

// A note is for the log: a word unless that is 0, and the cells that are not 0.
type note struct {
	word  heap.Word
	cells [2]Ref
}

// isOfSharing reports whether the note matters only if its cells can be met again.
func (n note) isOfSharing() bool {
	return n.word == state.NoteMark || n.word == state.NotePair || n.word == state.NoteBodies
}

// One move raises the stack by at most moveWords, and takes at most moveNotes notes.
const (
	moveWords = 2*state.FrameWords + 2
	moveNotes = 3
)

// move makes the next move of a walk, whose value is at the head.
func (m *Machine) move() bool {
	if !m.hasRoomToMove() {
		return false
	}
	var moved bool
	switch t := m.taskAt(0); t.Task {
	case state.Normalise:
		moved = m.normalise()
	case state.Left:
		m.replaceTasks(1, m.newTask(state.Right, m.head))
		m.head, moved = t.cell, true
	case state.Right:
		moved = m.compare(t.cell, m.head)
	case state.LeftBody, state.Waiting:
	default:
		moved = m.readOutput(t.Task)
	}
	if moved {
		m.nodes++
	}
	return moved
}

func (m *Machine) hasRoomToMove() bool {
	return m.room() >= moveWords && 3*(len(m.notes)+moveNotes) <= block.MaxNotes
}

func (m *Machine) normalise() bool {
	value, ok := m.know(m.withIdentity(m.head))
	switch c := m.Values[value].contents; {
	case !ok:
		return false
	case c.code == state.Apply || m.codes.IsAbstraction(c.Source):
		if m.mode.Identity && !m.isUntouched(value) {
			return false
		}
		if c.code == state.Apply {
			function, argument := m.parts(value)
			m.mark(value)
			m.note(state.NoteApplication, 0, 0)
			m.replaceTasks(1, m.newTask(state.Waiting, argument), m.newTask(state.Normalise, 0))
			m.head = function
		} else {
			variable := m.cell(state.Variable, m.constant(heap.Immediate))
			m.mark(value)
			m.note(m.codes.Of(c.Source), variable, 0)
			m.head = m.body(c, variable)
		}
	case !m.hasTasks(2):
		return false
	default:
		m.note(0, value, 0)
		m.head = m.taskAt(1).cell
		m.replaceTasks(2, m.newTask(state.Normalise, 0))
	}
	return true
}

// body returns a closure of the body of an abstraction.
func (m *Machine) body(abstraction contents, variable Ref) Ref {
	n := abstraction.Source.Node
	m.scopes.Need(n)
	return m.operand(m.graph.Next(n), m.bind(n, variable, abstraction.scope))
}

// mark overwrites a value that a walk goes into, so that it is known if it is met again.
func (m *Machine) mark(value Ref) {
	if !m.mode.Identity {
		return
	}
	c, unknown := m.Values[value].contents, m.constant(heap.Immediate)
	var marked Ref
	if c.code == state.Apply && !m.mode.Lasting {
		marked = m.cell(state.Finished, unknown)
	} else {
		if c.code == 0 {
			c.code, c.second = m.codes.Of(c.Source), m.environment(c.Source.Node, c.scope, false)
		}
		marked = m.cell(state.MarkedCode(m.isStuck(&c)), m.pair(m.add(Value{Kind: given, contents: c}), unknown))
	}
	if m.Values[value].isNew() {
		m.Values[value].forward = marked
	} else {
		m.overwrite(value, marked)
	}
	m.note(state.NoteMark, value, 0)
}

// hasTasks makes sure that so many tasks are on the symbolic stack.
func (m *Machine) hasTasks(n int) bool {
	for len(m.tasks) < n {
		if !m.guardFrame() {
			return false
		}
	}
	return true
}

// taskAt returns the task with so many above it.
func (m *Machine) taskAt(depth int) task { return m.tasks[len(m.tasks)-1-depth] }

func (m *Machine) newTask(t state.Task, cell Ref) task {
	return task{t, cell, m.constant(heap.Word(t))}
}

// replaceTasks puts some tasks in place of the top n.
func (m *Machine) replaceTasks(n int, tasks ...task) {
	m.tasks = append(m.tasks[:len(m.tasks)-n], tasks...)
}

func (m *Machine) note(word heap.Word, first, second Ref) {
	m.notes = append(m.notes, note{word, [...]Ref{first, second}})
}
