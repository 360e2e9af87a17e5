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
		if m.Args > 0 || !state.IsStuck(m.Code) && m.Code != state.Tagged {
			if _, err = m.resume(); err != nil {
				break
			}
			m.enter(m.Self)
		}
		if m.Top+moveWords > m.ceiling || len(m.Log) >= state.LogWords || !m.fits(0) {
			if err = m.makeRoom(); err != nil {
				break
			}
		}
		done, err = w.move()
	}
	return cmp.Or(err, m.drain())
}

// makeRoom makes room for a move: on the stack, in the log and in the heap.
func (m *machine) makeRoom() error {
	if m.Top+moveWords > m.ceiling {
		if err := m.core.serve(state.NoStack); err != nil {
			return err
		}
	}
	if err := m.drain(); err != nil {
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

func (m *machine) note(word heap.Word) { m.Log = append(m.Log, word) }

// noteWith takes a note of two words.
func (m *machine) noteWith(word, cell heap.Word) { m.Log = append(m.Log, word, cell) }

// mark overwrites a value that a walk by need goes into, so that it is known if it is
// met again. The walker gives it a number or a class when it has dealt with it.
func (m *machine) mark(value heap.Word) {
	if code, _ := m.cell(value); code == state.Apply && !m.mode.Lasting {
		m.finishCell(value, 0) // the heap has no cycle, so nothing needs its parts again
	} else {
		m.tag(value, heap.Immediate)
	}
	m.noteWith(state.NoteMark, value)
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
