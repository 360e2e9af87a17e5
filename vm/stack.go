package vm

import (
	"lkvm/heap"
	"lkvm/internal/raw"
	"lkvm/vm/internal/state"
)

// The stack holds arguments and frames. Only its top is in m.stack,
// which stays in cache and is all that a minor collection scans of it. The rest
// lies in pieces on the heap's pile, and the floor's frame stands in for it:
// the lowest arguments in m.stack are counted only down to the floor.
//
// The checked build keeps it tiny, so that tests spill.
const stackWords = 1 << 16 >> (10 * raw.CheckedBit)

// push adds an argument, between runs of the core.
func (m *machine) push(cell heap.Word) {
	m.stack[m.Top] = cell
	m.Top++
	m.Args++
}

func (m *machine) pop() heap.Word {
	m.Top--
	m.Args--
	return m.stack[m.Top]
}

// thunk returns the thunk of the frame on top of the stack, or 0 if that is no update frame.
func (m *machine) thunk() heap.Word {
	if second := m.stack[m.Top-1]; state.IsThunk(second) {
		return second
	}
	return 0
}

func (m *machine) popFrame() {
	m.Top -= state.FrameWords
	m.Args = int(state.Number(m.stack[m.Top]))
}

// pushTask adds a frame of a walk, where the stack has no argument on top.
func (m *machine) pushTask(t state.Task, cell heap.Word) {
	m.stack[m.Top], m.stack[m.Top+1] = cell, heap.Word(t)
	m.Top += state.FrameWords
}

func (m *machine) hasTask() bool { return m.Top > state.FrameWords || m.spilled > 0 }

func (m *machine) popTask() (state.Task, heap.Word) {
	if m.needsRefill() {
		m.refill()
	}
	m.Top -= state.FrameWords
	return state.Task(m.stack[m.Top+1]), m.stack[m.Top]
}

// swapTask replaces the top task, and returns the cell that it had.
func (m *machine) swapTask(t state.Task, cell heap.Word) heap.Word {
	if m.needsRefill() {
		m.refill()
	}
	frame := m.stack[m.Top-state.FrameWords : m.Top]
	frame[0], frame[1], cell = cell, heap.Word(t), frame[0]
	return cell
}

// needsRefill reports whether the stack is down to a floor that stands in for more.
func (m *machine) needsRefill() bool { return m.Top == state.FrameWords && m.spilled > 0 }

// spill moves all but the top quarter of the stack to the pile.
func (m *machine) spill() error {
	// Find the run of arguments, from start to end, in which to cut.
	middle, end, start := m.ceiling/4*3, m.Top, m.Top-m.Args
	for start > middle {
		end = start - state.FrameWords
		if start = end; state.IsThunk(m.stack[end+1]) {
			start -= int(state.Number(m.stack[end]))
		}
	}
	cut := min(middle, end)
	if end == m.Top {
		m.Args = end - cut
	} else if state.IsThunk(m.stack[end+1]) {
		m.stack[end] = state.Immediate(end - cut)
	}
	piece := m.stack[state.FrameWords:cut]
	if err := m.heap.Push(piece...); err != nil {
		return err
	}
	m.spilled++
	m.Top = state.FrameWords + copy(m.stack[state.FrameWords:], m.stack[cut:m.Top])
	return m.heap.Push(state.Immediate(len(piece)), state.Immediate(cut-start))
}

// refill brings back the newest piece.
func (m *machine) refill() {
	m.spilled--
	m.Args = int(state.Number(m.heap.Pop()))
	m.Top += int(state.Number(m.heap.Pop()))
	m.heap.PopInto(m.stack[state.FrameWords:m.Top])
}
