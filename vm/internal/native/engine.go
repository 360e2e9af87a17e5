// Package native translates the tuned machine's blocks to machine code, and runs
// it on the interpreter's own heap, stack and registers. All that depends on the
// processor is behind package cpu.
//
// The code makes no call and never uses the Go stack. It returns wherever the
// interpreter would, so its fuel keeps each stay short: Go cannot preempt it.
package native

import (
	"errors"
	"runtime"
	"slices"
	"sync/atomic"

	"lkvm/heap"
	"lkvm/vm/internal/native/cpu"
	"lkvm/vm/internal/state"
)

// IsTested reports whether the tests have been run with native code on this system.
const IsTested = (runtime.GOOS == "linux" || runtime.GOOS == "windows") && hasBackEnd && hasPages

// Unsupported says why this build cannot run native code, or returns nil if it can.
func Unsupported() error {
	switch {
	case !hasBackEnd || !hasPages:
		return errors.New("native code needs a Unix system on amd64 or arm64, or Windows on amd64; use the interpreter")
	case !heap.OfCells:
		return errors.New("native code needs list environments, and this build has " + heap.Env + " ones; use the interpreter")
	}
	return nil
}

// A Config says what an engine runs on, and who is told about its code.
type Config struct {
	Heap    *heap.Heap
	Stack   []heap.Word
	Ceiling int // the height to which the stack may be filled
	// ReturnsAtOnce reports whether the block for a code with no argument is an Update.
	ReturnsAtOnce func(code heap.Word) bool
	// Translated, if not nil, is called with each block when it is ready to run.
	Translated func(Translation)
	// Sampled has each block say that it is running.
	Sampled bool
	// KeepsAddresses has the process never use an address of this code for any other.
	KeepsAddresses bool
}

// An Engine holds the native code of one run.
type Engine struct {
	state cpu.State
	translator
	heap  *heap.Heap
	stack []heap.Word

	translated func(Translation)
	pages      pages
	entries    []uint64 // the address of each block, by block.Entry
	missing    uint64   // the address of a bare return
	links      map[int][]link
}

// New returns an engine with no block. It fails if the system will not run new code.
func New(c Config) (*Engine, error) {
	e := &Engine{
		translator: translator{Assembler: newAssembler(), returnsAtOnce: c.ReturnsAtOnce, sampled: c.Sampled},
		heap:       c.Heap, stack: c.Stack, translated: c.Translated, links: map[int][]link{}, pages: pages{keepsAddresses: c.KeepsAddresses},
	}
	e.state.Floor, e.state.Ceiling = address(&c.Stack[0]), address(&c.Stack[c.Ceiling])
	e.state.Full = state.LogWords
	if err := e.Reset(); err != nil {
		e.Close()
		return nil, err
	}
	return e, nil
}

// Reset forgets all blocks.
func (e *Engine) Reset() error {
	e.pages.release()
	clear(e.links)
	e.entries = e.entries[:0]
	e.begin()
	e.Return()
	e.Align()
	start := e.Label()
	e.DispatchOnArgs()
	code, err := e.place()
	if err != nil {
		return err
	}
	e.missing, e.state.Start = address(&code[0]), address(&code[start])
	return e.pages.seal()
}

// Close releases the code.
func (e *Engine) Close() { e.pages.release() }

// Bytes returns the memory that the code and its table take.
func (e *Engine) Bytes() int64 { return e.pages.used + 8*int64(cap(e.entries)) }

// Load makes the table as long as the interpreter's.
func (e *Engine) Load(entries int) {
	if entries > len(e.entries) {
		known := len(e.entries)
		e.entries = slices.Grow(e.entries, entries-known)[:entries]
		for i := known; i < entries; i++ {
			e.entries[i] = e.missing
		}
		e.state.Table = address(&e.entries[0]) - 8*uint64(heap.Immediate)
	}
}

// Prepare tells the engine that the heap has changed, or the code. No block starts
// past the word end, and there must be space after it for what any one allocates.
func (e *Engine) Prepare(end heap.Word) {
	s, h := &e.state, e.heap
	s.Mem, s.End, s.Old = address(h.Mem.At(0, 0)), end, h.Old
}

// Run does what the interpreter does. With NoFuel, steps is what the next block needs.
func (e *Engine) Run(r *state.Registers) (why state.Stop, steps uint32) {
	s, h := &e.state, e.heap
	s.Next, s.Remembered, s.Stop, s.Steps = h.Next, h.Remembered, uint32(state.NoBlock), 0
	for i := range s.Arguments { // the floor has as many words
		s.Arguments[i] = e.stack[r.Top-1-i]
	}
	enter(s, r)
	for i := range min(r.Args, len(s.Arguments)) {
		e.stack[r.Top-1-i] = s.Arguments[i]
	}
	h.Next, h.Remembered = s.Next, s.Remembered
	r.Fuel = int64(uint32(r.Fuel) + s.Steps) // it has 32 bits there, and has wrapped around
	if s.Noted > 0 {
		r.Log, s.Noted = append(r.Log, s.Log[:s.Noted]...), 0
	}
	if e.sampled {
		atomic.StoreUint32(&s.Running, 0)
	}
	return state.Stop(s.Stop), s.Steps
}

// Running returns the Number of the translation that is running, or 0. Any goroutine may call it.
func (e *Engine) Running() uint32 { return atomic.LoadUint32(&e.state.Running) }
