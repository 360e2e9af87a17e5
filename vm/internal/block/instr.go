// Package block defines the tuned machine's own instructions.
//
// A block does all that the Krivine machine would do from entering one closure
// to entering the next that is not known beforehand. Entering a closure
// dispatches on its code and on its arity: how many arguments lie above the
// newest update frame. So a block never tests for an argument.
//
// The instructions of a block come in this order:
//
//	a start    only for a thunk, a value with no argument, or a stuck term
//	guards     only in a trace; they have no effect, so one that fails needs no recovery
//	begin      stops the machine if fuel, heap, stack or log is short; else takes all the beta steps
//	the body   reads environments, builds closures, updates thunks, takes notes, fills the stack
//	a transfer enters the next closure
package block

import (
	"math/bits"

	"lkvm/heap"
	"lkvm/internal/raw"
	"lkvm/vm/internal/state"
)

// A Block is the instructions for one code and arity.
type Block struct {
	Code  heap.Word
	Arity int
	// Thunk is the code that starts at the block's Force, if it has one. Code then starts after it.
	Thunk  heap.Word
	Instrs []Instr
	// Proved is the number of guards that the traces before a branch have checked.
	Proved int
	// IsCut says that the block stops at the step limit.
	IsCut bool
	// Events are the transitions that the block stands for, if they were asked for.
	Events []state.Event
}

// MaxArity stands for that many arguments or more.
const MaxArity = state.CodeSpacing - 1

// Entry returns the index, in a table of blocks, of a code entered with so many arguments.
func Entry(code heap.Word, args int) int {
	lack := args - MaxArity
	return int(code-heap.Immediate) + MaxArity + lack&(lack>>(bits.UintSize-1)) // the lesser of the two, without a branch
}

// A Slot is a word of the stack, counted from its top at the start of the
// block. The arguments are −1, −2, …; the block leaves its own from there up.
type Slot = int16

const (
	// MaxPushes is the most words by which a block raises the stack.
	MaxPushes = 31
	// EnvSlot holds the environment at the start of a block. Temporaries follow it.
	EnvSlot Slot = MaxPushes + 1
	// Headroom is the most words that a block touches above the top of the stack.
	Headroom = 4096
	// FarLinks is the distance along a list from which a block uses Reach. A function of n
	// arguments would else walk its environment again for every few of them, in n² steps.
	FarLinks = 1 << 10 >> (7 * raw.CheckedBit)
	// MaxNotes is the most words that a block adds to the log.
	MaxNotes = 256
	// BarrierWords is what the write barrier allocates.
	BarrierWords = 2
)

// An Instr is one instruction. [Ops] says what its fields mean.
type Instr struct {
	Op       Op
	To, A, B Slot
	K, L     uint32
}

// A field is one operand of an instruction.
type field struct {
	name    string
	meaning Meaning
	value   uint32
}

func (in *Instr) fields() [5]field {
	o := Ops[in.Op].Operands
	return [...]field{{"To", o.To, uint32(in.To)}, {"A", o.A, uint32(in.A)}, {"B", o.B, uint32(in.B)}, {"K", o.K, in.K}, {"L", o.L, in.L}}
}

// SetSlots fills the fields that have a meaning, Reads or Writes, in their order.
func (in *Instr) SetSlots(m Meaning, slots [3]Slot) {
	o, n := &Ops[in.Op].Operands, 0
	next := func() Slot { n++; return slots[n-1] }
	if o.To == m {
		in.To = next()
	}
	if o.A == m {
		in.A = next()
	}
	if o.B == m {
		in.B = next()
	}
	if o.L == m {
		in.L = uint32(next())
	}
}

// Has reports whether a field with a meaning, Reads or Writes, is the slot s.
func (in *Instr) Has(m Meaning, s Slot) bool {
	o := &Ops[in.Op].Operands
	return o.To == m && in.To == s || o.A == m && in.A == s || o.B == m && in.B == s || o.L == m && in.C() == s
}

// Halves returns the two instructions that have been fused into this one, if any have.
func (in *Instr) Halves() (first, second Instr, ok bool) {
	switch in.Op {
	case Const2:
		return Instr{Op: Const, To: in.To, K: in.K}, Instr{Op: Const, To: in.B, K: in.L}, true
	case Move2:
		return Instr{Op: Move, To: in.To, A: in.A}, Instr{Op: Move, To: in.B, A: in.C()}, true
	case Set2:
		return Instr{Op: Link, To: in.To, A: in.A, B: in.B}, Instr{Op: Set, A: in.C(), B: in.To, K: in.K}, true
	default:
		return first, second, false
	}
}

// C returns the field L as a slot.
func (in *Instr) C() Slot { return Slot(in.L) }

// Extent returns the operand of an Extend or a Capture.
func (in *Instr) Extent() heap.Extent { return heap.Extent{Len: in.K, Room: in.L} }

// ArgsAdded returns by how much a transfer changes the count of arguments.
func (in *Instr) ArgsAdded() int { return int(int32(in.L)) }
