package vm

import (
	"time"

	"lkvm/internal/meter"
	"lkvm/term"
)

// Limits bound a run's beta steps and memory. Time is bounded by its context.
type Limits = meter.Limits

// Counts holds one number for each kind of transition: Beta, App and Var.
type Counts = meter.Counts

// HeapStats gives a run's AllocatedBytes, PeakBytes and Collections.
type HeapStats = meter.HeapStats

// A Profile says which parts of a program a run spent its steps in.
type Profile = meter.Profile

// A Status tells how a run ended.
type Status = meter.Status

// The ways in which a run ends.
const (
	Done        = meter.Done
	MaxSteps    = meter.MaxSteps
	MaxMemory   = meter.MaxMemory
	Timeout     = meter.Timeout
	Interrupted = meter.Interrupted
)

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
)

// An Engine executes the tuned machine's instructions.
type Engine uint8

// The engines.
const (
	Interpreter Engine = iota
	Native             // amd64 code; a run fails with the reason where there is none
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
	// DiscardTerm skips read-back, and leaves Result.Term zero.
	DiscardTerm bool
	// Profile asks for Result.Profile. It needs the interpreter.
	Profile bool
	// Progress, if not nil, is called on the running goroutine with the beta
	// steps so far, many times a second. It should return quickly.
	Progress func(beta uint64)
}

// A Result is the outcome of a run.
type Result struct {
	Status Status
	// Term is the result. After a limit it is zero, except that a run by name
	// to WHNF that stops at MaxSteps gives the term that it reached.
	Term term.Term
	// Transitions counts the transitions made. The tuned machine sets only Beta.
	Transitions Counts
	// Work is what those transitions cost: 1 each, and 1 for each environment
	// link followed or slot copied. The tuned machine leaves it zero.
	Work Counts
	Heap HeapStats
	// Collecting is the part of Elapsed that the collector took.
	Collecting time.Duration
	Elapsed    time.Duration // of loading and evaluation, without read-back to WHNF
	Profile    *Profile      // if Options.Profile was set
}
