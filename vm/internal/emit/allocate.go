package emit

import (
	"slices"

	"lkvm/vm/internal/block"
)

// A register names one value of a block until it is given a slot. 0 is none.
// The words that the block takes from the stack come first, then the opened
// environments, then all that the block defines.
type register int32

func incomingRegister(index int) register { return 1 + register(index) }

// A step is an instruction on registers.
type step struct {
	block.Instr
	in, out [3]register
}

type registerInfo struct {
	lastUse int // the index of a step
	slot    block.Slot
	isFound bool // whether it has its slot before the first step
	isLeft  bool // whether the block leaves it on the stack, in slot
}

// An allocator collects the steps of a block's body, and gives their registers slots.
type allocator struct {
	steps     []step
	registers []registerInfo
	busy      []register    // the register in each temporary, from EnvSlot on
	late      []block.Instr // moves to places that were in use when their values were made
}

func (a *allocator) reset(taken int) {
	a.steps, a.late, a.busy = a.steps[:0], a.late[:0], a.busy[:0]
	a.registers = append(a.registers[:0], registerInfo{})
	for i := range block.Slot(taken) {
		a.registers = append(a.registers, registerInfo{slot: -1 - i, isFound: true})
	}
}

// opened returns the register of an environment that is in the next temporary.
func (a *allocator) opened() register {
	r := a.fresh()
	a.registers[r] = registerInfo{slot: block.EnvSlot + block.Slot(len(a.busy)), isFound: true}
	a.busy = append(a.busy, r)
	return r
}

func (a *allocator) fresh() register {
	a.registers = append(a.registers, registerInfo{})
	return register(len(a.registers) - 1)
}

func (a *allocator) perform(instr block.Instr, in ...register) {
	s := step{Instr: instr}
	copy(s.in[:], in)
	a.steps = append(a.steps, s)
}

func (a *allocator) define(instr block.Instr, in ...register) register {
	a.perform(instr, in...)
	out := a.fresh()
	a.steps[len(a.steps)-1].out[0] = out
	return out
}

// leave has the block leave r at a place on the stack.
func (a *allocator) leave(r register, place block.Slot) {
	info := a.registers[r]
	if info.isFound && info.slot == place {
		return
	}
	if info.isFound || info.isLeft {
		r = a.define(block.Instr{Op: block.Move}, r)
	}
	a.registers[r].isLeft, a.registers[r].slot = true, place
}

// Allocate gives each register a slot, and completes the block. Every
// instruction reads its operands before it writes.
func (e *Emitter) Allocate() {
	e.protectTransfer()
	for i, s := range e.steps {
		for _, r := range s.in {
			e.registers[r].lastUse = i
		}
	}
	for _, r := range e.transfer.in {
		e.registers[r].lastUse = len(e.steps)
	}

	for i, s := range e.steps {
		s.SetSlots(block.Reads, e.slots(s.in))
		for _, r := range s.out {
			if r != 0 {
				e.place(r, i)
			}
		}
		s.SetSlots(block.Writes, e.slots(s.out))
		e.Instrs = append(e.Instrs, s.Instr)
	}
	e.transfer.SetSlots(block.Reads, e.slots(e.transfer.in))
	e.Instrs = append(append(e.Instrs, e.late...), e.transfer.Instr)
}

func (a *allocator) slots(of [3]register) [3]block.Slot {
	return [...]block.Slot{a.registers[of[0]].slot, a.registers[of[1]].slot, a.registers[of[2]].slot}
}

// protectTransfer saves each operand of the transfer whose place the block fills.
func (e *Emitter) protectTransfer() {
	for i, r := range e.transfer.in {
		info := e.registers[r]
		overwrites := func(other registerInfo) bool { return other.isLeft && other.slot == info.slot }
		if info.isFound && slices.ContainsFunc(e.registers, overwrites) {
			e.transfer.in[i] = e.fresh()
			move := step{Instr: block.Instr{Op: block.Move}, in: [3]register{r}, out: [3]register{e.transfer.in[i]}}
			e.steps = slices.Insert(e.steps, 0, move)
		}
	}
}

// place chooses the slot of r, which step now defines.
func (a *allocator) place(r register, now int) {
	info := &a.registers[r]
	if info.isLeft && (info.slot >= 0 || a.registers[incomingRegister(int(-1-info.slot))].lastUse <= now) {
		return
	}
	i := slices.IndexFunc(a.busy, func(b register) bool { return a.registers[b].lastUse <= now })
	if i < 0 {
		i, a.busy = len(a.busy), append(a.busy, 0)
	}
	temporary := block.EnvSlot + block.Slot(i)
	if info.isLeft {
		a.late = append(a.late, block.Instr{Op: block.Move, To: info.slot, A: temporary})
		info.lastUse = len(a.steps)
	}
	a.busy[i], info.slot = r, temporary
}
