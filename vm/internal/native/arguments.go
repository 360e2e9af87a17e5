package native

import (
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/native/cpu"
)

// Between blocks, the top two arguments are in the registers from cpu.Top on, and
// not on the stack. Both sides of a jump know the arity, and so how many there are.
//
// Within a block, such a register keeps its argument for as long as it can. A
// word that is to end on top of the stack is written straight to its register.

// noSlot stands for an argument register that is not in use.
const noSlot = block.EnvSlot

// arguments says which slots of the stack are in the argument registers.
type arguments struct {
	held   [cpu.ArgumentRegisters]block.Slot // now
	wanted [cpu.ArgumentRegisters]block.Slot // at the end of the block
	rise   block.Slot                        // the slots below it outlast the block
	rest   []block.Instr                     // the instructions after the one that is being translated
}

func argumentsOf(b block.Block) (a arguments) {
	transfer := b.Instrs[len(b.Instrs)-1]
	after := b.Arity + transfer.ArgsAdded()
	if isUncertain(b.Arity, after) {
		after = 0
	}
	a.rise = transfer.To
	for i := range cpu.ArgumentRegisters {
		if a.held[i], a.wanted[i] = noSlot, noSlot; i < b.Arity {
			a.held[i] = -1 - block.Slot(i)
		}
		if i < after {
			a.wanted[i] = a.rise - 1 - block.Slot(i)
		}
	}
	return a
}

// isUncertain reports whether a block cannot know how many arguments it leaves
// in registers. It then leaves them both there and on the stack.
func isUncertain(arity, leastAfter int) bool {
	return arity == block.MaxArity && leastAfter < cpu.ArgumentRegisters
}

func indexOf(slots *[cpu.ArgumentRegisters]block.Slot, s block.Slot) (int, bool) {
	for i, other := range slots {
		if other == s && s != noSlot {
			return i, true
		}
	}
	return 0, false
}

// isLive reports whether the word that is now in a slot is needed after this instruction.
func (a *arguments) isLive(s block.Slot) bool {
	for i := range a.rest {
		if a.rest[i].Has(block.Reads, s) {
			return true
		}
		if a.rest[i].Has(block.Writes, s) {
			return false
		}
	}
	return s < a.rise
}

// makeWay empties the argument registers that an instruction is going to write.
// One whose word only that instruction still reads can keep it until then.
func (t *translator) makeWay(in block.Instr) {
	for i, s := range t.wanted {
		if s == noSlot || !in.Has(block.Writes, s) {
			continue
		}
		if held := t.held[i]; held != noSlot && !in.Has(block.Writes, held) && t.isLive(held) {
			t.evict(i, in)
		}
	}
}

// evict moves the word in an argument register to the register in which it is
// to end, or else to its slot. The instruction in is about to run.
func (t *translator) evict(i int, in block.Instr) {
	s := t.held[i]
	t.held[i] = noSlot
	j, ok := indexOf(&t.wanted, s)
	if !ok {
		t.Store(onStack(s), cpu.Top+cpu.Register(i))
		return
	}
	if other := t.held[j]; other != noSlot && (t.isLive(other) || in.Has(block.Reads, other)) {
		t.Store(onStack(other), cpu.Top+cpu.Register(j))
	}
	t.Move(cpu.Top+cpu.Register(j), cpu.Top+cpu.Register(i))
	t.held[j] = s
}

// settleArguments leaves the registers as the next block expects them, before the stack's top moves.
func (t *translator) settleArguments() {
	for i := range t.held {
		if s := t.held[i]; s != noSlot && s != t.wanted[i] && s < t.rise {
			t.evict(i, block.Instr{})
		}
	}
	for i, s := range t.wanted {
		if s != noSlot && t.held[i] != s {
			t.Load(cpu.Top+cpu.Register(i), onStack(s))
		}
	}
}

// loadArguments fills the registers from the top of the stack, whatever is there.
func (t *translator) loadArguments() {
	for i := range cpu.ArgumentRegisters {
		t.Load(cpu.Top+cpu.Register(i), onStack(-1-block.Slot(i)))
	}
}
