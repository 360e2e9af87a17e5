// Package cpu is the interface between package native and a processor. Package
// native chooses registers, lays blocks out and links them. A processor supplies
// a few machine instructions for each method of [Assembler], and a way in from Go.
package cpu

import (
	"unsafe"

	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/state"
)

// A Register is one of the machine's, which each processor maps to one of its
// own. All hold 32 bits, and have zeros above them. The addresses in [State] have registers too, which only
// the processor's templates name.
type Register uint8

// The registers. Between blocks, Self, Code and Env describe the closure being
// entered. Within one, Self and Code are scratch, and Env is the first temporary.
const (
	Self Register = iota
	Code
	Args
	Next // the first free word of the nursery
	Fuel
	Top // the top argument, and the next register has the one below it
	Env = Top + ArgumentRegisters
)

// ArgumentRegisters is the number of arguments that are kept in registers.
const ArgumentRegisters = 2

// State is what a processor needs on the way in, beside the machine's registers.
// It stores those and Next back on the way out.
//
// Invariant: its addresses are of the arena, the stack and the table of blocks.
// Go moves none of them, and the machine moves them only between runs.
type State struct {
	Start   uint64 // the code that dispatches on the registers
	Mem     uint64 // word 0 of the arena
	Table   uint64 // where the table would start, if the codes started at 0
	Floor   uint64 // of the stack
	Ceiling uint64
	Target  uint64 // of a jump, where a processor has no register to spare for it

	Next, End, Old, Remembered heap.Word                    // as in the heap
	Running                    uint32                       // the number of the block that runs, while it is sampled
	Arguments                  [ArgumentRegisters]heap.Word // those registers, on the way in and out

	Stop  uint32 // the state.Stop with which the code returned
	Steps uint32 // what the block that lacked fuel has taken from it
	Noted uint32 // the length of Log
	Full  uint32 // the length from which it is full
	Log   [state.LogWords + block.MaxNotes]heap.Word
}

// A Place is a word in memory.
type Place struct {
	Area  Area
	Cell  Register // in the heap or the log, holds the word to count from
	Index int32    // in words: from Cell, from the top of the stack, or from the start of State
}

// An Area is a part of memory.
type Area uint8

// The areas.
const (
	Heap Area = iota
	Stack
	InState
	InLog
)

// The places of the fields of State that have no register.
var (
	End        = field(unsafe.Offsetof(State{}.End))
	Old        = field(unsafe.Offsetof(State{}.Old))
	Remembered = field(unsafe.Offsetof(State{}.Remembered))
	Running    = field(unsafe.Offsetof(State{}.Running))
	Stop       = field(unsafe.Offsetof(State{}.Stop))
	Steps      = field(unsafe.Offsetof(State{}.Steps))
	Noted      = field(unsafe.Offsetof(State{}.Noted))
	Full       = field(unsafe.Offsetof(State{}.Full))
)

func field(offset uintptr) Place { return Place{Area: InState, Index: int32(offset / 4)} }

// The offsets of other fields of State, in bytes.
const (
	CeilingOffset = int32(unsafe.Offsetof(State{}.Ceiling))
	TableOffset   = int32(unsafe.Offsetof(State{}.Table))
	TargetOffset  = int32(unsafe.Offsetof(State{}.Target))
	LogOffset     = int32(unsafe.Offsetof(State{}.Log))
)

// A Site is the offset of a jump in the code. It leads nowhere until it is linked.
type Site int

// An Assembler appends machine code to a buffer. Comparisons are unsigned.
type Assembler interface {
	// Temporaries returns the number of registers from Env on.
	Temporaries() int
	Bytes() []byte
	Reset()
	// Label returns the offset of the next instruction, to which a jump may come.
	Label() int
	// Align pads the code, where nothing runs into the padding, for the start of a block.
	Align()

	Set(to Register, value heap.Word)
	Move(to, from Register)
	Add(to, from Register, value int32)
	Load(to Register, from Place)
	Store(to Place, from Register)
	StoreConstant(to Place, value heap.Word)
	MoveTop(words int32)

	Jump() Site
	JumpIfNotZero(r Register) Site
	// JumpIfCell jumps if r is a reference and not nil, and JumpIfNoCell if it is anything else.
	JumpIfCell(r Register) Site
	JumpIfNoCell(r Register) Site
	JumpIfEqual(a, b Register) Site
	JumpIfUnequal(a, b Register) Site
	JumpIfAbove(r Register, bound Place) Site
	JumpIfAtLeast(r Register, bound Place) Site
	JumpIfNot(p Place, value heap.Word) Site
	JumpIfStackFull() Site
	JumpIfBelow(r Register, bound uint8) Site
	JumpIfOver(r Register, bound uint8) Site
	// Spend takes steps from Fuel, and jumps if it had fewer.
	Spend(steps int32) Site
	// Dispatch jumps through the table to the block for Code and an arity. It spoils the temporaries but Env.
	Dispatch(arity int)
	// DispatchOnArgs does so for the arity that Args stands for.
	DispatchOnArgs()
	// DispatchBranch is Dispatch, but keeps the temporaries, and clears Self.
	DispatchBranch(arity int)
	Return()

	// Link makes the jump at the start of code lead so many bytes from its own
	// start. It reports false, and changes nothing, if that is out of its range.
	// Every jump reaches [ShortRange].
	Link(code []byte, distance int64) bool
	// Disassemble returns the instruction at the start of code, and its length.
	Disassemble(code []byte, address uint64) (text string, length int)
}

// ShortRange is the distance in bytes that every jump of every processor reaches.
const ShortRange = 1<<20 - 4
