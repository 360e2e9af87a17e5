package symbolic

import (
	"lkvm/asm"
	"lkvm/heap"
	"lkvm/vm/internal/state"
)

// readOutput goes on from a pair, a bit, or the end of a byte.
func (m *Machine) readOutput(t state.Task) bool {
	var args [3]Ref // of a pair, which gives: First head tail Second
	head, n := m.head, 0
	for ; m.Values[head].code == state.Apply && n < len(args); n++ {
		head, args[len(args)-1-n] = m.parts(head)
	}
	if m.Values[head].code == state.First && n == len(args) && t.WantsPair() {
		m.replaceTasks(1, m.newTask(state.Waiting, args[1]))
		m.probe(t.Next(), args[0])
		return true
	}
	word, ok := t.Note(m.Values[head].code)
	if !ok || n > 0 || !m.hasTasks(2) {
		return false
	}
	m.note(word, 0, 0)
	m.probeRest()
	return true
}

// probeRest goes on from a bit, or from the end of a byte.
func (m *Machine) probeRest() {
	t, rest := m.taskAt(0).Task, m.taskAt(1).cell
	m.replaceTasks(2)
	m.probe(t.Next(), rest)
}

// isProbed reports whether the head has just been applied to First and Second, and the rest of its list is known.
func (m *Machine) isProbed() bool {
	return len(m.tasks) >= 2 && len(m.frames) == 0 && len(m.args) == 2 && m.hasRoomToMove() &&
		m.Values[m.args[1]].code == state.First && m.Values[m.args[0]].code == state.Second
}

// passByte notes a byte of the input by its tag, and takes the steps of a walk over it.
func (m *Machine) passByte() {
	_, note := m.parts(m.head)
	m.Beta, m.nodes, m.args = m.Beta+state.ByteSteps, m.nodes+state.ByteSteps/2, m.args[:0]
	m.note(0, note, 0)
	rest := m.taskAt(1).cell
	m.replaceTasks(2)
	m.probe(state.ByteList, rest)
}

// zeroFor reports whether a cell with this code is a bit that has just been probed,
// and whether the other bit has the code beside it, as the bits of the input have.
// One guard can then take both, and the trace does not branch on the data.
func (m *Machine) zeroFor(code heap.Word) (zero heap.Word, ok bool) {
	if !m.isProbed() || !m.taskAt(0).WantsBit() {
		return 0, false
	}
	for _, zero := range [...]heap.Word{code, code - state.CodeSpacing} {
		if m.selects(zero, 1) && m.selects(zero+state.CodeSpacing, 0) {
			return zero, true
		}
	}
	return 0, false
}

// selects reports whether a code is that of \t f. x, where x has this index.
func (m *Machine) selects(code heap.Word, index uint32) bool {
	if code < state.FirstCode || code >= heap.Immediate+heap.Word(m.codes.Len())*state.CodeSpacing {
		return false
	}
	g, s := m.graph, m.codes.Source(code)
	return m.codes.IsAbstraction(s) && g.Op(g.Next(s.Node)) == asm.Grab && g.Code[g.Next(g.Next(s.Node))] == asm.Instr{Op: asm.Access, Arg: index}
}

// takeBit takes the two steps in which a bit chooses, notes it, and goes on to know the rest of its list.
func (m *Machine) takeBit(note Ref) (Ref, bool) {
	m.Beta, m.nodes, m.args = m.Beta+2, m.nodes+2, m.args[:0]
	m.note(0, note, 0)
	m.probeRest()
	return m.know(m.head)
}

// probe applies a part of the output to First and Second.
func (m *Machine) probe(t state.Task, cell Ref) {
	m.replaceTasks(0, m.newTask(t, cell))
	m.head, m.args = cell, append(m.args, m.cell(state.Second, 0), m.cell(state.First, 0))
}
