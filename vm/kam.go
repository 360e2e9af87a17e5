package vm

import (
	"lkvm/asm"
	"lkvm/heap"
	"lkvm/internal/block"
	"lkvm/internal/graph"
	"lkvm/internal/ledger"
	"lkvm/internal/meter"
)

// workSlice is the most var work between two polls.
const workSlice = 1 << 22

// kam is the core that makes the paper's transitions, one at a time. The code
// of a closure is its address, and its environment has every binder above it.
//
//	@l   t u, e, π     →  t, e, (u, e)::π
//	rβ   λx.t, e, c::π →  t, [x←c]::e, π
//	var  x, e, π       →  t, e', π          where e(x) = (t, e')
//
// Self is 0 once a transition has left the closure that was entered.
type kam struct {
	*machine
	length       uint32   // of Env, where the representation needs it
	grabs        []uint32 // by node, for arrays: the abstractions between it and its head
	counts, work Counts
	pollAt       uint64        // of work.Var
	words        int           // what the transition that stopped needs
	last         asm.Op        // when profiling, the instruction before
	recent       *ledger.Entry // and its entry
	pairs        [asm.Jump][asm.Jump]uint64
}

func loadKAM(m *machine) error {
	k := &kam{machine: m, pollAt: workSlice, last: asm.Free}
	m.core = k
	if heap.Env == "array" {
		k.grabs = m.graph.Grabs()
	}
	statics := make([]heap.Word, 2)
	if m.mode.Strong {
		for _, n := range m.graph.Shared {
			statics = append(statics, k.code(n), 0)
		}
	}
	return m.newHeap(len(statics), statics)
}

func (k *kam) run() {
	g := k.graph
	for ok := true; ok; {
		if k.words = 0; k.heap.Next > k.heap.End || k.Top > stackWords {
			return
		}
		if k.Code < block.FirstCode {
			ok = k.builtIn()
			continue
		}
		n := graph.Node(k.Code - block.FirstCode)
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
			return
		}
	}
}

// app is @l.
func (k *kam) app(n graph.Node) bool {
	h, arg := k.heap, k.graph.Arg(n)
	before, copied := h.Next, uint32(0)
	if k.mode.Strong && k.graph.IsShared(arg) {
		k.push(block.SharedCell(k.graph, arg))
	} else {
		if !k.fits(heap.CaptureWords(k.extent(arg))) {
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
	if k.Fuel == 0 || !k.fits(heap.ExtendWords(k.extent(n))) {
		return false
	}
	before := k.heap.Next
	k.bind(n)
	k.Fuel--
	if k.ledger != nil {
		k.record(n, meter.Cost{Beta: 1, Bytes: 4 * uint64(k.heap.Next-before)})
	}
	k.advance(n)
	return true
}

// access is var.
func (k *kam) access(n graph.Node) bool {
	if k.work.Var > k.pollAt {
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
		k.heap.Set(k.Self, block.Indirect, cell)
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
	if k.mode.Strong && k.graph.IsShared(next) {
		k.enter(block.SharedCell(k.graph, next))
	} else {
		k.Code, k.Self = k.code(next), 0
	}
}

func (k *kam) builtIn() bool {
	switch {
	case k.Code == block.Indirect:
		k.enter(k.Env)
	case k.Code != block.Memo:
		return false
	case k.Args == 0:
		return k.update()
	default:
		value, _ := k.cell(k.Env)
		k.enter(value)
	}
	return true
}

func (k *kam) isThunk(n graph.Node) bool {
	if k.graph.IsKnot(n) {
		f, _ := heap.Lookup(k.heap.Mem, k.Env, 1, k.length)
		if code, _ := k.cell(f); code >= block.FirstCode && k.graph.IsFunctional(k.source(code).Node) {
			return false
		}
	}
	return k.graph.IsThunk(n)
}

// force pushes an update frame for Self, or joins the one on top.
func (k *kam) force() {
	if k.Args == 0 && k.thunk() != 0 {
		k.heap.Set(k.Self, block.Indirect, k.thunk())
	} else {
		*k.heap.Mem.At(k.Self, 1) = k.frame
		k.stack[k.Top], k.stack[k.Top+1] = immediate(k.Args), k.Self
		k.Top, k.Args = k.Top+block.FrameWords, 0
	}
	k.Self = 0
}

// update overwrites the thunk on top of the stack with the value in the registers.
func (k *kam) update() bool {
	h, thunk := k.heap, k.thunk()
	if thunk == 0 {
		return false
	}
	_, frame := k.cell(thunk)
	if k.Self != 0 && k.mode.Strong {
		h.Set(thunk, block.Indirect, k.Self)
	} else {
		e := k.extent(k.source(k.Code).Node)
		if !k.fits(heap.CaptureWords(e)) {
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
	k.frame = frame
	k.popFrame()
	return true
}

func (k *kam) extent(n graph.Node) heap.Extent {
	if heap.Env != "array" {
		return heap.Extent{}
	}
	return heap.Extent{Len: k.length, Room: k.grabs[n]}
}

// fits reports whether an array of so many words can be allocated, and if not tells serve.
func (k *kam) fits(words int) bool {
	if heap.Env == "array" && int(k.heap.Next)+words > int(k.heap.End) {
		k.words = words
		return false
	}
	return true
}

func (k *kam) record(n graph.Node, cost meter.Cost) {
	entry, ok := k.ledger.Cached(k.frame, n)
	if !ok {
		entry = k.fetch(n)
	}
	entry.Runs++
	entry.Extra.Add(cost)
	op := k.graph.Op(n)
	k.pairs[k.last][op]++
	k.frame, k.last, k.recent = entry.After, op, entry
}

func (k *kam) fetch(n graph.Node) *ledger.Entry {
	return k.ledger.Fetch(k.frame, n, []block.Event{{Node: n, Cost: meter.Cost{Transitions: 1}}})
}

func (k *kam) serve() error {
	switch {
	case k.Top > stackWords:
		return k.spill()
	case k.words > 0 || k.heap.Next > k.heap.End:
		return k.room(k.words)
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
	if err := k.room(heap.CaptureWords(e)); err != nil {
		return 0, err
	}
	var env heap.Word
	env, h.Next, _ = heap.Capture(h.Mem, h.Next, k.Env, e)
	return h.Cell(k.Code, env), nil
}

func (k *kam) open() error {
	n := k.source(k.Code).Node
	k.length = heap.Len(k.heap.Mem, k.Env)
	if err := k.room(heap.ExtendWords(k.extent(n))); err != nil {
		return err
	}
	k.bind(n)
	k.advance(n)
	return nil
}

func (k *kam) code(n graph.Node) heap.Word { return block.FirstCode + heap.Word(n) }

func (k *kam) source(code heap.Word) block.Source {
	return block.Source{Node: graph.Node(code - block.FirstCode), Role: block.Plain}
}

func (k *kam) pair(n graph.Node, first, second heap.Word) heap.Word {
	h, e := k.heap, heap.Extent{Len: 2, Room: k.extent(n).Room}
	env := k.extendTwice(first, second, e.Room)
	env, h.Next, _ = heap.Capture(h.Mem, h.Next, env, e)
	return env
}

func (k *kam) variable(_ graph.Node, env heap.Word, v graph.Node, binders uint32) location {
	return location{index: k.graph.Code[v].Arg - binders, length: heap.Len(k.heap.Mem, env)}
}

func (k *kam) finish(r *Result) {
	beta := r.Transitions.Beta
	k.counts.Beta, k.work.Beta = beta, beta
	r.Transitions, r.Work = k.counts, k.work
	if k.ledger == nil {
		return
	}
	for first, row := range k.pairs {
		for second, runs := range row {
			if name := asm.Op(second).String(); runs > 0 {
				r.Profile.Instructions[name] += runs
				if asm.Op(first) != asm.Free {
					r.Profile.Pairs[[2]string{asm.Op(first).String(), name}] = runs
				}
			}
		}
	}
}
