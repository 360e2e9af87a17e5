package symbolic

import (
	"slices"

	"lkvm/heap"
	"lkvm/vm/internal/state"
)

// Escape completes the outcome of a Run. It counts the uses of all that outlives
// the block, and so finds what has to be built. A thunk that nothing else can
// reach needs neither a cell nor a frame.
func (m *Machine) Escape() {
	for {
		if m.Leaves = m.nodes == 0; m.Leaves {
			return
		}
		m.countUses()
		i := slices.IndexFunc(m.frames, m.isNeeded)
		if i < 0 {
			return
		}
		m.run(m.frames[i].turn) // a thunk that the block cannot finish is left to a block of its own
	}
}

// isNeeded reports whether anything can see the thunk of a frame.
func (m *Machine) isNeeded(f frame) bool { return m.exists(f.thunk) }

// exists reports whether a value has a cell after the block, given the uses so far.
func (m *Machine) exists(r Ref) bool { return m.Values[r].Kind != closure && m.Values[r].Kind != given }

func (m *Machine) countUses() {
	for _, t := range m.tasks {
		m.Stack = append(m.Stack, m.use(t.cell), m.use(t.word))
	}
	for _, r := range m.args {
		m.Stack = append(m.Stack, m.use(r))
	}
	for _, cell := range m.written {
		code, second := m.words(cell)
		m.Updates = append(m.Updates, Update{Cell: m.use(cell), Code: code, Second: second})
	}
	if m.ArgsAdded = len(m.args) - m.Taken; m.knowsArity() { // it may have taken frames
		m.ArgsAdded = m.available + len(m.args) - m.task.Arity
	}
	m.transfer()
	m.keepNotes()
}

// transfer chooses how the block goes on to its head. Known code that needs no cell gets none.
func (m *Machine) transfer() {
	head := m.follow(m.head)
	v := m.Values[head]
	s := v.Source
	var needsCell bool
	switch {
	case s.IsZero() || m.isStuck(&v.contents):
		needsCell = true
	case s.Role == state.Thunk:
		needsCell = m.exists(head)
		s.Role = state.Plain
	case m.codes.IsAbstraction(s):
		mayBeResult := !m.hasArgument() && (m.knowsArity() || len(m.frames) > 0)
		needsCell = mayBeResult && m.mode.UpdatesByReference()
	}
	if needsCell || !canPassEnvironment(&v) {
		m.Next.Operand = m.use(head)
		return
	}
	m.Next = Transfer{m.codes.Of(s), m.use(m.environment(s.Node, v.scope, true))}
}

// keepNotes drops the notes about values that no later block can meet.
func (m *Machine) keepNotes() {
	for _, n := range m.notes {
		if !n.isOfSharing() {
			m.use(n.cells[0])
		}
	}
	for _, n := range m.notes {
		if n.isOfSharing() && !(m.exists(m.resolve(n.cells[0])) && m.exists(m.resolve(n.cells[1]))) {
			continue
		}
		if n.word != 0 {
			m.Notes = append(m.Notes, m.constant(n.word))
		}
		for _, cell := range n.cells {
			if cell != 0 {
				m.Notes = append(m.Notes, m.use(cell))
			}
		}
	}
}

// use counts a use of r, and at the first finds what r is built from. It
// recurses no deeper than the number of values in one block.
func (m *Machine) use(r Ref) Ref {
	r = m.resolve(r)
	if m.Values[r].Uses++; m.Values[r].Uses > 1 {
		return r
	}
	switch v := m.Values[r]; v.Kind {
	case closure, given:
		kind, index, second := Constant, heap.Word(0), Ref(0)
		if v.Kind == closure {
			index = m.codes.Static(v.Source)
		}
		if index == 0 {
			kind = Cell
			index, second = m.words(r)
		}
		built := &m.Values[r]
		built.Kind, built.Index, built.Rest = kind, uint32(index), second
	case Link, Extension, Copy:
		first, rest := m.use(v.First), m.use(v.Rest)
		m.Values[r].First, m.Values[r].Rest = first, rest
	case Constant, Incoming, Opened, Head, Tail, Indexed, Cell:
	}
	return r
}

// words returns the two words of a known cell, and counts a use of the second.
func (m *Machine) words(r Ref) (code heap.Word, second Ref) {
	c := m.Values[r].contents
	if c.code != 0 {
		return c.code, m.use(c.second)
	}
	return m.codes.Of(c.Source), m.use(m.environment(c.Source.Node, c.scope, false))
}
