// Package asm defines lkvm's bytecode: the instruction set, its binary form
// (.lkb), its text form (.lka), and the verifier.
//
// The code is a lambda term in prefix order, so every address denotes a
// subterm. The machine's state is an address, an environment e of closures,
// and a stack π of closures.
package asm

import "fmt"

// An Op is an operation of the machine.
type Op uint8

// The instruction set. Push and Grab go on to the next address.
const (
	Push   Op = iota // e, π → e, (Arg, e)::π       the paper's @l; denotes "next Arg"
	Grab             // e, c::π → c::e, π           the paper's rβ; denotes "λNames[Arg]. next"
	Access           // e, π → enter e[Arg]         the paper's var; Arg is a de Bruijn index from 0
	Free             // stop at the free variable Names[Arg]
	Jump             // go on at the closed code at Arg; an abbreviation, and no transition
)

// An Instr is one instruction.
type Instr struct {
	Op  Op
	Arg uint32
}

// A Pos is a place in source. The zero Pos is an unknown place.
type Pos struct {
	File   uint32 // an index into Program.Files
	Line   uint32 // from 1
	Column uint32 // from 1, in characters
}

// A Span is the text of a subterm, from the byte Start up to the byte End of the
// file that its [Pos] names. Offsets are into the text as UTF-8, with no
// byte-order mark and with "\n" for each line end.
type Span struct{ Start, End uint32 }

// A Def records that the code at an address is the right-hand side of a
// definition or of a let binding.
type Def struct {
	Addr uint32
	Name uint32 // an index into Program.Names
	Pos  Pos
}

// A Program is bytecode with its side tables. It starts at address 0.
// Running a Program never changes it.
type Program struct {
	Code  []Instr
	Names []string // of binders, free variables and definitions
	Files []string // source files, relative to the folder of the first
	Pos   []Pos    // one for each instruction, or none at all
	Spans []Span   // likewise; only the compiler gives them, when asked, and no file stores them
	Defs  []Def    // in order of address, at most one for each
	Input []byte   // what followed the term in a BLC file: the start of the program's input
}

// MaxCode is the most instructions that a program may have.
const MaxCode = 1 << 26

var mnemonics = [...]string{Push: "PUSH", Grab: "GRAB", Access: "ACCESS", Free: "FREE", Jump: "JUMP"}

// String returns the operation's name in assembly.
func (op Op) String() string {
	if op > Jump {
		return fmt.Sprintf("Op(%d)", uint8(op))
	}
	return mnemonics[op]
}

func (op Op) hasTarget() bool { return op == Push || op == Jump }
func (op Op) hasName() bool   { return op == Grab || op == Free }
func (op Op) hasNext() bool   { return op == Push || op == Grab }

// String returns the operation with its address or index, if it has one.
func (in Instr) String() string {
	if in.Op.hasName() {
		return in.Op.String()
	}
	return fmt.Sprintf("%v %d", in.Op, in.Arg)
}
