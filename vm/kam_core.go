package vm

import (
	"lkvm/asm"
	"lkvm/heap"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/state"
)

// workSlice is the most var work between two polls.
const workSlice = 1 << 22

// start makes k the core of m, for all of its graph. It keeps what it knows of so many first nodes.
func (k *kam) start(m *machine, known graph.Node) {
	*k = kam{
		machine: m, isStandIn: m.options.Machine == Tuned, nodes: uint32(len(m.graph.Code)), base: state.FirstCode,
		rooms: k.rooms, pollAt: workSlice, last: asm.Free,
	}
	m.core, m.calls = k, &k.callStack
	k.rooms.Compute(func(rooms []uint32) []uint32 { return m.graph.Grabs(rooms[:known]) })
}

// load starts k on an empty heap.
func (k *kam) load(m *machine) error {
	if k.start(m, 0); m.isTrial {
		m.slice = trialSteps
	}
	var shared []graph.Node
	if m.mode.Identity {
		shared = m.graph.Shared
	}
	if err := m.resetHeap(2+2*len(shared), nil); err != nil {
		return err
	}
	for _, n := range shared {
		*m.heap.Mem.At(state.SharedCell(m.graph, n), 0) = k.code(n)
	}
	return nil
}

func (k *kam) serve(why state.Stop) error {
	switch {
	case why == state.AtHead:
		return nil
	case k.isTrial && k.hasOutlastedTrial():
		return errLong
	case why == state.NoStack:
		return k.spill()
	case why == state.NoHeap:
		return k.reserve(k.words)
	case k.work.Var > k.pollAt:
		k.pollAt = k.work.Var + workSlice
		return k.poll()
	case k.stepsLeft() == 0:
		return halt(MaxSteps)
	}
	return k.refuel()
}

func (k *kam) close() (heap.Word, error) {
	h, e := k.heap, k.extent(k.source(k.Code).Node)
	if err := k.reserve(heap.CaptureWords(e)); err != nil {
		return 0, err
	}
	var env heap.Word
	env, h.Next, _ = heap.Capture(h.Mem, h.Next, k.Env, e)
	return h.Cell(k.Code, env), nil
}

func (k *kam) open() error {
	n := k.source(k.Code).Node
	k.length = heap.Len(k.heap.Mem, k.Env)
	if err := k.reserve(heap.ExtendWords(k.extent(n))); err != nil {
		return err
	}
	k.bind(n)
	k.advance(n)
	return nil
}

func (k *kam) code(n graph.Node) heap.Word { return k.base + heap.Word(n) }

func (k *kam) source(code heap.Word) state.Source {
	return state.Source{Node: graph.Node(code - k.base), Role: state.Plain}
}

func (k *kam) pair(n graph.Node, first, second heap.Word) heap.Word {
	h, e := k.heap, heap.Extent{Len: 2, Room: k.extent(n).Room}
	var env heap.Word
	env, h.Next = h.Extend(h.Mem, h.Next, env, first, heap.Extent{Room: e.Room + 2})
	env, h.Next = h.Extend(h.Mem, h.Next, env, second, heap.Extent{Len: 1, Room: e.Room + 1})
	env, h.Next, _ = heap.Capture(h.Mem, h.Next, env, e)
	return env
}

func (k *kam) variable(c openClosure, v graph.Node, binders uint32) location {
	return location{index: k.graph.Code[v].Arg - binders, length: heap.Len(k.heap.Mem, c.env)}
}

// collected does nothing: as in the paper, an environment has every binder above it.
func (k *kam) collected(bool) bool { return false }
