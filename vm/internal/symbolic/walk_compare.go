package symbolic

import (
	"lkvm/heap"
	"lkvm/vm/internal/state"
)

// compare makes the move for two values, unless they differ, or one has been compared before.
func (m *Machine) compare(a, b Ref) bool {
	if a, b = m.withIdentity(a), m.withIdentity(b); a == b {
		return m.nextPair()
	}
	a, ok := m.know(a)
	if ok {
		b, ok = m.know(b)
	}
	if !ok {
		return false
	}
	u, v := m.Values[a].contents, m.Values[b].contents
	if u.code == state.Apply && v.code == state.Apply {
		functionA, argumentA := m.parts(a)
		functionB, argumentB := m.parts(b)
		m.note(state.NotePair, a, b)
		m.note(state.NoteApplication, 0, 0)
		m.replaceTasks(1, m.newTask(state.Left, argumentB), m.newTask(state.Waiting, argumentA), m.newTask(state.Right, functionA))
		m.head = functionB
		return true
	}
	if m.isFree(&u) && m.isFree(&v) {
		return m.graph.Name(u.Source.Node) == m.graph.Name(v.Source.Node) && m.nextPair()
	}
	if same, ok := m.areSame(a, b); same || !ok {
		return ok && m.nextPair()
	}
	if !m.codes.IsAbstraction(u.Source) || !m.codes.IsAbstraction(v.Source) || !m.isUntouched(a) || !m.isUntouched(b) {
		return false
	}
	variable := m.cell(state.Variable, m.constant(heap.Immediate))
	m.mark(a)
	m.mark(b)
	m.note(state.NoteBodies, a, b)
	m.replaceTasks(1, m.newTask(state.Left, m.body(v, variable)))
	m.head = m.body(u, variable)
	return true
}

func (m *Machine) isFree(c *contents) bool { return c.code == 0 && m.isStuck(c) }

// nextPair follows two equal leaves. If the pair that waits is one cell, it
// is dropped unevaluated, and the two leaves stand in for it.
func (m *Machine) nextPair() bool {
	if !m.hasTasks(3) {
		return false
	}
	a := m.taskAt(1).cell
	same, ok := m.areSame(m.withIdentity(a), m.withIdentity(m.taskAt(2).cell))
	if !ok {
		return false
	}
	if last := len(m.notes) - 1; last >= 0 && m.notes[last].word == state.NoteApplication {
		m.notes = m.notes[:last] // together they leave as many pairs waiting as before
	} else {
		m.note(state.NoteSame, 0, 0)
	}
	if same {
		m.replaceTasks(3, m.taskAt(0))
	} else {
		m.replaceTasks(2)
		m.head = a
	}
	return true
}
