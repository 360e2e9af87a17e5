package vm

import (
	"lkvm/heap"
	"lkvm/internal/raw"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/native"
	"lkvm/vm/internal/symbolic"
)

// Making pages executable costs as much as thousands of steps, so blocks are
// translated in batches. These are numbers of steps.
const (
	// warmUp is how long Auto interprets at first.
	warmUp = 1 << 17 >> (10 * raw.CheckedBit)
	// After native code has lacked a block, the run is interpreted until quietSteps have needed no new one.
	quietSteps = symbolic.MaxBeta // the least fuel with which any block can run
	// batchSteps is how long a new trace may wait, while the block that it replaces runs.
	batchSteps = 1 << 18 >> (18 * raw.CheckedBit)
)

// singly is the number of first blocks that the engine Native translates at once, so that even a short run is native.
const singly = 64

// A nativeTier decides when the tuned machine runs native code.
type nativeTier struct {
	*native.Engine // nil until it is needed
	isWanted       bool
	isRunning      bool
	waiting        []block.Block // compiled, and not yet translated
	translations   int
	due            uint64 // the age from which the waiting blocks are to be translated
}

func (t *tuned) chooseEngine() error {
	switch t.options.Engine {
	case Native:
		t.native.isWanted = true
		return t.translate()
	case Auto:
		t.native.isWanted, t.native.due = native.IsTested && native.Unsupported() == nil && !t.options.Profile, warmUp
	case Interpreter:
	}
	return nil
}

// nativeReserve returns the words beyond the heap's slack that a native block may need.
func (t *tuned) nativeReserve() int { return max(t.MaxWords-heap.Slack/2, 0) }

// await has a new block translated in due course.
func (t *tuned) await(b block.Block) {
	if t.native.isWanted && !t.Reaches(b.Code, b.Arity) { // the interpreter has the table of links
		t.native.waiting = append(t.native.waiting, b)
	} else {
		t.observer.interpreted(b)
	}
}

// missNative goes on from a block that has no native code.
func (t *tuned) missNative() error {
	if t.native.Engine == nil || !t.native.isWanted {
		return nil
	}
	if t.options.Engine == Native && t.native.translations <= singly {
		return t.translate()
	}
	t.native.isRunning, t.native.due = false, 0
	t.grant(quietSteps)
	return nil
}

func (t *tuned) translateIfDue() error {
	if n := &t.native; !n.isWanted || t.age() < n.due || n.isRunning && len(n.waiting) == 0 {
		return nil
	}
	err := t.translate()
	if err != nil && t.options.Engine == Auto { // it never fails for want of native code
		t.native.isWanted, t.native.isRunning = false, false
		t.forgetNative()
		return nil
	}
	return err
}

// translate translates the waiting blocks, and has the run go on in native code.
func (t *tuned) translate() (err error) {
	n := &t.native
	if n.Engine == nil {
		config := native.Config{Heap: t.heap, Stack: t.stack, Ceiling: t.ceiling, ReturnsAtOnce: t.IsValue}
		if n.Engine, err = t.observer.newEngine(config); err != nil {
			return err
		}
	}
	n.Load(len(t.Table()))
	if err := n.Translate(n.waiting); err != nil {
		return err
	}
	n.waiting, n.due = n.waiting[:0], t.age()+batchSteps
	n.translations++
	n.isRunning = true
	return nil
}

// forgetNative gives up on translating the waiting blocks.
func (t *tuned) forgetNative() {
	for _, b := range t.native.waiting {
		t.observer.interpreted(b)
	}
	t.native.waiting = t.native.waiting[:0]
}
