package vm

import (
	"fmt"
	"slices"

	"lkvm/heap"
	"lkvm/vm/internal/state"
)

// probe applies a part of the output to two variables, First and Second, to see which it chooses.
func (s *stream) probe(t state.Task, cell heap.Word) {
	s.pushTask(t, cell)
	s.push(s.held[heldSecond])
	s.push(s.held[heldFirst])
	s.enter(cell)
}

// spine returns the head of a value, its number of arguments, and the first two.
func (s *stream) spine(value heap.Word) (head heap.Word, n int, first, second heap.Word) {
	for head = value; *s.heap.Mem.At(head, 0) == state.Apply; n++ {
		second = first
		head, first = s.cell(*s.heap.Mem.At(head, 1))
	}
	return head, n, first, second
}

// pairArguments is what a pair gives First: its head, its tail, and Second.
const pairArguments = 3

func (s *stream) move() (done bool, _ error) {
	task, probed := s.popTask()
	head, n, item, rest := s.spine(s.Self)
	choice, _ := s.cell(head)
	if choice == state.First && n == pairArguments && task.WantsPair() {
		if item = s.follow(item); task == state.ByteList && s.isTagged(item) && s.Fuel >= state.ByteSteps {
			_, note := s.untag(item)
			s.note(note)
			s.Fuel -= state.ByteSteps
			s.probe(task, rest)
			return false, nil
		}
		s.pushTask(state.Waiting, rest)
		s.probe(task.Next(), item)
		return false, nil
	}
	if note, ok := task.Note(choice); ok && n == 0 {
		s.note(note)
		_, rest = s.popTask()
		s.probe(task.Next(), rest)
		return false, nil
	}
	s.held[heldProbed] = probed
	switch {
	case task == state.BitList || task == state.ByteList:
		return true, s.end(head, n, item)
	case task.WantsBit():
		return true, s.refuse("a bit", head)
	case choice == state.Second && n == 0:
		return true, s.refuse(fmt.Sprintf("bit %d of a byte's eight", (task-state.Byte)/2+1), head)
	case choice == state.First && n == pairArguments:
		return true, s.refuse("the end of a byte after eight bits", head)
	}
	return true, s.refuse("a list of eight bits", head)
}

// end checks the end of the output, which has given a head so many arguments.
//
// Tromp's uni.c applies the output to a function and an end marker, and stops
// whenever the marker comes to the head. So the output ends if it chooses
// Second with any arguments, or gives that to First as if it were an item.
func (s *stream) end(head heap.Word, n int, item heap.Word) error {
	if choice, _ := s.cell(head); choice == state.First && n > 0 {
		value, err := s.eval(item)
		if err != nil {
			return err
		}
		head, _, _, _ = s.spine(value)
	}
	if choice, _ := s.cell(head); choice == state.Second {
		return nil
	}
	return s.refuse("a list", head)
}

// refuse reports that the last cell probed is not what was wanted, but came to this head.
func (s *stream) refuse(want string, head heap.Word) error {
	e := &OutputError{Want: want}
	if code, _ := s.cell(head); code >= state.FirstCode && s.formOf(code) == stuck {
		e.Free = s.graph.Name(s.nodeOf(head))
	}
	e.Got, _ = s.readBack(s.follow(s.held[heldProbed])) // zero, if a limit stops the reading
	return e
}

// read writes out the bits or the bytes that the log has.
func (s *stream) read() error {
	s.text = slices.Grow(s.text[:0], len(s.Log))
	out, n := s.text[:len(s.Log)], 0
	if s.encoding == Bits {
		for i, note := range s.Log {
			out[i] = '0' + bitOf(note)
		}
	} else {
		bits := s.bits
		for _, note := range s.Log {
			switch {
			case note >= state.NoteInput:
				out[n], n = byte(note-state.NoteInput), n+1
			case note == state.NoteByte:
				out[n], n = bits, n+1
			default:
				bits = bits<<1 | bitOf(note)
			}
		}
		s.bits, out = bits, out[:n]
	}
	_, err := s.out.Write(out)
	return err
}

func bitOf(note heap.Word) byte { return byte((note - state.NoteZero) / state.CodeSpacing) }
