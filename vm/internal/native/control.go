package native

import (
	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/native/cpu"
	"lkvm/vm/internal/state"
)

// thunk is a temporary that is free at the start and at the end of a block.
const thunk = cpu.Env + 1

// flipImmediate turns a count into an immediate, and back, when it is added.
const flipImmediate = -int32(heap.Immediate-1) - 1

// Starting a block.

// force has several ways in: only a thunk with no argument can join a frame, and
// the arguments in registers go on the stack. The first way loads what the others store.
func (t *translator) force() {
	t.startHere(t.block.Thunk, 0)
	t.Load(cpu.Top, onStack(-1))
	t.later(stub{kind: toJoin, site: t.JumpIfCell(cpu.Top)})
	join := len(t.stubs) - 1
	t.Load(cpu.Top+1, onStack(-2))

	for arity := block.MaxArity; arity > 0; arity-- {
		if t.startHere(t.block.Thunk, arity); arity <= cpu.ArgumentRegisters {
			t.Store(onStack(-block.Slot(arity)), cpu.Top+cpu.Register(arity-1))
		}
	}
	t.StoreConstant(word(cpu.Self, 0), state.Blackhole)
	t.StoreConstant(word(cpu.Self, 1), 0)
	t.Add(cpu.Args, cpu.Args, flipImmediate)
	t.Store(onStack(0), cpu.Args)
	t.Store(onStack(1), cpu.Self)
	t.MoveTop(state.FrameWords)
	t.stubs[join].back = t.Label()
}

func (t *translator) guard(in block.Instr, cell cpu.Register) {
	t.leadTo(t.JumpIfNot(word(cell, 0), heap.Word(in.K)), heap.Word(in.L), t.block.Arity)
	t.put(in.To, word(cell, 1))
}

func (t *translator) guardBit(in block.Instr) {
	t.Load(cpu.Code, word(t.get(in.A), 0))
	t.Add(cpu.Code, cpu.Code, -int32(in.K))
	t.leadTo(t.JumpIfOver(cpu.Code, state.CodeSpacing), heap.Word(in.L), t.block.Arity)
	t.Add(cpu.Code, cpu.Code, flipImmediate+int32(state.Number(state.NoteZero)))
	if r, ok := t.target(in.To); ok {
		t.Move(r, cpu.Code)
	} else {
		t.Store(onStack(in.To), cpu.Code)
	}
}

// guardFrame tests a word of a frame, which is never in a register.
func (t *translator) guardFrame(in block.Instr) {
	t.leadTo(t.JumpIfNot(onStack(in.A), heap.Word(in.K)), heap.Word(in.L), t.block.Arity)
}

func (t *translator) guardCells(in block.Instr, jumpIf func(a, b cpu.Register) cpu.Site) {
	t.getInto(cpu.Code, in.B)
	t.leadTo(jumpIf(t.get(in.A), cpu.Code), heap.Word(in.L), t.block.Arity)
}

// check is a Begin. Fuel comes last, as it is the only check that takes something.
func (t *translator) check(begin block.Instr) {
	if begin.L > 0 {
		t.stopIf(t.JumpIfAbove(cpu.Next, cpu.End), state.NoHeap)
	}
	if begin.A > 0 {
		t.stopIf(t.JumpIfStackFull(), state.NoStack)
	}
	if begin.B > 0 {
		t.Load(cpu.Code, cpu.Noted)
		t.stopIf(t.JumpIfAtLeast(cpu.Code, cpu.Full), state.FullLog)
	}
	if begin.K > 0 {
		t.later(stub{kind: toStop, site: t.Spend(int32(begin.K)), why: state.NoFuel, steps: begin.K})
	}
}

// own gives a block its cell.
func (t *translator) own() {
	t.Move(cpu.Env+1, cpu.Env)
	t.Move(cpu.Env, cpu.Self)
}

// note returns the place of the next word of the log. A row of notes keeps the log's length in Code.
func (t *translator) note() cpu.Place {
	if t.noted++; t.noted == 1 {
		t.Load(cpu.Code, cpu.Noted)
	}
	return cpu.Place{Area: cpu.InLog, Cell: cpu.Code, Index: t.noted - 1}
}

func (t *translator) endNotes() {
	t.Add(cpu.Code, cpu.Code, t.noted)
	t.Store(cpu.Noted, cpu.Code)
	t.noted = 0
}

// Updating thunks.

func (t *translator) overwrite(cell block.Slot, code uint32, second block.Slot) {
	r, ok := t.register(cell)
	if _, known := t.constant(cell); known || !ok {
		r = cpu.Code
		t.getInto(r, cell)
	}
	t.StoreConstant(word(r, 0), heap.Word(code))
	t.store(word(r, 1), second)
	t.barrier(r)
}

// barrier follows a store to the second word of a cell. It may spoil Self.
func (t *translator) barrier(cell cpu.Register) {
	site := t.JumpIfAtLeast(cell, cpu.Old)
	t.later(stub{kind: toRemember, site: site, cell: cell, allocated: t.allocated, back: t.Label()})
}

// update pops an update frame, and copies the value with this code to its thunk.
// It returns the jumps that it takes if there is no such frame, and if the nursery is full.
func (t *translator) update(code heap.Word) (noThunk, noHeap cpu.Site) {
	noThunk, noHeap = t.findThunk()
	t.Set(cpu.Code, code)
	t.Store(word(thunk, 0), cpu.Code)
	t.Store(word(thunk, 1), cpu.Env)
	t.Set(cpu.Self, 0)
	t.popFrame()
	return noThunk, noHeap
}

func (t *translator) share() {
	noThunk, noHeap := t.findThunk()
	t.StoreConstant(word(thunk, 0), state.Indirect)
	t.Store(word(thunk, 1), cpu.Self)
	t.popFrame()
	t.later(stub{kind: toStop, site: noHeap, why: state.NoHeap, owns: true})
	t.bind(noThunk, t.Label())
	t.own()
}

func (t *translator) findThunk() (noThunk, noHeap cpu.Site) {
	t.Load(thunk, onStack(-1))
	return t.JumpIfNoCell(thunk), t.JumpIfAbove(cpu.Next, cpu.End)
}

func (t *translator) popFrame() {
	t.barrier(thunk)
	t.stubs[len(t.stubs)-1].keepsSelf = true
	t.Load(cpu.Args, onStack(-state.FrameWords))
	t.Add(cpu.Args, cpu.Args, flipImmediate)
	t.MoveTop(-state.FrameWords)
	t.loadArguments()
	t.DispatchOnArgs()
}

// Transferring.

// transfer brings Next and the stack up to date. It returns the number of
// arguments, or the least that there can be if only Args knows it.
func (t *translator) transfer(in block.Instr) (args int, inRegister bool) {
	if t.allocated != 0 {
		t.Add(cpu.Next, cpu.Next, t.allocated)
		t.allocated = 0
	}
	if t.settleArguments(); in.To != 0 {
		t.MoveTop(int32(in.To))
	}
	if isUncertain(t.block.Arity, t.block.Arity+in.ArgsAdded()) {
		t.loadArguments()
	}
	inRegister = t.block.Arity == block.MaxArity
	if inRegister && in.ArgsAdded() != 0 {
		t.Add(cpu.Args, cpu.Args, int32(in.ArgsAdded()))
	}
	return t.block.Arity + in.ArgsAdded(), inRegister
}

func (t *translator) enter(in block.Instr) {
	cell := t.get(in.A)
	if cell != cpu.Self {
		t.Move(cpu.Self, cell)
	}
	t.Load(cpu.Code, word(cell, 0))
	t.Load(cpu.Env, word(cell, 1))
	args, inRegister := t.transfer(in)
	if !inRegister {
		t.Set(cpu.Args, heap.Word(args))
	}
	if inRegister && args < block.MaxArity {
		t.DispatchOnArgs()
	} else {
		t.Dispatch(min(args, block.MaxArity))
	}
}

func (t *translator) jump(in block.Instr) {
	code := heap.Word(in.K)
	switch args, inRegister := t.transfer(in); {
	case inRegister && args < block.MaxArity:
		t.later(stub{kind: toAnyArity, site: t.JumpIfBelow(cpu.Args, block.MaxArity), code: code})
		t.leadTo(t.Jump(), code, block.MaxArity)
	case args == 0 && t.returnsAtOnce(code): // with a dispatch of its own, which is easier to predict
		noThunk, noHeap := t.update(code)
		t.leadTo(noThunk, code, 0)
		t.leadTo(noHeap, code, 0)
	default:
		if !inRegister && args >= block.MaxArity {
			t.Set(cpu.Args, heap.Word(args))
		}
		t.leadTo(t.Jump(), code, min(args, block.MaxArity))
	}
}
