package vm

import (
	"math/big"
	"time"

	"lkvm/internal/meter"
	"lkvm/term"
)

// A Result is the outcome of a run.
type Result struct {
	Status Status
	// Term is the result. After a limit it is zero, except that a run by name
	// to WHNF that stops at MaxSteps gives the term that it reached.
	Term term.Term
	// Size is the number of nodes in the normal form, with all sharing unfolded.
	Size *big.Int
	// Numeral is n if the normal form is the Church numeral n, and nil if it is
	// none. It counts \f. f as 1. A short normal form that is none may be in Term.
	Numeral *big.Int
	// BLC is the normal form in binary lambda calculus, as the characters 0 and
	// 1. It is empty if the normal form has a free variable.
	BLC string
	// Bits is the length of that BLC, however large. It is nil if the normal form
	// has a free variable. By need it is also nil if the run shares an open subterm
	// between different depths: only [term.Term.Bits] can count that. If [AsBLC]
	// ends with MaxMemory because the text is too long, Bits is a lower bound.
	Bits *big.Int
	// Free names the first free variable of a normal form that was read
	// [AsNumeral], [AsBLC] or [AsBits], if it has one.
	Free string
	// Difference says where two terms differ, if Options.Locate was set. It is nil
	// if they do not, or if the memory or the context ends before the place is found.
	Difference *Difference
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
	// Native says where the time in native code went, if Options.SampleNative
	// was set. Go's CPU profiler sees all of that time as runtime._ExternalCode.
	Native *NativeProfile
}

// A NativeProfile says where the time in native code went.
type NativeProfile struct{ Times []NativeTime }

// A NativeTime is the part of the time in native code that one line of source took.
type NativeTime struct {
	Definition string  // the innermost definition or let binding around the line's code
	File       string  // as in asm.Program.Files, or empty
	Line       int     // from 1, or 0 if the program has no positions
	Share      float64 // the shares of a run add up to 1
}

// A Status tells how a run ended. It is a string, spelt as in the command's
// JSON, and the same type as machines.Status.
type Status = meter.Status

// The ways in which a run ends.
const (
	Done        Status = "done"
	MaxSteps    Status = "max-steps"
	MaxMemory   Status = "max-memory"
	Timeout     Status = "timeout"
	Interrupted Status = "interrupted"
)

// Counts holds one number for each kind of transition in the paper. It is the
// same type as machines.Counts.
type Counts = struct {
	Beta uint64 `json:"beta"` // rβ, dβ, rβ1 and rβ2
	App  uint64 `json:"app"`  // @l
	Var  uint64 `json:"var"`  // var
}

// HeapStats describes the memory that a run used. It is the same type as machines.HeapStats.
type HeapStats = struct {
	AllocatedBytes uint64 `json:"allocated_bytes"`
	PeakBytes      uint64 `json:"peak_bytes"`
	Collections    uint64 `json:"collections"`
}

// A Profile says which parts of a program a run spent its steps in.
type Profile = struct {
	Frames  []Frame // the tree of stacks
	Samples []Sample
	// Instructions and Pairs count what the dispatch loop executed, by name.
	Instructions map[string]uint64
	Pairs        map[[2]string]uint64
}

// A Frame is a node in a profile's tree of stacks. Its Parent is the index of the
// calling frame, which comes earlier, or -1. Its Function is the address at which
// its definition starts; from the length of the code on, it is the run time's own.
type Frame = meter.Frame

// A Sample is the Cost of the instruction at Addr under the frame whose index is Stack.
type Sample = meter.Sample

// A Cost counts Beta steps, Transitions, EnvWork and Bytes allocated. Its method Add adds another to it.
type Cost = meter.Cost
