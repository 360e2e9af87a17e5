package vm

import (
	"slices"

	"lkvm/heap"
	"lkvm/internal/raw"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/state"
)

const (
	// The terms of a call are compiled once they have made hotTransitions, and
	// hotPerNode for each of their nodes. The checked build does so early, so that tests do.
	hotTransitions = 1 << 13 >> (10 * raw.CheckedBit)
	hotPerNode     = 16 >> (5 * raw.CheckedBit)
	// A term with more binders above one node is compiled at once, because each
	// closure that the KAM has made of it would be costly to convert.
	maxPlainDepth = 256
	leastRoom     = 256 // for the codes of plain closures
)

// tiered is the tuned machine of a library. Definitions run as blocks. The terms of a
// call mostly run once, and compiling them would cost more than the rest of the call.
// So the KAM runs them, on the same heap and stack, until they turn out to be hot.
//
// The closures that the KAM makes are plain: they have codes for which there is no
// block, so an engine stops when it enters one. Once the terms are compiled, each
// plain closure is converted when it is next entered.
type tiered struct {
	*tuned
	kam *kam
	// The codes of plain closures start at plain, and there is room for so many.
	plain      heap.Word
	room       uint32
	call       call
	isCompiled bool
	onKAM      bool // and not on an engine
}

func newTiered(m *machine, k *kam, c call, application graph.Node) (*tiered, error) {
	err := loadTuned(m, 0)
	t := &tiered{tuned: m.core.(*tuned), kam: k}
	t.grow(int(c.first))
	t.Scopes.Need(application)
	return t, err
}

// begin makes t the core for a call. The KAM has been started.
func (t *tiered) begin(c call) error {
	m, k := t.machine, t.kam
	t.grow(int(c.first))
	t.call, t.isCompiled, t.onKAM = c, false, true
	if k.nodes -= c.first; k.nodes > t.room {
		t.room = max(k.nodes, 2*t.room, leastRoom)
		t.plain = t.Codes.Reserve(int(t.room))
	}
	k.first, k.base = c.first, t.plain-heap.Word(c.first)
	// Only blocks unfold a recursive function whose Y is a definition without remembering it.
	if c.depth > maxPlainDepth || m.graph.CallHasRecursion() {
		t.compileCall()
	}
	err := t.resume()
	m.core = t
	m.grant(t.interval)
	return err
}

// resume readies the tuned machine for a run whose heap and blocks are those of the last.
func (t *tuned) resume() error {
	defer t.prepare()
	t.interpreter.Moved()
	t.calls, t.interval = &t.interpreter.Calls, firstInterval
	t.slice = max(fuelSlice/uint64(1+t.Scopes.MaxLinks()/64), quietSteps)
	t.native.isWanted, t.native.isRunning = false, false
	if err := t.chooseEngine(); err != nil {
		return err
	}
	if t.native.Engine != nil {
		t.native.due = 0
	}
	return nil
}

func (t *tiered) grow(nodes int) {
	t.Scopes.Grow(nodes)
	t.Codes.Grow(nodes)
}

func (t *tiered) compileCall() {
	g := t.machine.graph
	t.grow(len(g.Code))
	for _, top := range slices.Concat(g.Entries, g.Shared[t.call.shared:]) {
		t.Scopes.Need(top)
	}
	t.isCompiled = true
}

func (t *tiered) isHot() bool {
	return t.kam.counts.App+t.kam.counts.Var > hotTransitions+hotPerNode*uint64(t.kam.nodes)
}

// run passes each closure to the core that has its code. A built-in code stays with the one that is running.
func (t *tiered) run() state.Stop {
	for k := t.kam; ; {
		if t.Code >= state.FirstCode {
			t.onKAM = k.runs(t.Code)
		}
		var why state.Stop
		switch {
		case !t.onKAM:
			if why = t.tuned.run(); !k.runs(t.Code) {
				return why
			}
		case k.runs(t.Code) && (t.isCompiled || t.isHot()):
			return state.NoBlock
		default:
			if why = k.run(); why != state.NoBlock {
				return why
			}
		}
	}
}

func (t *tiered) serve(why state.Stop) error {
	switch {
	case !t.onKAM:
		return t.tuned.serve(why)
	case why == state.NoBlock:
		return t.convert()
	case why == state.NoFuel:
		defer t.grant(t.interval) // so that hot terms are soon noticed
	}
	return t.kam.serve(why)
}

// convert replaces the plain closure in the registers by a compiled one.
func (t *tiered) convert() error {
	if !t.isCompiled {
		t.compileCall()
	}
	h, n := t.heap, t.kam.source(t.Code).Node
	e := t.Scopes.Extent(n)
	variables := t.Scopes.Variables(n)
	if err := t.reserve(heap.PackWords(e)); err != nil {
		return err
	}
	length := t.kam.length
	if t.Self != 0 {
		length = heap.Len(h.Mem, t.Env)
	}
	closures := make([]heap.Word, 0, len(variables))
	for _, index := range slices.Backward(variables) {
		closure, _ := heap.Lookup(h.Mem, t.Env, index, length)
		closures = append(closures, closure)
	}
	env := h.Pack(e.Room, closures...)
	if t.Self != 0 {
		h.Set(t.Self, t.tuned.code(n), env)
		t.enter(t.Self)
	} else { // if it is a thunk, it has its frame already
		t.enter(h.Cell(t.Codes.Of(state.Source{Node: n, Role: state.Plain}), env))
		t.prepare()
	}
	return nil
}

// coreOf returns the core whose closures have this code.
func (t *tiered) coreOf(code heap.Word) core {
	if t.kam.runs(code) {
		return t.kam
	}
	return t.tuned
}

// close gives a thunk's body the code of a thunk, so that work which is parked is still shared.
func (t *tiered) close() (heap.Word, error) {
	if t.Code >= state.FirstCode && !t.kam.runs(t.Code) {
		if s := t.source(t.Code); s.Role == state.Plain {
			t.Code = t.tuned.code(s.Node)
		}
	}
	return t.coreOf(t.Code).close()
}

func (t *tiered) open() error { return t.coreOf(t.Code).open() }

func (t *tiered) code(n graph.Node) heap.Word {
	if n >= t.call.first && !t.isCompiled {
		return t.kam.code(n)
	}
	return t.tuned.code(n)
}

func (t *tiered) source(code heap.Word) state.Source { return t.coreOf(code).source(code) }

func (t *tiered) variable(c openClosure, v graph.Node, binders uint32) location {
	if c.cell == 0 { // closed code, which has no plain closure as a constant
		return t.tuned.variable(c, v, binders)
	}
	code, _ := t.cell(c.cell)
	return t.coreOf(code).variable(c, v, binders)
}

// finish keeps the blocks and the native code for the next call.
func (t *tiered) finish(*Result) error { return nil }

// end forgets the code of the call's terms.
func (t *tiered) end() {
	t.Forget(t.call.first, func(entry int) {
		if t.native.Engine != nil {
			t.native.Forget(entry)
		}
	})
	if t.isCompiled {
		t.trimmer = nil
		t.forgetNative()
	}
}

func (t *tiered) release() {
	if t.native.Engine != nil {
		t.native.Close()
	}
}
