package vm

import (
	"lkvm/heap"
	"lkvm/internal/stack"
	"lkvm/vm/internal/state"
)

// read hands the nodes in the log to the consumer.
func (n *normaliser) read() (err error) {
	for log := n.Log; len(log) > 0 && err == nil; log = log[1:] {
		if n.sizes != nil && log[0] <= state.NoteApplication { // or a leaf
			log = n.count(log)
		}
		switch note := log[0]; {
		case note == state.NoteApplication:
			n.out.application()
			n.waiting++
		case note < heap.Immediate:
			err = n.readLeaf(note)
		case note == state.NoteMark:
			log = log[1:]
			err = n.readMark(log[0])
		default:
			log = log[1:]
			err = n.readAbstraction(note, log[0])
		}
	}
	if err == nil {
		err = n.watch.walked(len(n.Log))
	}
	if err != nil {
		return err
	}
	return n.charge(n.out.bytes() + 8*int64(cap(n.binders)))
}

// count counts the applications and the variables at the start of a log, as far as
// they end no mark and no binder. It returns the rest, which is never empty.
func (n *normaliser) count(log []heap.Word) []heap.Word {
	mem, waiting, least := n.heap.Mem, n.waiting, max(n.unmarked, 1)
	if len(n.binders) > 0 {
		least = max(least, n.binders[len(n.binders)-1].waiting+1)
	}
	i := 0
	for ; i < len(log)-1; i++ {
		if note := log[i]; note == state.NoteApplication {
			waiting++
		} else if note < heap.Immediate && waiting >= least && *mem.At(note, 0) == state.Variable {
			waiting--
		} else {
			break
		}
	}
	n.sizes.count, n.waiting = n.sizes.count+uint64(i), waiting
	return log[i:]
}

func (n *normaliser) readAbstraction(code, variable heap.Word) error {
	if n.depth == maxNumber {
		return heap.ErrFull
	}
	n.out.abstraction(n.graph.Name(n.core.source(code).Node))
	*n.heap.Mem.At(variable, 1) = state.Immediate(n.depth)
	n.depth++
	if last := len(n.binders) - 1; last >= 0 && n.binders[last].waiting == n.waiting {
		n.binders[last].count++
	} else {
		n.binders = append(n.binders, binders{n.waiting, 1})
	}
	return nil
}

func (n *normaliser) readLeaf(cell heap.Word) (err error) {
	switch code, second := n.cell(cell); code {
	case state.Variable:
		err = n.out.variable(state.Number(second))
	case state.Finished, state.Tagged:
		err = n.out.repeat(state.Number(*n.numberOf(cell)))
	default:
		n.out.free(n.graph.Name(n.nodeOf(cell)))
	}
	if err == nil && n.waiting < n.unmarked {
		err = n.finishMarked()
	}
	if n.waiting > 0 {
		if last := len(n.binders) - 1; last >= 0 && n.binders[last].waiting == n.waiting {
			n.depth -= stack.Pop(&n.binders).count
		}
		n.waiting--
		n.out.argument(n.depth)
	}
	return err
}

// readMark records where the normal form of a marked value starts. It ends when
// the walk is back at a leaf with as many arguments waiting.
func (n *normaliser) readMark(value heap.Word) error {
	start := n.out.position()
	n.unmarked = n.waiting + 1
	return n.heap.PushMark(value, state.Immediate(uint32(start>>32)), n.waiting, uint32(start))
}

// finishMarked gives their numbers to the values whose normal forms have just ended.
func (n *normaliser) finishMarked() error {
	for n.unmarked = n.waiting; ; {
		value, high, low, ok := n.heap.PopMark(n.unmarked)
		if !ok {
			return nil
		}
		number, err := n.out.finish(uint64(state.Number(high))<<32 | uint64(low))
		if err != nil {
			return err
		}
		*n.numberOf(value) = state.Immediate(number)
	}
}

// numberOf returns the word in which a marked value has its number.
func (n *normaliser) numberOf(value heap.Word) *heap.Word {
	if n.isTagged(value) {
		value = *n.heap.Mem.At(value, 1)
	}
	return n.heap.Mem.At(value, 1)
}
