package memo

import (
	"lkvm/heap"
	"lkvm/term"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/state"
)

// The codes of cells, with their second words. A value is an applied or a normal
// cell, or the closure of an abstraction. Any other closure is a thunk.
const (
	evaluating   = heap.Indirect + 1 + iota // the count at which this thunk was entered
	evaluated                               // a link (value, cost)
	applied                                 // a link (stuck value, argument)
	normal                                  // a link (closure, link (term, cost)); a stuck value has no closure
	firstClosure                            // plus a node: its environment
)

func (m *machine) cell(ref heap.Word) (first, second heap.Word) {
	return *m.heap.Mem.At(ref, 0), *m.heap.Mem.At(ref, 1)
}

func (m *machine) closure(n graph.Node, env heap.Word) heap.Word {
	return m.heap.Cell(firstClosure+heap.Word(n), env)
}

// An environment is a skew-binary list, with an entry for each binder above its
// node. An entry is a link (closure, link (rest, far)), and far is 0 or a link (the entry
// 2ᵏ − 1 places on, that number). So a look-up follows logarithmically many links.

// entry returns the parts of an environment's first entry, with the longest jump from it.
func (m *machine) entry(env heap.Word) (closure, rest, jump heap.Word, distance uint32) {
	closure, link := m.cell(env)
	rest, far := m.cell(link)
	if far == 0 {
		return closure, rest, rest, 1
	}
	jump, number := m.cell(far)
	return closure, rest, jump, state.Number(number)
}

// extend returns env with closure at index 0.
func (m *machine) extend(env, closure heap.Word) heap.Word {
	var far heap.Word
	if env != 0 {
		if _, _, second, distance := m.entry(env); second != 0 {
			if _, _, third, further := m.entry(second); further == distance { // two equal jumps merge
				far = m.heap.Cell(third, state.Immediate(2*distance+1))
			}
		}
	}
	return m.heap.Cell(closure, m.heap.Cell(env, far))
}

// lookup returns the closure of a variable in the present environment.
func (m *machine) lookup(variable graph.Node) heap.Word {
	env := m.env
	for index := m.graph.Code[variable].Arg; index > 0; m.work++ {
		if _, rest, jump, distance := m.entry(env); distance <= index {
			env, index = jump, index-distance
		} else {
			env, index = rest, index-1
		}
	}
	closure, _ := m.cell(env)
	return closure
}

// normalForm returns the second word of a normal cell. The term's number is stored
// plus one, because the collector takes a cell that starts with 0 for an indirection.
func (m *machine) normalForm(closure heap.Word, n term.Node, cost uint64) heap.Word {
	return m.heap.Cell(closure, m.heap.Cell(state.Immediate(n+1), m.storeCount(cost)))
}

// openNormalForm undoes normalForm.
func (m *machine) openNormalForm(link heap.Word) (closure heap.Word, n term.Node, cost uint64) {
	closure, rest := m.cell(link)
	number, count := m.cell(rest)
	return closure, term.Node(state.Number(number) - 1), m.loadCount(count)
}

// variable returns the value of a variable that no redex binds.
func (m *machine) variable(n term.Node) heap.Word { return m.heap.Cell(normal, m.normalForm(0, n, 0)) }

// digitBits is the part of a count that one word holds.
const digitBits = 30

// storeCount returns a word for a count of steps: an immediate, or a link (higher digits, lowest digit).
func (m *machine) storeCount(n uint64) heap.Word {
	digit := state.Immediate(uint32(n % (1 << digitBits)))
	if n < 1<<digitBits {
		return digit
	}
	return m.heap.Cell(m.storeCount(n>>digitBits), digit)
}

func (m *machine) loadCount(w heap.Word) uint64 {
	if w >= heap.Immediate {
		return uint64(state.Number(w))
	}
	higher, digit := m.cell(w)
	return m.loadCount(higher)<<digitBits | m.loadCount(digit)
}

// A frame says what is to be done with a value, or with a normal form. On the
// heap's pile it lies with one word, which is described here.
type frame uint32

const (
	toApply     frame = iota // to an argument
	toUpdate                 // a thunk
	toNormalise              // nothing

	// Below each of the next three lies the value that is being normalised, with the count at its start.
	afterBody     // the binder
	afterFunction // the argument
	afterArgument // the function's normal form

	toFinish // nothing
)

func (m *machine) push(f frame, w heap.Word) { m.pushTwo(state.Immediate(f), w) }

func (m *machine) pushTwo(first, second heap.Word) {
	if err := m.heap.PushTwo(first, second); err != nil {
		m.err = err
	}
}

func (m *machine) pop() (frame, heap.Word) {
	f, w := m.heap.PopTwo()
	return frame(state.Number(f)), w
}
