package vm

import (
	"lkvm/asm"
	"lkvm/heap"
	"lkvm/internal/meter"
	"lkvm/vm/internal/graph"
	"lkvm/vm/internal/ledger"
	"lkvm/vm/internal/state"
)

// kam is the core that makes the paper's transitions, one at a time. The code
// of a closure is its address, and its environment has every binder above it.
//
//	@l   t u, e, π     →  t, e, (u, e)::π
//	rβ   λx.t, e, c::π →  t, [x←c]::e, π
//	var  x, e, π       →  t, e', π          where e(x) = (t, e')
//
// Self is 0 once a transition has left the closure that was entered.
//
// It also stands in for the tuned machine where code is not worth compiling: in
// the trial of a short run, and in the terms of a library's call.
type kam struct {
	*machine
	isStandIn bool
	// It runs so many nodes from first on, and stops at any other closure. The
	// code of a node is its number plus base.
	first graph.Node
	nodes uint32
	base  heap.Word

	length       uint32     // of Env, where the representation needs it
	rooms        heap.Rooms // for the abstractions between a node and its head
	counts, work Counts
	pollAt       uint64     // of work.Var
	stop         state.Stop // why a transition could not be made
	words        int        // what it needs of the heap
	callStack    ledger.Stack
	last         asm.Op        // when profiling, the instruction before
	recent       *ledger.Entry // and its entry
	pairs        [asm.Jump][asm.Jump]uint64
}

func (k *kam) run() state.Stop {
	g := k.graph
	k.stop, k.words = state.AtHead, 0
	for ok := true; ok; {
		if k.heap.Next > k.heap.End {
			return state.NoHeap
		}
		if k.Top > k.ceiling {
			return state.NoStack
		}
		if !k.runs(k.Code) {
			ok = k.builtIn()
			continue
		}
		n := graph.Node(k.Code - k.base)
		if k.Self != 0 {
			k.length = heap.Len(k.heap.Mem, k.Env)
			if k.mode.Lazy && k.isThunk(n) {
				k.force()
			}
		}
		switch g.Op(n) {
		case asm.Push:
			ok = k.app(n)
		case asm.Grab:
			ok = k.Args > 0 && k.grab(n) || k.Args == 0 && k.update()
		case asm.Access:
			ok = k.access(n)
		default:
			ok = false
		}
	}
	return k.stop
}

// runs reports whether a code is that of one of k's nodes.
func (k *kam) runs(code heap.Word) bool { return graph.Node(code-k.base)-k.first < k.nodes }

// isApart reports whether the closed node n is reached through [machine.closure], and not in place.
func (k *kam) isApart(n graph.Node) bool {
	return k.mode.Identity && k.graph.IsShared(n) || n < k.first
}

// looksUp reports whether an argument is a variable whose own closure is pushed, as
// in a block, so that no chain of renamings forms. To find a far one would cost
// more than the chain, so that is done only where a walk needs to know the cell.
func (k *kam) looksUp(arg graph.Node) bool {
	const near = 64
	in := k.graph.Code[arg]
	return k.isStandIn && in.Op == asm.Access && (in.Arg < near || k.mode.Identity || k.mode.Lasting)
}

// app is @l.
func (k *kam) app(n graph.Node) bool {
	h, arg := k.heap, k.graph.Arg(n)
	before, copied := h.Next, uint32(0)
	if k.isApart(arg) {
		k.push(k.closure(arg))
	} else if k.looksUp(arg) {
		if k.work.Var > k.pollAt {
			k.stop = state.NoFuel
			return false
		}
		cell, links := heap.Lookup(h.Mem, k.Env, k.graph.Code[arg].Arg, k.length)
		k.push(cell)
		k.work.Var += uint64(links)
	} else {
		if !k.fitsArray(heap.CaptureWords(k.extent(arg))) {
			return false
		}
		var env heap.Word
		env, h.Next, copied = heap.Capture(h.Mem, h.Next, k.Env, k.extent(arg))
		k.push(h.Cell(k.code(arg), env))
	}
	k.counts.App++
	k.work.App += 1 + uint64(copied)
	if k.ledger != nil {
		k.record(n, meter.Cost{EnvWork: uint64(copied), Bytes: 4 * uint64(h.Next-before)})
	}
	k.advance(n)
	return true
}

// grab is rβ.
func (k *kam) grab(n graph.Node) bool {
	isCounted := k.graph.IsCounted(n)
	if k.Fuel == 0 && isCounted {
		k.stop = state.NoFuel
		return false
	}
	if !k.fitsArray(heap.ExtendWords(k.extent(n))) {
		return false
	}
	before := k.heap.Next
	k.bind(n)
	if isCounted {
		k.Fuel--
	}
	if k.ledger != nil {
		k.record(n, meter.Cost{Beta: 1, Bytes: 4 * uint64(k.heap.Next-before)})
	}
	k.advance(n)
	return true
}

// access is var.
func (k *kam) access(n graph.Node) bool {
	if k.work.Var > k.pollAt {
		k.stop = state.NoFuel
		return false
	}
	cell, links := heap.Lookup(k.heap.Mem, k.Env, k.graph.Code[n].Arg, k.length)
	k.counts.Var++
	k.work.Var += 1 + uint64(links)
	if k.ledger != nil {
		k.record(n, meter.Cost{EnvWork: uint64(links)})
	}
	if k.mode.Lazy && k.Self != 0 { // the closure only renames: it needs no frame to be updated
		cell = k.follow(cell)
		k.heap.Set(k.Self, state.Indirect, cell)
	}
	k.enter(cell)
	return true
}

func (k *kam) bind(n graph.Node) {
	h := k.heap
	k.Env, h.Next = h.Extend(h.Mem, h.Next, k.Env, k.pop(), k.extent(n))
	k.length++
}

// advance goes on to the function or the body of n.
func (k *kam) advance(n graph.Node) {
	next := k.graph.Next(n)
	if k.isApart(next) {
		k.enter(k.closure(next))
	} else {
		k.Code, k.Self = k.code(next), 0
	}
}

func (k *kam) extent(n graph.Node) heap.Extent {
	return heap.Extent{Len: k.length, Room: k.rooms.Of(n)}
}

// fitsArray reports whether an array of so many words can be allocated, and if not tells serve.
func (k *kam) fitsArray(words int) bool {
	if words > heap.Slack/8 && !k.fits(words) { // a few fit the heap's slack
		k.stop, k.words = state.NoHeap, words
		return false
	}
	return true
}
