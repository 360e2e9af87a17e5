package vm

import (
	"context"
	"time"

	"lkvm/heap"
	"lkvm/term"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/ledger"
	"lkvm/vm/internal/state"
)

// A core is what the two machines do differently: the transitions, and what
// their closures hold. All else is the driver's, whose state is a machine.
type core interface {
	// run makes transitions from the registers until it needs the driver, and says why.
	run() state.Stop
	// serve gives run what it stopped for. A head is left to the driver.
	serve(why state.Stop) error
	// close returns a new cell for the closure in the registers.
	close() (heap.Word, error)
	// open points the registers into the body of the abstraction in Self, with
	// its variable bound to the top of the stack. It is no step.
	open() error
	// code returns the code of the closures of n.
	code(n graph.Node) heap.Word
	// source returns what a code from state.FirstCode on stands for.
	source(code heap.Word) state.Source
	// pair returns an environment for the abstraction n, whose variables are first and second.
	pair(n graph.Node, first, second heap.Word) heap.Word
	// variable finds a variable v, with so many binders above it, of a closure that is being read.
	variable(c openClosure, v graph.Node, binders uint32) location
	// collected follows a collection. It may let go of closures that environments hold
	// and nothing uses, and reports whether it did. It tries harder if the heap is full.
	collected(full bool) bool
	// finish adds the core's counts to r, and frees what it has.
	finish(r *Result) error
}

// A location is where a closure keeps a variable: as a constant, or else in its environment.
type location struct {
	constant      state.Source
	index, length uint32 // as for a heap.Finder
}

// A halt ends a run at a limit.
type halt Status

func (h halt) Error() string { return string(h) }

// A machine is the state of one run.
type machine struct {
	state.Registers
	heap    *heap.Heap
	stack   []heap.Word
	ceiling int // the height of the stack above which it is spilled
	// spilled is the number of pieces of the stack that lie on the heap's pile.
	spilled int
	// held are cells that the driver needs after a collection.
	held []heap.Word

	core    core
	graph   *graph.Graph
	options Options
	mode    state.Mode
	// isTrial says that the run is tried on the plain bytecode, and ends with errLong if it is not short.
	isTrial bool
	// keepsValues says that cells of this run may outlast it, so it must leave each with its meaning.
	keepsValues bool
	input       *input
	ledger      *ledger.Ledger // nil unless profiling
	calls       *ledger.Stack  // the profile's current call stack, which the core keeps

	walker       walker // nil until a walk starts
	normaliser   normaliser
	termConsumer termConsumer
	comparison   comparison
	isDraining   bool

	ctx        context.Context
	granted    uint64 // the fuel given so far
	slice      uint64 // the most fuel given at once
	codeSize   int64  // bytes of compiled blocks
	tableBytes int64  // of the optimiser's tables
	onPoll     func() error

	terms   *term.Builder // nil until it is needed
	free    map[string]term.Node
	result  Result
	started time.Time
}

// clear forgets a run, and keeps the buffers of its walk for the next, unless they have grown large.
func (m *machine) clear() {
	log, binders, free := m.Log[:0], reuse(m.normaliser.binders), m.free
	open, variables := reuse(m.termConsumer.open), reuse(m.termConsumer.variables)
	*m = machine{}
	m.Log, m.normaliser.binders, m.termConsumer.open, m.termConsumer.variables = log, binders, open, variables
	if len(free) <= fewNames {
		clear(free)
		m.free = free
	}
}

// fewNames is the most free variables whose table is quicker to empty than to make again.
const fewNames = 32

// reuse returns a buffer emptied, or nil if it is too large to keep.
func reuse[E any](buffer []E) []E {
	if cap(buffer) > 1<<12 {
		return nil
	}
	return buffer[:0]
}

// dropStack lets go of all that the run still had to do.
func (m *machine) dropStack() {
	m.Registers, m.spilled, m.held = state.Registers{Top: state.FrameWords, Fuel: m.Fuel, Log: m.Log[:0]}, 0, nil
	m.heap.Unwind()
}

// resetHeap empties the heap, and gives it so many static words, that start with the given ones.
func (m *machine) resetHeap(words int, statics []heap.Word) error {
	if err := m.heap.Reset(m.memoryLimit(), words, m.mode.Identity); err != nil {
		return err
	}
	m.setStatics(0, statics)
	return nil
}

func (m *machine) setStatics(from int, statics []heap.Word) {
	for i := from; i < len(statics); i++ {
		*m.heap.Mem.At(0, i) = statics[i]
	}
}

func (m *machine) stopClock() {
	if m.result.Elapsed == 0 {
		m.result.Elapsed = max(time.Since(m.started), 1)
	}
}

// closure returns a closure of the closed node n: its shared cell if it has one,
// or else a new one. The caller has reserved space.
func (m *machine) closure(n graph.Node) heap.Word {
	if m.mode.Identity && m.graph.IsShared(n) {
		return state.SharedCell(m.graph, n)
	}
	return m.heap.Cell(m.core.code(n), 0)
}

// cell returns both words of a cell.
func (m *machine) cell(ref heap.Word) (first, second heap.Word) {
	return *m.heap.Mem.At(ref, 0), *m.heap.Mem.At(ref, 1)
}

// follow returns the cell that ref stands for.
func (m *machine) follow(ref heap.Word) heap.Word {
	for *m.heap.Mem.At(ref, 0) == state.Indirect {
		ref = *m.heap.Mem.At(ref, 1)
	}
	return ref
}

// builder returns the builder of the run's terms.
func (m *machine) builder() *term.Builder {
	if m.terms == nil {
		m.terms = &term.Builder{}
	}
	return m.terms
}
