package vm

import (
	"lkvm/heap"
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
	out consumer
	// sizes is out, if that only counts the nodes. Most notes then need no call.
	sizes *sizeConsumer
	// These are as of the notes that have been read.
	depth    uint32
	waiting  uint32    // arguments
	binders  []binders // those of the depth, from the outside in
	unmarked uint32    // no mark has so many arguments waiting, or more
	watch    watch
}

// binders is a run of binders that were entered with so many arguments waiting, and so end together.
type binders struct{ waiting, count uint32 }

// normalise finds the normal form of a closed node: it evaluates to weak head normal
// form, then goes under the binder or through the arguments from the left. By
// name that is leftmost-outermost reduction.
func (m *machine) normalise(entry graph.Node) error {
	n := &m.normaliser
	*n = normaliser{machine: m, out: m.newConsumer(), binders: n.binders[:0], watch: watch{machine: m, entry: entry}}
	n.sizes, _ = n.out.(*sizeConsumer)
	m.pushTask(state.Normalise, 0)
	m.enter(m.closure(entry))
	err := m.walk(n)
	if err == nil {
		err = n.out.end(&m.result)
	}
	if n.watch.hasExploded(err) {
		n.out, n.sizes, m.termConsumer = nil, nil, termConsumer{} // so that what it has built is freed
		return n.watch.handOver()
	}
	return err
}

func (m *machine) newConsumer() consumer {
	//exhaustive:enforce
	switch m.options.Readout {
	case AsSize:
		return &sizeConsumer{ctx: m.ctx, isRough: m.options.RoughSize}
	case AsNumeral:
		return &numeralConsumer{sizeConsumer: sizeConsumer{ctx: m.ctx, isRough: m.options.RoughSize}}
	case AsBits:
		return &bitsConsumer{sizeConsumer: sizeConsumer{ctx: m.ctx}}
	case AsBLC:
		return &blcConsumer{result: &m.result, limit: m.longestBLC(), repeats: m.mode.Identity}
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
		if n.mode.Identity {
			n.mark(value)
		}
		if *n.heap.Mem.At(function, 0) == state.Variable { // the next move is known too
			n.noteWith(state.NoteApplication, function)
			n.enter(n.follow(argument))
			break
		}
		n.note(state.NoteApplication)
		n.swapTask(state.Waiting, argument)
		n.pushTask(state.Normalise, 0)
		n.enter(n.follow(function))
	case code >= state.FirstCode && n.formOf(code) == abstraction:
		variable := n.heap.Cell(state.Variable, heap.Immediate)
		if n.mode.Identity {
			n.mark(value)
			value, _ = n.untag(value)
		}
		n.noteWith(code, variable)
		return false, n.open(value, variable)
	default:
		n.note(value)
		if n.popTask(); !n.hasTask() {
			return true, nil
		}
		n.enter(n.follow(n.swapTask(state.Normalise, 0)))
	}
	return false, nil
}
