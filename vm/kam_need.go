package vm

import (
	"lkvm/heap"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/state"
)

// builtIn enters a cell that only call-by-need makes, if that needs no driver.
func (k *kam) builtIn() bool {
	switch {
	case k.Code == state.Indirect:
		k.enter(k.Env)
	case k.Code >= state.FirstCode:
		k.stop = state.NoBlock
		return false
	case k.Code != state.Tagged:
		return false
	case k.Args == 0:
		return k.update()
	default:
		value, _ := k.cell(k.Env)
		k.enter(value)
	}
	return true
}

// isThunk reports whether the closure in the registers, of n, is to be updated.
func (k *kam) isThunk(n graph.Node) bool {
	if k.graph.IsSelfApplication(n) {
		f, _ := heap.Lookup(k.heap.Mem, k.Env, 1, k.length)
		if code, _ := k.cell(f); code >= state.FirstCode && k.graph.IsFunctional(k.source(code).Node) {
			return false
		}
	}
	return k.graph.IsThunk(n)
}

// force pushes an update frame for Self, or joins the one on top.
func (k *kam) force() {
	if k.Args == 0 && k.thunk() != 0 {
		k.heap.Set(k.Self, state.Indirect, k.thunk())
	} else {
		*k.heap.Mem.At(k.Self, 0), *k.heap.Mem.At(k.Self, 1) = state.Blackhole, k.callStack
		k.stack[k.Top], k.stack[k.Top+1] = state.Immediate(k.Args), k.Self
		k.Top, k.Args = k.Top+state.FrameWords, 0
	}
	k.Self = 0
}

// update overwrites the thunk on top of the stack with the value in the registers.
func (k *kam) update() bool {
	h, thunk := k.heap, k.thunk()
	if thunk == 0 {
		return false
	}
	_, calls := k.cell(thunk)
	if k.Self != 0 && k.mode.Identity {
		h.Set(thunk, state.Indirect, k.Self)
	} else {
		e := k.extent(k.source(k.Code).Node)
		if !k.fitsArray(heap.CaptureWords(e)) {
			return false
		}
		env, next, copied := heap.Capture(h.Mem, h.Next, k.Env, e)
		h.Next, k.work.Var = next, k.work.Var+uint64(copied)
		if k.ledger != nil {
			k.recent.Extra.EnvWork += uint64(copied)
		}
		h.Set(thunk, k.Code, env)
		k.enter(thunk)
	}
	k.callStack = calls
	k.popFrame()
	return true
}
