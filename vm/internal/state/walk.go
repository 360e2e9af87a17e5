package state

import (
	"lkvm/heap"
	"lkvm/internal/raw"
)

// A Task is a part of a walk: over a normal form, over two terms that are
// compared, or along the output of a stream.
//
// All that a walk has still to do lies on the stack, in frames (cell, task) with
// no argument between them. The machine evaluates above them, and when it has a
// value, the top frame says what the next move is. The driver can make every
// move. A trace makes the common ones, and so need not return to the driver.
type Task heap.Word

// The tasks, with the cells of their frames. They start above the counts of
// arguments that a trace can assume, so that the two are never confused.
const (
	Normalise Task = Task(heap.Immediate) + CodeSpacing + iota // nothing: the value's normal form comes next
	Left                                                       // b: the value is to be compared with b
	LeftBody                                                   // b: it is to be compared with the body of b, whose variable waits below
	Right                                                      // a: the value a is to be compared with the value
	Waiting                                                    // a cell that is evaluated when the tasks above it are done

	// In the frames of a stream, the cell is a part of the output, and the value is
	// that of the cell applied to First and Second. The rest of each list around it waits below.
	BitList
	Bit
	ByteList
	Byte                 // the bits of a byte. Eight times, a task for one bit follows, and one for the rest of them.
	ByteEnd = Byte + 2*8 // the rest after eight bits
)

// IsTask reports whether the second word of a frame is a task.
func IsTask(second heap.Word) bool { return second >= heap.Word(Normalise) }

// WantsBit reports whether a task of a stream looks at a bit. The others look at a list.
func (t Task) WantsBit() bool { return t == Bit || t > Byte && (t-Byte)%2 == 1 }

// WantsPair reports whether a task of a stream looks at a list that may go on.
func (t Task) WantsPair() bool { return !t.WantsBit() && t != ByteEnd }

// Note returns what a task of a stream notes for a value with this code, if that is a bit or the end of a byte.
func (t Task) Note(code heap.Word) (note heap.Word, ok bool) {
	switch {
	case code == First:
		return NoteZero, t.WantsBit()
	case t == ByteEnd:
		return NoteByte, code == Second
	}
	return NoteOne, code == Second && t.WantsBit()
}

// Next returns the task of a stream that follows t: for a list's first item, or
// for the list that goes on after a bit or a byte.
func (t Task) Next() Task {
	switch t {
	case Bit:
		return BitList
	case ByteEnd:
		return ByteList
	default:
		return t + 1
	}
}

// A walk notes its moves in the log, and the driver reads that in batches. These
// are the notes, with the words that follow each. Under Normalise there are two
// more: a cell is a leaf, which is a variable or a value that has been marked
// before, and the code of an abstraction is followed by the cell of its variable.
const (
	NoteApplication = heap.Immediate + iota  // its function comes next, and its argument waits
	NoteMark                                 // a value that the walk goes into, and has overwritten
	NotePair                                 // two applications that a comparison goes into
	NoteBodies                               // two values whose bodies it goes into
	NoteSame                                 // a comparison has come to two equal leaves
	NoteByte                                 // the last eight bits of output were a byte
	NoteZero                                 // a bit of output
	NoteOne         = NoteZero + CodeSpacing // as far from that as one code is from the next
	// NoteInput, plus a number below 256, is a byte that the program passes on from
	// its input. The tuned machine's input has each byte Tagged with that note.
	NoteInput = NoteOne + 1
)

// ByteSteps is what the walk over a byte of the input would take: one step for each
// pair, and two for each bit and for the end.
const ByteSteps = 8*(1+2) + 2

// LogWords is the length from which a log is full.
const LogWords = 1 << 12 >> (9 * raw.CheckedBit)

// MarkedCode returns the code that a walk gives a value which it marks and keeps, in
// a link (value, tag). A stuck value stays stuck, so that it is still known as the
// head of an application.
func MarkedCode(isStuck bool) heap.Word {
	if isStuck {
		return Finished
	}
	return Tagged
}

// IsTagged reports whether the cell with these two words has a link (value, tag).
func IsTagged(code, second heap.Word) bool {
	return code == Tagged || code == Finished && second < heap.Immediate
}
