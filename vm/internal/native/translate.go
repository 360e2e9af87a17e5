package native

import (
	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/native/cpu"
	"lkvm/vm/internal/state"
)

// A translator writes a batch: its blocks, each straight along its usual path,
// and then their stubs.
//
// A block that a jump leads to sets Self, Code and Args only if it has to stop,
// so only Enter and the stubs set them. But a block of the greatest arity needs Args.
type translator struct {
	cpu.Assembler
	returnsAtOnce func(code heap.Word) bool
	sampled       bool

	starts  []start
	stubs   []stub
	layouts []layout
	offsets []int // storage for the layouts' pieces
	count   uint32

	block block.Block
	operands
	halves []block.Instr // its instructions, with the fused ones taken apart
}

// A start is the offset of the code for an entry of the table.
type start struct{ index, offset int }

func (t *translator) begin() {
	t.Assembler.Reset()
	t.starts, t.stubs, t.layouts, t.offsets = t.starts[:0], t.stubs[:0], t.layouts[:0], t.offsets[:0]
}

func (t *translator) translate(b block.Block) {
	t.Align()
	t.block, t.operands = b, operands{temporaries: t.Temporaries(), constants: t.constants[:0], arguments: argumentsOf(b)}
	t.count++
	t.halves = t.halves[:0]
	for _, in := range b.Instrs {
		if first, second, ok := in.Halves(); ok {
			t.halves = append(t.halves, first, second)
		} else {
			t.halves = append(t.halves, in)
		}
	}
	t.rest = t.halves
	first := len(t.offsets)
	for i, in := range b.Instrs {
		t.offsets = append(t.offsets, len(t.Bytes()))
		if in.Op != block.Force && (i == 0 || b.Instrs[i-1].Op == block.Force) {
			t.startHere(b.Code, b.Arity)
			t.sayRunning()
		}
		if _, _, isFused := in.Halves(); isFused {
			t.template()
		}
		t.template()
	}
	t.offsets = append(t.offsets, len(t.Bytes()))
	t.layouts = append(t.layouts, layout{Block: b, number: t.count, pieces: t.offsets[first:]})
}

func (t *translator) startHere(code heap.Word, arity int) {
	t.starts = append(t.starts, start{block.Entry(code, arity), t.Label()})
}

func (t *translator) sayRunning() {
	if t.sampled {
		t.StoreConstant(cpu.Running, heap.Word(t.count))
	}
}

// template translates the next instruction.
func (t *translator) template() {
	in, recent := t.rest[0], t.recent
	t.rest = t.rest[1:]
	if t.recent = 0; t.noted > 0 && in.Op != block.Note && in.Op != block.NoteWord {
		t.endNotes()
	}
	t.makeWay(in)
	//exhaustive:enforce
	switch in.Op {
	case block.Missing, block.Count, block.Extend, block.Capture: // of no block, of profiles, and of other environments than lists
	case block.Reach: // its blocks are not translated
	case block.Const2, block.Move2, block.Set2: // they come as their halves

	case block.Force:
		t.force()
	case block.Begin:
		t.check(in)
	case block.Update:
		noThunk, noHeap := t.update(t.block.Code)
		t.stopIf(noHeap, state.NoHeap)
		t.bind(noThunk, t.Label())
	case block.Share:
		t.share()
	case block.Own:
		t.own()

	case block.Guard:
		t.guard(in, t.getAfter(recent, in.A))
	case block.GuardHead:
		t.Load(cpu.Self, word(t.getAfter(recent, in.A), 0))
		t.guard(in, cpu.Self)
	case block.GuardTail:
		t.Load(cpu.Self, word(t.getAfter(recent, in.A), 1))
		t.guard(in, cpu.Self)
	case block.GuardBit:
		t.guardBit(in)
	case block.GuardSame:
		t.guardCells(in, t.JumpIfUnequal)
	case block.GuardOther:
		t.guardCells(in, t.JumpIfEqual)
	case block.GuardFrame:
		t.guardFrame(in)

	case block.Const:
		t.putConstant(in.To, heap.Word(in.K))
	case block.Move:
		t.move(in.To, in.A)

	case block.Head:
		t.put(in.To, word(t.get(in.A), 0))
	case block.Tail:
		t.put(in.To, word(t.get(in.A), 1))
	case block.Split:
		t.split(t.get(in.A), in.To, in.B)
	case block.Split2:
		t.split2(in)
	case block.Skip:
		t.put(in.To, word(t.walk(in.A, in.K-1), 1))
	case block.Lookup:
		t.put(in.To, word(t.walk(in.A, in.K), 0))

	case block.Link:
		t.putCell(in.To, t.links(in.A, in.B))
	case block.Close1:
		t.close(in, in.A)
	case block.Close2:
		t.close(in, in.A, in.B)
	case block.Close3:
		t.close(in, in.A, in.B, in.C())

	case block.Set:
		t.overwrite(in.A, in.K, in.B)

	case block.Note:
		t.store(t.note(), in.A)
	case block.NoteWord:
		t.StoreConstant(t.note(), heap.Word(in.K))

	case block.Leave:
		t.stop(t.block, state.AtHead)
	case block.Enter:
		t.enter(in)
	case block.Jump:
		t.getInto(cpu.Env, in.A)
		t.jump(in)
	case block.Jump2:
		t.putCell(block.EnvSlot, t.links(in.A, in.B))
		t.jump(in)
	case block.Goto:
		t.Set(cpu.Env, 0)
		t.jump(in)
	}
}
