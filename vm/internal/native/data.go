package native

import (
	"slices"

	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/native/cpu"
)

// operands says where a block's slots are. The first temporaries are registers,
// as are the top arguments, and all other slots are on the stack.
type operands struct {
	arguments
	temporaries int
	constants   []constant // temporaries that are not written, as their values are known
	allocated   int32      // words past Next, which moves only at the end of the block
	noted       int32      // words past the log's length, which moves only after a row of notes
	recent      block.Slot // a temporary on the stack that the last instruction left in Code too, or 0
}

type constant struct {
	slot  block.Slot
	value heap.Word
}

func onStack(s block.Slot) cpu.Place { return cpu.Place{Area: cpu.Stack, Index: int32(s)} }

func word(cell cpu.Register, i int32) cpu.Place {
	return cpu.Place{Area: cpu.Heap, Cell: cell, Index: i}
}

func (o *operands) register(s block.Slot) (cpu.Register, bool) {
	if i, ok := indexOf(&o.held, s); ok {
		return cpu.Top + cpu.Register(i), true
	}
	return o.temporary(s)
}

func (o *operands) temporary(s block.Slot) (cpu.Register, bool) {
	i := int(s - block.EnvSlot)
	return cpu.Env + cpu.Register(i), i >= 0 && i < o.temporaries
}

func (o *operands) constant(s block.Slot) (heap.Word, bool) {
	for _, c := range o.constants {
		if c.slot == s {
			return c.value, true
		}
	}
	return 0, false
}

// destination returns the register to which a slot is written, if it is written to one.
func (o *operands) destination(s block.Slot) (cpu.Register, bool) {
	if i, ok := indexOf(&o.wanted, s); ok {
		return cpu.Top + cpu.Register(i), true
	}
	return o.temporary(s)
}

// target is destination, for a slot that is about to be written.
func (o *operands) target(s block.Slot) (cpu.Register, bool) {
	o.constants = slices.DeleteFunc(o.constants, func(c constant) bool { return c.slot == s })
	if i, ok := indexOf(&o.held, s); ok {
		o.held[i] = noSlot
	}
	if i, ok := indexOf(&o.wanted, s); ok {
		o.held[i] = s
	}
	return o.destination(s)
}

// Reading slots.

// get returns a register that holds a slot: its own, or Self.
func (t *translator) get(s block.Slot) cpu.Register {
	if r, ok := t.register(s); ok {
		if _, known := t.constant(s); !known {
			return r
		}
	}
	t.getInto(cpu.Self, s)
	return cpu.Self
}

// getAfter is get, after an instruction that left the slot recent in Code.
func (t *translator) getAfter(recent, s block.Slot) cpu.Register {
	if s == recent && s != 0 {
		return cpu.Code
	}
	return t.get(s)
}

func (t *translator) getInto(to cpu.Register, s block.Slot) {
	if value, ok := t.constant(s); ok {
		t.Set(to, value)
	} else if r, ok := t.register(s); !ok {
		t.Load(to, onStack(s))
	} else if r != to {
		t.Move(to, r)
	}
}

// store copies a slot to memory, through Self if need be.
func (t *translator) store(to cpu.Place, s block.Slot) {
	if value, ok := t.constant(s); ok {
		t.StoreConstant(to, value)
	} else {
		t.Store(to, t.get(s))
	}
}

// Writing slots.

// put copies a word of memory to a slot, through Code if need be.
func (t *translator) put(s block.Slot, from cpu.Place) {
	if r, ok := t.target(s); ok {
		t.Load(r, from)
	} else {
		t.Load(cpu.Code, from)
		t.Store(onStack(s), cpu.Code)
		t.recent = s
	}
}

func (t *translator) putConstant(s block.Slot, value heap.Word) {
	if r, ok := t.target(s); s >= block.EnvSlot {
		t.constants = append(t.constants, constant{s, value})
	} else if ok {
		t.Set(r, value)
	} else {
		t.StoreConstant(onStack(s), value)
	}
}

func (t *translator) move(to, from block.Slot) {
	if to == from {
		return
	}
	if r, ok := t.destination(to); ok {
		t.getInto(r, from)
	} else {
		t.store(onStack(to), from)
	}
	t.target(to)
}

// Reading environments.

func (t *translator) split(link cpu.Register, first, second block.Slot) {
	if r, ok := t.destination(first); ok && r == link {
		t.put(second, word(link, 1))
		t.put(first, word(link, 0))
	} else {
		t.put(first, word(link, 0))
		t.put(second, word(link, 1))
	}
}

func (t *translator) split2(in block.Instr) {
	list := t.get(in.A)
	if list == cpu.Self {
		t.Move(cpu.Code, list)
		list = cpu.Code
	}
	t.Load(cpu.Self, word(list, 1))
	t.put(in.To, word(list, 0))
	t.split(cpu.Self, in.B, in.C())
}

// walk returns a register that holds the list in a slot without so many links.
func (t *translator) walk(s block.Slot, links uint32) cpu.Register {
	const unrolled = 16
	if links > unrolled {
		t.getInto(cpu.Self, s)
		t.Set(cpu.Code, heap.Word(links))
		loop := t.Label()
		t.Load(cpu.Self, word(cpu.Self, 1))
		t.Add(cpu.Code, cpu.Code, -1)
		t.bind(t.JumpIfNotZero(cpu.Code), loop)
		return cpu.Self
	}
	list := t.get(s)
	for range links {
		t.Load(cpu.Self, word(list, 1))
		list = cpu.Self
	}
	return list
}

// Allocating.

func (t *translator) newWord() cpu.Place {
	t.allocated++
	return word(cpu.Next, t.allocated-1)
}

// storeCell stores the cell that lies so many words past Next.
func (t *translator) storeCell(to cpu.Place, offset int32) {
	if offset == 0 {
		t.Store(to, cpu.Next)
	} else {
		t.Add(cpu.Code, cpu.Next, offset)
		t.Store(to, cpu.Code)
	}
}

func (t *translator) putCell(s block.Slot, offset int32) {
	if r, ok := t.target(s); ok {
		t.Add(r, cpu.Next, offset)
	} else {
		t.storeCell(onStack(s), offset)
	}
}

// links builds the list of some slots, the last being its rest, and returns its offset.
func (t *translator) links(slots ...block.Slot) int32 {
	start := t.allocated
	for i, s := range slots {
		if i > 0 && i < len(slots)-1 {
			rest := t.newWord()
			t.storeCell(rest, t.allocated)
		}
		t.store(t.newWord(), s)
	}
	return start
}

// close builds a closure whose environment is the list of some slots.
func (t *translator) close(in block.Instr, slots ...block.Slot) {
	if len(slots) == 1 {
		t.StoreConstant(t.newWord(), heap.Word(in.K))
		t.store(t.newWord(), slots[0])
	} else {
		list := t.links(slots...)
		t.StoreConstant(t.newWord(), heap.Word(in.K))
		t.storeCell(t.newWord(), list)
	}
	t.putCell(in.To, t.allocated-2)
}
