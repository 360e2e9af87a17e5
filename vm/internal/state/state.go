// Package state says what the words of a running machine mean: its registers,
// its stack, and the codes of its cells. Both bytecode machines, the driver and
// the optimiser agree on this, and on nothing else.
//
// A closure is a cell (code, environment). The stack holds arguments, which are
// closures, and by need update frames between them. Below those lie the frames
// of a walk, if there is one: see [Task].
//
//	floor frame | task | task | arguments | update frame | arguments ← Top
//	                                                       ╰─ Args ─╯
package state

import (
	"lkvm/heap"
	"lkvm/internal/meter"
	"lkvm/vm/internal/graph"
)

// Registers hold a machine that is about to enter a closure.
type Registers struct {
	Code, Env heap.Word // of that closure
	Self      heap.Word // its cell, or 0 if it has none
	Top       int       // the height of the stack
	Args      int       // how many of its top words are arguments
	Fuel      int64     // the beta steps that may be taken before the driver is asked again

	// Log holds the notes of a walk that the driver has not yet read. See [NoteApplication].
	Log []heap.Word
}

// A Stop is the reason why an engine has returned to the driver.
type Stop uint8

// The reasons to stop.
const (
	NoBlock   Stop = iota // there is no block for the closure in the registers
	AtHead                // it is input, or a stuck term, or a value with no argument and no thunk to update
	NoFuel                // the next block or transition needs more steps
	NoHeap                // it needs more of the nursery
	NoStack               // the stack is above its ceiling
	FullLog               // the log is to be read
	Uncounted             // the profile has no entry at hand for the block
)

// FrameWords is the size of a frame. An update frame has the Args of the frame
// below as an immediate, then the thunk. Both words of the floor frame are 0.
const FrameWords = 2

// IsThunk reports whether the second word of a frame is that of an update frame.
func IsThunk(second heap.Word) bool { return int32(second) > 0 }

// CodeSpacing is the distance between the built-in codes, and between those of
// the tuned machine, which adds a count of arguments to a code to find a block.
const CodeSpacing = 8

// The codes of cells that are not closures of the program, with their second words.
const (
	Indirect  = heap.Indirect + iota*CodeSpacing // the cell that it stands for
	Tagged                                       // a link (value, tag): a value with what the driver has found out about it
	Apply                                        // a link (function, argument), where the function is stuck
	Variable                                     // a number: the variable of a binder that the driver has gone under
	Finished                                     // a number: a stuck term that the driver has dealt with
	First                                        // nothing: the first of the two variables to which output is applied
	Second                                       // nothing: the second of them
	Input                                        // nothing: input that is still to be read
	Blackhole                                    // nothing, or the profile's call stack: a thunk that is being evaluated
	FirstCode
)

// IsStuck reports whether a built-in code is that of a variable, perhaps applied.
func IsStuck(code heap.Word) bool { return code-Apply <= Second-Apply }

// Immediate makes a word of a number below 2³⁰.
func Immediate[N ~uint32 | ~int](n N) heap.Word { return heap.Immediate + heap.Word(n) }

// Number is the inverse of Immediate.
func Number(w heap.Word) uint32 { return uint32(w &^ heap.Immediate) }

// A Mode is what a run does with its closures.
type Mode struct {
	Lazy bool // by need
	// Identity is for runs by need under binders, where the driver remembers what
	// it has found out about a value in the value's cell. So no value is copied to
	// another cell, and each shared node has one cell, [SharedCell].
	Identity bool
	// Lasting says that the values outlive the run, so a walk may tag them but not destroy them.
	Lasting  bool
	Profile  bool
	Nameless bool // no term is read back, so the names of binders do not matter
}

// UpdatesByReference reports whether an update points a thunk to its value's
// cell. If not, it copies the value's two words.
func (m Mode) UpdatesByReference() bool { return m.Identity || heap.Copied }

// SharedCell returns the static cell of the shared node n, in a run with Identity.
func SharedCell(g *graph.Graph, n graph.Node) heap.Word { return SharedCellAt(g.SharedIndex(n)) }

// SharedCellAt returns the static cell of the shared node number i.
func SharedCellAt(i int) heap.Word { return heap.Word(2 + 2*i) }

// SharedNode is the inverse of SharedCell.
func SharedNode(g *graph.Graph, cell heap.Word) graph.Node { return g.Shared[cell/2-1] }

// A Role is a way to run a node.
type Role uint8

// The roles. A node has Plain and at most one other.
const (
	Plain  Role = 1 + iota
	Thunk       // with an update
	Open        // an abstraction given its own variable, which is no step
	Unfold      // the D D of a recursive function; see [graph.Graph.IsRecursive]
)

func (r Role) String() string {
	return [...]string{Plain: "code", Thunk: "thunk", Open: "body", Unfold: "recursive call"}[r]
}

// A Source is what a code from FirstCode on stands for.
type Source struct {
	Node graph.Node
	Role Role
}

// IsZero reports whether s stands for nothing.
func (s Source) IsZero() bool { return s.Role == 0 }

// An Event is a part of the cost of a piece of code, and the node that it is due to.
type Event struct {
	Node graph.Node
	Cost meter.Cost
}
