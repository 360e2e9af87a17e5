package native

import (
	"lkvm/heap"
	"lkvm/internal/block"
)

// The machine's registers. Between blocks, self, code and env describe the
// closure being entered; within one, the first two are scratch.
const (
	self  = rax
	code  = rcx
	env   = rdx
	top   = rbx
	next  = rsi
	base  = rdi // of the state
	mem   = r8
	table = r9
	fuel  = r10
	args  = r11
)

// temporaries hold the slots from block.EnvSlot on. Further ones stay on the stack.
var temporaries = [...]register{env, r12, r13, r14, r15, rbp}

// In the last column alone, the number of arguments is not known beforehand.
const lastColumn = block.Columns - 1

// A translator writes the template of each instruction of a block.
type translator struct {
	encoder
	unit      *block.Unit
	exit      int   // the offset of a return to Go
	branches  []int // the offset of the way out of each guard still to come
	column    block.Slot
	allocated int32 // words past next, which moves only when it must
}

// translate appends a block, and returns the offset at which it starts.
func (t *translator) translate(instrs []block.Instr) int {
	header, last := instrs[0], instrs[len(instrs)-1]
	t.branches, t.column = t.branches[:0], header.B
	for _, in := range instrs {
		if in.Op.Guards() {
			t.branches = append(t.branches, len(t.code))
			t.branch(in, header)
		}
	}
	t.exit, t.allocated = len(t.code), 0
	t.ret()

	start := len(t.code)
	if header.Op != block.Begin || header.L > block.BarrierWords {
		t.checkHeap(header.L)
	}
	if header.Op == block.Force || last.To > 0 {
		t.compute(cmp, w64, top, at(base, ceilingOffset))
		t.jumpBackIf(above, t.exit)
	}
	if header.K > 0 {
		t.computeConstant(cmp, w64, fuel, int32(header.K))
		t.jumpBackIf(below, t.exit)
	}
	for _, in := range instrs {
		t.template(in)
	}
	return start
}

// checkHeap spoils no register, because a branch of a trace needs them all.
func (t *translator) checkHeap(words uint32) {
	if words <= heap.Slack/2 {
		t.compute(cmp, w32, next, at(base, endOffset))
	} else {
		t.computeConstant(add, w32, next, int32(words))
		t.compute(cmp, w32, next, at(base, endOffset))
		t.lea(next, at(next, -int32(words)))
	}
	t.jumpBackIf(above, t.exit)
}

func (t *translator) template(in block.Instr) {
	switch in.Op {
	case block.Force:
		t.force()
	case block.Update, block.Share:
		t.update(in.Op)

	case block.Const:
		t.set(slot(in.To), in.K)
	case block.Const2:
		t.set(slot(in.To), in.K)
		t.set(slot(in.B), in.L)
	case block.Move:
		t.put(in.To, slot(in.A))
	case block.Move2:
		t.put(in.To, slot(in.A))
		t.put(in.B, slot(in.C()))
	case block.Head:
		t.put(in.To, word(t.get(in.A), 0))
	case block.Tail:
		t.put(in.To, word(t.get(in.A), 1))
	case block.Split:
		t.split(t.get(in.A), in.To, in.B)
	case block.Split2:
		t.move(rcx, slot(in.A))
		t.load(rax, word(rcx, 1))
		t.put(in.To, word(rcx, 0))
		t.split(rax, in.B, in.C())
	case block.Skip:
		t.put(in.To, word(t.walk(in.A, in.K-1), 1))
	case block.Lookup:
		t.put(in.To, word(t.walk(in.A, in.K), 0))

	case block.Link:
		t.putCell(in.To, t.links(in.A, in.B))
	case block.Close1:
		t.set(t.newWord(), in.K)
		t.store(t.newWord(), t.get(in.A))
		t.putCell(in.To, t.allocated-2)
	case block.Close2:
		t.close(in, t.links(in.A, in.B))
	case block.Close3:
		t.close(in, t.links(in.A, in.B, in.C()))

	case block.Guard:
		t.guard(in, t.get(in.A))
	case block.GuardHead, block.GuardTail:
		t.load(rax, word(t.get(in.A), int32(in.Op-block.GuardHead)))
		t.guard(in, rax)
	case block.Set:
		t.overwrite(in.A, in.K, in.B)
	case block.Set2:
		t.putCell(in.To, t.links(in.A, in.B))
		t.overwrite(in.C(), in.K, in.To)

	case block.Enter:
		t.move(self, slot(in.A))
		t.load(code, word(self, 0))
		t.load(env, word(self, 1))
		t.transfer(in)
		t.dispatch(in)
	case block.Jump:
		t.move(env, slot(in.A))
		t.jump(in)
	case block.Jump2:
		t.putCell(block.EnvSlot, t.links(in.A, in.B))
		t.jump(in)
	case block.Goto:
		t.compute(xor, w32, env, direct(env))
		t.jump(in)
	}
}

// Operands.

func slot(s block.Slot) operand {
	if i := int(s - block.EnvSlot); i >= 0 && i < len(temporaries) {
		return direct(temporaries[i])
	}
	return at(top, 4*int32(s))
}

func word(cell register, i int32) operand { return indexed(mem, cell, 2, 4*i) }

func (t *translator) move(to register, from operand) {
	if from != direct(to) {
		t.load(to, from)
	}
}

// get returns a register that holds a slot: its own, or rax.
func (t *translator) get(s block.Slot) register {
	if o := slot(s); !o.memory {
		return o.base
	}
	t.load(rax, slot(s))
	return rax
}

// put copies an operand to a slot, through rcx if need be.
func (t *translator) put(s block.Slot, from operand) {
	switch to := slot(s); {
	case !to.memory:
		t.move(to.base, from)
	case !from.memory:
		t.store(to, from.base)
	default:
		t.load(rcx, from)
		t.store(to, rcx)
	}
}

// Reading environments.

func (t *translator) split(cell register, first, second block.Slot) {
	if slot(first) == direct(cell) {
		t.put(second, word(cell, 1))
		t.put(first, word(cell, 0))
	} else {
		t.put(first, word(cell, 0))
		t.put(second, word(cell, 1))
	}
}

// walk returns a register that holds the list in a slot without so many links.
func (t *translator) walk(s block.Slot, links uint32) register {
	const unrolled = 12
	list := t.get(s)
	if links > unrolled {
		t.move(rax, direct(list))
		t.set(direct(rcx), links)
		loop := len(t.code)
		t.load(rax, word(rax, 1))
		t.computeConstant(sub, w32, rcx, 1)
		t.jumpBackIf(notZero, loop)
		return rax
	}
	for range links {
		t.load(rax, word(list, 1))
		list = rax
	}
	return list
}

// Guarding.

func (t *translator) guard(in block.Instr, cell register) {
	t.compareConstant(word(cell, 0), in.K)
	t.jumpBackIf(notZero, t.branches[0])
	t.branches = t.branches[1:]
	t.put(in.To, word(cell, 1))
}

func (t *translator) branch(guard, header block.Instr) {
	t.set(direct(code), guard.L)
	t.compute(xor, w32, self, direct(self))
	if header.Op == block.Force {
		t.compute(xor, w32, args, direct(args))
	}
	t.jumpThrough(indexed(table, code, 3, 8*int32(header.B)))
}

// Allocating.

func (t *translator) newWord() operand {
	t.allocated++
	return word(next, t.allocated-1)
}

// commit moves next past what has been allocated.
func (t *translator) commit() {
	if t.allocated != 0 {
		t.computeConstant(add, w32, next, t.allocated)
	}
	t.allocated = 0
}

func (t *translator) storeCell(to operand, offset int32) {
	if offset == 0 {
		t.store(to, next)
	} else {
		t.lea(rcx, at(next, offset))
		t.store(to, rcx)
	}
}

// putCell sets a slot to the cell so many words past next.
func (t *translator) putCell(s block.Slot, offset int32) {
	if to := slot(s); to.memory {
		t.storeCell(to, offset)
	} else {
		t.lea(to.base, at(next, offset))
	}
}

// links builds the list of some slots, the last being its rest, and returns its offset.
func (t *translator) links(slots ...block.Slot) int32 {
	start := t.allocated
	for i, s := range slots {
		if i > 0 && i < len(slots)-1 {
			t.storeCell(t.newWord(), t.allocated)
		}
		t.store(t.newWord(), t.get(s))
	}
	return start
}

func (t *translator) close(in block.Instr, list int32) {
	t.set(t.newWord(), in.K)
	t.storeCell(t.newWord(), list)
	t.putCell(in.To, t.allocated-2)
}

// Updating.

func (t *translator) force() {
	thunk := temporaries[1]
	t.test(args, args)
	hasArguments := t.skipIf(notZero)
	t.load(thunk, at(top, -4))
	t.test(thunk, thunk)
	onFloor := t.skipIf(zero)
	t.set(word(self, 0), uint32(block.Indirect))
	t.store(word(self, 1), thunk)
	t.remember(self)
	joined := t.skip()

	t.land(hasArguments)
	t.land(onFloor)
	t.set(word(self, 1), 0)
	t.computeConstant(xor, w32, args, immediateBit)
	t.store(at(top, 0), args)
	t.store(at(top, 4), self)
	t.computeConstant(add, w64, top, 4*block.FrameWords)
	t.land(joined)
}

func (t *translator) overwrite(thunk block.Slot, newCode uint32, newEnv block.Slot) {
	t.load(rcx, slot(thunk))
	t.set(word(rcx, 0), newCode)
	t.store(word(rcx, 1), t.get(newEnv))
	t.commit()
	t.remember(rcx)
}

// update needs the exact code in its register.
func (t *translator) update(op block.Op) {
	thunk := temporaries[1]
	t.load(thunk, at(top, -4))
	t.test(thunk, thunk)
	t.jumpBackIf(zero, t.exit)
	if op == block.Update {
		t.store(word(thunk, 0), code)
		t.store(word(thunk, 1), env)
	} else {
		t.set(word(thunk, 0), uint32(block.Indirect))
		t.store(word(thunk, 1), self)
	}
	t.remember(thunk)
	t.load(args, at(top, -8))
	t.computeConstant(xor, w32, args, immediateBit)
	t.computeConstant(sub, w64, top, 4*block.FrameWords)
	t.dispatchOnArgs()
}

const immediateBit = -int32(heap.Immediate-1) - 1

// remember is heap.Remember for the second word of a cell. It spoils the cell's register.
func (t *translator) remember(cell register) {
	t.compute(cmp, w32, cell, at(base, oldOffset))
	young := t.skipIf(below)
	t.computeConstant(add, w32, cell, 1)
	t.store(word(next, 0), cell)
	t.load(cell, at(base, rememberedOffset))
	t.store(word(next, 1), cell)
	t.store(at(base, rememberedOffset), next)
	t.computeConstant(add, w32, next, 2)
	t.land(young)
}

// Transferring.

// transfer brings next, fuel, top and args up to date.
func (t *translator) transfer(in block.Instr) {
	t.commit()
	if in.L != 0 {
		t.computeConstant(sub, w64, fuel, int32(in.L))
	}
	if in.To != 0 {
		t.computeConstant(add, w64, top, 4*int32(in.To))
	}
	if t.column < lastColumn {
		t.set(direct(args), uint32(t.column+in.To))
	} else if in.To != 0 {
		t.computeConstant(add, w32, args, int32(in.To))
	}
}

func (t *translator) jump(in block.Instr) {
	t.set(direct(code), in.K)
	t.compute(xor, w32, self, direct(self))
	t.transfer(in)
	if t.column < lastColumn && t.column+in.To == 0 && t.unit.IsValue(heap.Word(in.K)) { // the block there is just this
		t.checkHeap(block.BarrierWords)
		t.update(block.Update)
	} else {
		t.dispatch(in)
	}
}

// dispatch goes to the block for code and args, after the transfer in.
func (t *translator) dispatch(in block.Instr) {
	if t.column < lastColumn || in.To >= 0 {
		t.jumpThrough(indexed(table, code, 3, 8*int32(min(t.column+in.To, lastColumn))))
	} else {
		t.dispatchOnArgs()
	}
}

func (t *translator) dispatchOnArgs() {
	column := temporaries[1]
	t.set(direct(column), lastColumn)
	t.compute(cmp, w32, args, direct(column))
	t.loadIf(below, column, direct(args))
	t.compute(add, w32, column, direct(code))
	t.jumpThrough(indexed(table, column, 3, 0))
}
