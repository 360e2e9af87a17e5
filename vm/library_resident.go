package vm

import (
	"cmp"
	"context"
	"time"

	"lkvm/heap"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/state"
)

// A resident is one machine of a library, with one strategy. It is a Runner whose
// heap and compiled code last from call to call.
//
// By need, each definition is a shared node, and its value is in that node's static
// cell. A definition is closed, so nothing that its value reaches comes from the
// terms of a call. Their code can therefore go when the call ends.
type resident struct {
	runner      Runner
	graph       *graph.Graph
	application graph.Node // as in the Library
	tiers       *tiered    // nil for the KAM

	call    call
	cells   int   // the shared nodes whose static cells are filled
	kept    int64 // the bytes of the heap's older objects when the call began
	isWhole bool  // it is between calls, and can take another
}

func (r *resident) close() {
	if r == nil {
		return
	}
	if r.tiers != nil {
		r.tiers.release()
	}
	r.runner.Close()
}

func (r *resident) run(ctx context.Context, o *Options, c call, work func(*machine) error) (Result, error) {
	m, lazy := &r.runner.machine, o.Strategy == ByNeed
	m.heap, m.graph, m.ctx, m.options, m.started, m.slice = &r.runner.heap, r.graph, ctx, *o, time.Now(), fuelSlice
	m.mode, m.keepsValues = state.Mode{Lazy: lazy, Identity: lazy, Lasting: true}, r.graph.CallUsesDefinitions()
	if err := r.begin(m, c); err != nil {
		return outcome(Result{Elapsed: time.Since(m.started)}, err)
	}
	err := m.poll()
	if err == nil {
		err = work(m)
	}
	err = cmp.Or(m.completeResult(), err)
	result, err := outcome(m.result, err)
	r.isWhole = err == nil && r.end(m, result.Status) == nil
	m.clear()
	return result, err
}

// begin readies m for a call.
func (r *resident) begin(m *machine, c call) (err error) {
	isNew, known := !r.isWhole, r.call.first
	r.call, r.isWhole = c, false
	if err := r.runner.giveStack(m); err != nil {
		return err
	}
	r.runner.kam.start(m, known)
	switch {
	case !isNew:
		err = m.heap.Renew(m.memoryLimit())
	case m.options.Machine == KAM:
		err = m.resetHeap(2, nil)
	default:
		r.tiers, err = newTiered(m, &r.runner.kam, c, r.application)
	}
	if words := 2 + 2*len(r.graph.Shared); err == nil && m.mode.Identity && words > m.heap.Statics() {
		err = m.heap.GrowStatics(2 * words)
	}
	if err == nil && r.tiers != nil {
		err = r.tiers.begin(c)
	}
	if err != nil {
		return err
	}
	r.kept = m.heap.Kept()
	return r.fillCells(m)
}

// fillCells gives the new shared nodes their closures, and leaves space reserved.
func (r *resident) fillCells(m *machine) error {
	for ; ; r.cells++ {
		if err := m.reserve(0); err != nil || !m.mode.Identity || r.cells == len(r.graph.Shared) {
			return err
		}
		// A value may come to live in the cell of any thunk that asked for it, and the
		// call's static cells will be cleared. So those only point to their thunks.
		if n := r.graph.Shared[r.cells]; r.graph.IsTransient(n) && r.graph.IsThunk(n) {
			r.setCell(m, r.cells, state.Indirect, m.heap.Cell(m.core.code(n), 0))
		} else {
			r.setCell(m, r.cells, m.core.code(n), 0)
		}
	}
}

// setCell sets the static cell of the shared node number i.
func (r *resident) setCell(m *machine, i int, first, second heap.Word) {
	cell := state.SharedCellAt(i)
	*m.heap.Mem.At(cell, 0), *m.heap.Mem.At(cell, 1) = first, second
}

// end leaves only the definitions' values and code. If it fails, those are lost.
func (r *resident) end(m *machine, status Status) error {
	m.ctx, m.options.Progress = context.Background(), nil
	isFull := status == MaxMemory
	if status != Done && !isFull && m.mode.Lazy && m.keepsValues {
		isFull = m.park(r.graph.Next(r.graph.Next(r.application))) != nil
	}
	m.dropStack()
	for ; r.cells > r.call.shared; r.cells-- {
		r.setCell(m, r.cells-1, 0, 0)
	}
	var err error
	if isFull {
		err = r.abandon(m)
	} else if m.heap.Kept() > 2*r.kept+leftBehind {
		err = m.heap.CollectAll(0)
	}
	if err == nil {
		err = m.untagAll()
	}
	if r.tiers != nil {
		r.tiers.end()
	}
	return err
}

// leftBehind is how many bytes of garbage a call may leave for later calls to collect.
const leftBehind = 4 << 20

// park empties the stack of a run that has been stopped, down to the tasks of its walk. Each thunk that was being
// evaluated is left with the rest of its work, as a closure applied to arguments.
// The node application is the f a of two variables.
func (m *machine) park(application graph.Node) (err error) {
	if m.Args == 0 && m.thunk() == 0 && !m.needsRefill() {
		return nil
	}
	if m.Self == 0 {
		if m.Self, err = m.core.close(); err != nil {
			return err
		}
	}
	m.Env = 0
	for code := m.core.code(application); ; {
		if err := m.reserve(0); err != nil {
			return err
		}
		switch {
		case m.Args > 0:
			m.Self = m.heap.Cell(code, m.core.pair(application, m.Self, m.pop()))
		case m.thunk() != 0:
			m.heap.Set(m.thunk(), state.Indirect, m.Self)
			m.popFrame()
		case m.needsRefill():
			m.refill()
		default:
			return nil
		}
	}
}

// abandon gives up the work of a run that had no memory left to park it in. A
// definition that was being evaluated will start again. A thunk inside a value cannot,
// so if there is one, or if the values leave too little room, abandon fails.
func (r *resident) abandon(m *machine) error {
	for i, n := range r.graph.Shared[:r.cells] {
		if code, _ := m.cell(m.follow(state.SharedCellAt(i))); code == state.Blackhole {
			r.setCell(m, i, m.core.code(n), 0)
		}
	}
	if err := m.heap.CollectAll(0); err != nil {
		return err
	}
	if m.heap.Keeps(state.Blackhole) || m.heap.Kept() > m.memoryLimit()/4 {
		return heap.ErrFull
	}
	return nil
}

// untagAll takes the tags of this run off the values that are still alive.
func (m *machine) untagAll() error {
	for {
		if !m.fits(0) {
			if err := m.heap.Collect(0); err != nil {
				return err
			}
		}
		tagged := m.heap.Unwatch()
		if tagged == 0 {
			return nil
		}
		if m.isTagged(tagged) { // and not a static cell that has been cleared
			value, _ := m.untag(tagged)
			first, second := m.cell(value)
			m.heap.Set(tagged, first, second)
		}
	}
}
