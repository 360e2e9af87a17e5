package vm

import (
	"lkvm/heap"
	"lkvm/internal/stack"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/state"
)

// A consumer takes a normal form as it is produced, in prefix order.
type consumer interface {
	// The next node is one of these. A variable is given by its de Bruijn level.
	application()
	abstraction(name string)
	variable(level uint32) error
	free(name string)
	// repeat says that the next subterm is one for which finish gave this number.
	repeat(number uint32) error
	// argument says that a function has ended, and its argument comes next, under so many binders.
	argument(depth uint32)

	// position says where the next subterm starts. It is below 2⁶².
	position() uint64
	// finish returns a number below 2³⁰ for the subterm from a position on, which has just ended.
	finish(start uint64) (number uint32, err error)

	bytes() int64 // of memory in use
	end(r *Result) error
}

// maxNumber bounds the numbers that cells hold: levels, and those of finished subterms.
const maxNumber = 1<<30 - 1

// A normaliser walks a normal form, and hands it to a consumer.
//
// By need, the walk marks each value that it goes into, and never walks that
// again. If anything else still has the value when its normal form ends, it gets
// the consumer's number for that. So the walk needs no memory for what is not shared.
type normaliser struct {
	*machine
	out      consumer
	depth    uint32
	waiting  []uint32 // the depth of each argument that is still to come
	unmarked uint32   // no mark has so many arguments waiting, or more
	watch    watch
}

// normalise finds the normal form of a closed node: it evaluates to weak head normal
// form, then goes under the binder or through the arguments from the left. By
// name that is leftmost-outermost reduction.
func (m *machine) normalise(entry graph.Node) error {
	n := &m.normaliser
	*n = normaliser{machine: m, out: m.newConsumer(), waiting: n.waiting[:0], watch: watch{machine: m, entry: entry}}
	m.pushTask(state.Normalise, 0)
	m.enter(m.closure(entry))
	err := m.walk(n)
	if err == nil {
		err = n.out.end(&m.result)
	}
	if n.watch.hasExploded(err) {
		n.out, m.termConsumer = nil, termConsumer{} // so that what it has built is freed
		return n.watch.handOver()
	}
	return err
}

func (m *machine) newConsumer() consumer {
	//exhaustive:enforce
	switch m.options.Readout {
	case AsSize:
		return &sizeConsumer{ctx: m.ctx}
	case AsNumeral:
		return &numeralConsumer{sizeConsumer: sizeConsumer{ctx: m.ctx}}
	case AsBits:
		return &bitsConsumer{sizeConsumer: sizeConsumer{ctx: m.ctx}}
	case AsBLC:
		return &blcConsumer{limit: int(min(m.memoryLimit()/4, maxNumber)), repeats: m.mode.Identity}
	case AsTerm:
	}
	c := &m.termConsumer
	c.machine, c.terms = m, m.builder()
	return c
}

func (n *normaliser) move() (done bool, _ error) {
	switch value, code := n.Self, n.Code; {
	case code == state.Apply:
		function, argument := n.cell(n.Env)
		n.mark(value)
		n.note(state.NoteApplication)
		n.popTask()
		n.pushTask(state.Waiting, argument)
		n.pushTask(state.Normalise, 0)
		n.enter(n.follow(function))
	case code != state.Tagged && n.formOf(code) == abstraction:
		variable := n.heap.Cell(state.Variable, heap.Immediate)
		n.mark(value)
		n.note(code, variable)
		return false, n.open(n.unwrap(value), variable)
	default:
		n.note(value)
		if n.popTask(); !n.hasTask() {
			return true, nil
		}
		_, argument := n.popTask()
		n.pushTask(state.Normalise, 0)
		n.enter(n.follow(argument))
	}
	return false, nil
}

func (n *normaliser) read() (err error) {
	for log := n.Log; len(log) > 0 && err == nil; log = log[1:] {
		switch note := log[0]; {
		case note == state.NoteApplication:
			n.out.application()
			n.waiting = append(n.waiting, n.depth)
		case note < heap.Immediate:
			err = n.readLeaf(note)
		case note == state.NoteMark:
			log = log[1:]
			err = n.readMark(log[0])
		case n.depth == maxNumber:
			err = heap.ErrFull
		default:
			log = log[1:]
			n.out.abstraction(n.graph.Name(n.core.source(note).Node))
			*n.heap.Mem.At(log[0], 1) = state.Immediate(n.depth)
			n.depth++
		}
	}
	if err == nil {
		err = n.watch.walked(len(n.Log))
	}
	if err != nil {
		return err
	}
	return n.charge(n.out.bytes() + 4*int64(cap(n.waiting)))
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
	if err == nil && uint32(len(n.waiting)) < n.unmarked {
		err = n.finishMarked()
	}
	if len(n.waiting) > 0 {
		n.depth = stack.Pop(&n.waiting)
		n.out.argument(n.depth)
	}
	return err
}

// readMark records where the normal form of a marked value starts. It ends when
// the walk is back at a leaf with as many arguments waiting.
func (n *normaliser) readMark(value heap.Word) error {
	start, waiting := n.out.position(), uint32(len(n.waiting))
	n.unmarked = waiting + 1
	return n.heap.PushMark(value, state.Immediate(uint32(start>>32)), waiting, uint32(start))
}

// finishMarked gives their numbers to the values whose normal forms have just ended.
func (n *normaliser) finishMarked() error {
	for n.unmarked = uint32(len(n.waiting)); ; {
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
