package symbolic

import (
	"lkvm/asm"
	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/state"
)

// The moves of the three walks, as far as traces make them. The driver's own, in
// package vm, define them. A move adds all its guards before it changes anything,
// so if it reports false, the block can end there and leave the move to the driver.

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

func (m *Machine) hasRoomToMove() bool {
	return m.room() >= moveWords && 3*(len(m.notes)+moveNotes) <= block.MaxNotes
}

// probe applies a part of the output to First and Second.
func (m *Machine) probe(t state.Task, cell Ref) {
	m.replaceTasks(0, m.newTask(t, cell))
	m.head, m.args = cell, append(m.args, m.cell(state.Second, 0), m.cell(state.First, 0))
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
