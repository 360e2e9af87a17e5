// Package symbolic finds out what a block has to do, by running the Krivine
// machine on symbolic values.
//
// [Machine.Run] goes from one closure until it must enter one that it does not
// know. On the way known functions are inlined, known redexes bind without the
// stack, and thunks are evaluated in place. [Machine.Escape] then finds the
// closures that outlive the block, and plans their environments.
//
// A trace goes on through cells of the heap, by assuming their codes, through
// update frames, by assuming how many arguments lie below them, and through the
// moves of a walk, by assuming its tasks. Each assumption becomes a [Guard].
package symbolic

import (
	"math"

	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/codes"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/scope"
	"lkvm/vm/internal/state"
)

// NoLimit is the step limit of an ordinary block.
const NoLimit = math.MaxUint64

// A Task says which block to find.
type Task struct {
	Code heap.Word // of a stuck term, a Tagged value, or a closure of any role but Thunk
	// Owns says that the block starts with its cell in place of its environment, and that in the next temporary.
	Owns  bool
	Arity int
	Limit uint64 // of beta steps
	// Assumed is the start of the block's [Outcome.Path]. The rest is read from
	// the Snapshot, if there is one.
	Assumed  []heap.Word
	Snapshot *Snapshot
	Events   bool // whether to record them
}

// A Snapshot is a real machine that is about to run the block.
type Snapshot struct {
	Mem   heap.Memory
	Env   heap.Word
	Stack []heap.Word
}

// An Outcome is what a block does.
type Outcome struct {
	Values []Value
	// Opened are the environments in the first temporaries: the block's own, then those of its guards.
	Opened []Ref
	Guards []Guard
	// Leaves says that the block can do nothing but check its guards, and leaves its head to the driver.
	Leaves  bool
	Beta    uint32
	Updates []Update
	Notes   []Ref // for the log
	// Stack replaces the top Taken words of the stack, and has ArgsAdded more arguments on top.
	Stack            []Ref
	Taken, ArgsAdded int
	Next             Transfer
	Events           []state.Event
}

// An Update overwrites a cell of the heap with (Code, Second).
type Update struct {
	Cell, Second Ref
	Code         heap.Word
}

// A Transfer runs Code in the environment Operand. With no Code, it enters the cell Operand.
type Transfer struct {
	Code    heap.Word
	Operand Ref
}

// A Machine is the Krivine machine on symbolic values. Its outcome lasts until the next Run.
type Machine struct {
	Outcome
	graph  *graph.Graph
	scopes *scope.Scopes
	codes  *codes.Table
	mode   state.Mode

	task     Task
	source   state.Source // of its code
	env      Ref          // the block's own environment
	head     Ref
	bindings []binding
	args     []Ref   // the symbolic stack
	frames   []frame // the thunks that are being evaluated
	tasks    []task  // of a walk, which lie below both
	written  []Ref   // the cells of the heap that have new contents
	notes    []note
	// available counts the arguments of the real stack that lie below args.
	available int
	nodes     int // run so far
	updates   int // the update frames taken from the real stack
}

// New returns a machine for the blocks of one run.
func New(g *graph.Graph, scopes *scope.Scopes, codes *codes.Table, mode state.Mode) *Machine {
	return &Machine{graph: g, scopes: scopes, codes: codes, mode: mode}
}

// Run takes a task as far as one block can go. It reports false if the limit
// allows not even a first transition.
func (m *Machine) Run(task Task) bool {
	m.task, m.source = task, m.codes.Source(task.Code)
	m.run(math.MaxInt)
	return m.nodes > 0 || m.startsAtHead()
}

// startsAtHead reports whether the task is of a closure that has no transition to make.
func (m *Machine) startsAtHead() bool {
	return m.task.Owns || m.task.Arity == 0 && m.codes.IsAbstraction(m.source)
}

// start empties the machine, and runs the task's own code. It reports whether the block can go on.
func (m *Machine) start() bool {
	m.Outcome = Outcome{
		Values: append(m.Values[:0], Value{}), Opened: m.Opened[:0], Guards: m.Guards[:0],
		Updates: m.Updates[:0], Notes: m.Notes[:0], Stack: m.Stack[:0],
	}
	m.bindings, m.args, m.frames = append(m.bindings[:0], binding{}), m.args[:0], m.frames[:0]
	m.tasks, m.written, m.notes = m.tasks[:0], m.written[:0], m.notes[:0]
	m.available, m.nodes, m.updates = m.task.Arity, 0, 0
	if !m.knowsArity() && m.mode.UpdatesByReference() {
		m.available-- // so that an abstraction left over is sure of an argument, and needs no cell
	}
	if m.task.Owns {
		m.head, _ = m.open(0, 0)
		m.env = m.learn(m.head, m.task.Code)
		return true
	}
	var in scopeID
	m.env, in = m.open(0, m.scopes.Layout(m.source.Node))
	return m.spine(m.source, in)
}

// knowsArity reports whether available is exact, so that a frame lies right below those arguments.
func (m *Machine) knowsArity() bool { return m.task.Arity < block.MaxArity }
