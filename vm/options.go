package vm

import "io"

// Limits bound a run. Time is bounded by its context. It is the same type as machines.Limits.
type Limits = struct {
	// MaxSteps, if not nil, stops the run just before beta step *MaxSteps + 1.
	// In any case, a count that would pass 2⁶³ ends the run with the status MaxSteps.
	MaxSteps *uint64
	// MaxMemory bounds heap, stack and read-back together, in bytes. Zero means 4 GiB.
	MaxMemory int64
}

// A Machine is one of the two machines that run bytecode.
type Machine uint8

// The machines.
const (
	Tuned Machine = iota // fuses transitions, and counts beta steps only
	KAM                  // makes and counts the paper's transitions one at a time
)

// A Strategy says whether an argument is evaluated at each use or once.
type Strategy uint8

// The strategies.
const (
	ByName Strategy = iota
	ByNeed
)

// A Target is the form that a run evaluates to.
type Target uint8

// The targets.
const (
	WHNF Target = iota // weak head normal form
	NF                 // normal form
	HNF                // head normal form: under the binders, and not in the arguments
)

// An Engine executes the tuned machine's instructions.
type Engine uint8

// The engines.
const (
	Interpreter Engine = iota
	Native             // machine code; a run fails with the reason where there is none
	Auto               // machine code where there is any and the run is long enough, else the interpreter
)

// A Readout says what is kept of a normal form. All but AsTerm consume it as it
// is produced, and build no term. The choice changes no count of steps.
type Readout uint8

// The readouts.
const (
	AsTerm    Readout = iota // Result.Term
	AsSize                   // Result.Size
	AsNumeral                // Result.Numeral and Result.Size
	AsBLC                    // Result.BLC
	AsBits                   // Result.Bits
)

// An Encoding is the way in which [Stream] turns bytes into lists and back.
type Encoding uint8

// The encodings.
const (
	Bits  Encoding = iota // a list of bits: the lowest of each byte in, the characters 0 and 1 out
	Bytes                 // a list of lists of eight bits, most significant first
)

// Options configure a run. The zero value is the tuned machine, interpreted,
// by name, to weak head normal form, in 4 GiB.
type Options struct {
	Machine  Machine
	Strategy Strategy
	Target   Target
	Engine   Engine
	Limits   Limits
	// Readout, unless it is AsTerm, needs the target NF.
	Readout Readout
	// RoughSize lets a huge Result.Size be as [lkvm/term.Term.RoughSize] gives it.
	// That takes linear time, where an exact size may take quadratic time.
	RoughSize bool
	// DiscardTerm skips read-back, and leaves Result.Term zero.
	DiscardTerm bool
	// Locate asks a test of equality for Result.Difference. Terms that differ are
	// then compared again, in steps that are not counted. Equal ones cost no more.
	Locate bool
	// Profile asks for Result.Profile. It needs the interpreter.
	Profile bool
	// Blocks, if not nil, gets a listing of each block and trace that the tuned
	// machine compiles. It is for people to read, and its form may change.
	Blocks io.Writer
	// SampleNative asks for Result.Native. A goroutine takes the samples while
	// the machine runs, so it needs a GOMAXPROCS of 2 or more.
	SampleNative bool
	// PerfMap, if not nil, gets a line for each piece of native code, in the
	// form that Linux perf reads from /tmp/perf-PID.map.
	PerfMap io.Writer
	// Progress, if not nil, is called on the running goroutine with the beta
	// steps so far, many times a second. It should return quickly.
	Progress func(beta uint64)
}
