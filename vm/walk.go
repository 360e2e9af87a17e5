package vm

import (
	"cmp"

	"lkvm/heap"
	"lkvm/vm/internal/state"
)

// A walker is one of the three walks: over a normal form, over two terms that are
// compared, or along a stream. What it has still to do lies on the stack, as
// frames of a [state.Task], and what it has done is noted in the log. So between
// two moves of the walker, a trace may have made any number of them.
type walker interface {
	// move goes on from the value in Self, for the task on top of the stack. Unless
	// the walk is done, it leaves the registers at the next closure to evaluate.
	move() (done bool, err error)
	// read takes the notes in the log. If it collects, they are roots.
	read() error
}

// moveWords is the most words by which a move raises the stack.
const moveWords = 3 * state.FrameWords

// walk runs a walk from the closure in the registers, and its first task.
func (m *machine) walk(w walker) (err error) {
	m.walker = w
	for done := false; !done && err == nil; {
		if err = m.prepareMove(); err == nil {
			done, err = w.move()
		}
	}
	return cmp.Or(err, m.drain())
}

// prepareMove evaluates the closure in the registers, and makes room for a move.
func (m *machine) prepareMove() (err error) {
	if m.Args > 0 || !state.IsStuck(m.Code) && m.Code != state.Tagged {
		if _, err = m.resume(); err != nil {
			return err
		}
	}
	m.enter(m.Self)
	if m.Top+moveWords > m.ceiling {
		err = m.core.serve(state.NoStack)
	}
	if err == nil && len(m.Log) >= state.LogWords {
		err = m.drain()
	}
	if err != nil {
		return err
	}
	return m.reserve(0)
}

// drain has the walker read the log, and empties that.
func (m *machine) drain() error {
	if len(m.Log) == 0 || m.isDraining {
		return nil
	}
	if m.keepsValues { // first, since the walker may stop part of the way
		for i, note := range m.Log {
			if note == state.NoteMark {
				m.marked(m.Log[i+1])
			}
		}
	}
	m.isDraining = true
	err := m.walker.read()
	m.Log, m.isDraining = m.Log[:0], false
	return err
}

func (m *machine) note(words ...heap.Word) {
	//lint:ignore S1011 for so few words, this is quicker than one append
	for _, w := range words {
		m.Log = append(m.Log, w)
	}
}

// mark overwrites a value that a walk goes into, so that it is known if it is
// met again. The walker gives it a number or a class when it has dealt with it.
func (m *machine) mark(value heap.Word) {
	if !m.mode.Identity {
		return
	}
	if code, _ := m.cell(value); code == state.Apply && !m.mode.Lasting {
		m.finishCell(value, 0) // the heap has no cycle, so nothing needs its parts again
	} else {
		m.tag(value, heap.Immediate)
	}
	m.note(state.NoteMark, value)
}

// marked is told of each cell that a walk has overwritten.
func (m *machine) marked(cell heap.Word) {
	if m.keepsValues {
		m.heap.Watch(cell)
	}
}

// tag moves a value to a new cell, and leaves a link to that and a tag in its place.
// The caller has reserved space.
func (m *machine) tag(value, tag heap.Word) {
	h := m.heap
	code, _ := m.cell(value)
	h.Set(value, state.MarkedCode(m.formOf(code) == stuck), h.Cell(h.Cell(m.cell(value)), tag))
}

func (m *machine) isTagged(value heap.Word) bool { return state.IsTagged(m.cell(value)) }

// untag returns the value that a Tagged one was, and its tag.
func (m *machine) untag(tagged heap.Word) (value, tag heap.Word) {
	return m.cell(*m.heap.Mem.At(tagged, 1))
}

// unwrap returns a value without its tag, if it has one.
func (m *machine) unwrap(value heap.Word) heap.Word {
	if m.isTagged(value) {
		value, _ = m.untag(value)
	}
	return value
}
