package emit

import (
	"slices"

	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/state"
	"lkvm/vm/internal/symbolic"
)

// Select chooses the instructions for an outcome.
func (e *Emitter) Select(o *symbolic.Outcome, task Task) {
	e.Outcome, e.task, e.words, e.Instrs = o, task, 0, e.Instrs[:0]
	e.register = append(e.register[:0], make([]register, len(o.Values))...)
	e.reset(o.Taken)
	if e.selectGuards(); o.Leaves {
		e.transfer = step{Instr: block.Instr{Op: block.Leave}}
		return
	}
	for _, env := range o.Opened {
		e.load(env)
	}
	for _, u := range o.Updates {
		e.perform(block.Instr{Op: block.Set, K: uint32(u.Code)}, e.build(u.Cell), e.build(u.Second))
		e.words += block.BarrierWords
	}
	e.selectNotes()
	// From the top down, because the lowest places hold words that are still needed.
	for i, r := range slices.Backward(o.Stack) {
		e.leave(e.build(r), block.Slot(i-o.Taken))
	}
	e.selectTransfer()
	e.selectBegin()
}

// selectNotes builds the cells first, so that the notes follow each other, and native code can write them at once.
func (e *Emitter) selectNotes() {
	for _, r := range e.Notes {
		if e.Values[r].Kind != symbolic.Constant {
			e.build(r)
		}
	}
	for _, r := range e.Notes {
		if v := &e.Values[r]; v.Kind == symbolic.Constant && heap.Word(v.Index) >= heap.Immediate {
			e.perform(block.Instr{Op: block.NoteWord, K: v.Index})
		} else {
			e.perform(block.Instr{Op: block.Note}, e.build(r))
		}
	}
}

func (e *Emitter) selectTransfer() {
	t := step{Instr: block.Instr{To: block.Slot(len(e.Stack) - e.Taken), K: uint32(e.Next.Code), L: uint32(e.ArgsAdded)}}
	switch operand := e.Next.Operand; {
	case e.Next.Code == 0:
		t.Op, t.in[0] = block.Enter, e.build(operand)
	case operand == 0:
		t.Op = block.Goto
	case e.isOwnLink(operand):
		t.Op, t.in[0], t.in[1] = block.Jump2, e.build(e.Values[operand].First), e.build(e.Values[operand].Rest)
		e.charge(e.task.Node, 0, 2)
	default:
		t.Op, t.in[0] = block.Jump, e.build(operand)
	}
	e.transfer = t
}

func (e *Emitter) selectBegin() {
	begin, rise := block.Instr{Op: block.Begin, B: block.Slot(len(e.Notes)), K: e.Beta, L: e.words}, e.transfer.To
	if e.task.IsThunk {
		rise, begin.L = rise+state.FrameWords, begin.L+block.BarrierWords
	}
	begin.A = max(rise, 0)
	e.Instrs = append(e.Instrs, begin)
	if e.task.Count != 0 {
		e.Instrs = append(e.Instrs, block.Instr{Op: block.Count, K: e.task.Count, L: e.Beta})
	}
}

// build returns the register of r, after the instructions that make it. It
// recurses no deeper than the number of values in one block.
func (e *Emitter) build(r symbolic.Ref) register {
	if e.register[r] != 0 {
		return e.register[r]
	}
	var made register
	switch v := &e.Values[r]; v.Kind {
	case symbolic.Incoming:
		made = incomingRegister(int(v.Index))
	case symbolic.Constant: // it costs less to make again than to keep
		return e.define(block.Instr{Op: block.Const, K: v.Index})
	case symbolic.Link:
		first := e.build(v.First)
		made = e.define(block.Instr{Op: block.Link}, first, e.build(v.Rest))
		e.charge(e.task.Node, 0, 2)
	case symbolic.Extension:
		first := e.build(v.First)
		made = e.define(block.Instr{Op: block.Extend, K: v.Extent.Len, L: v.Extent.Room}, first, e.build(v.Rest))
		if v.Extent.Len > 0 { // an array is written in place
			e.words += block.BarrierWords
		} else {
			e.charge(e.task.Node, 0, heap.ExtendWords(v.Extent))
		}
	case symbolic.Copy:
		made = e.define(block.Instr{Op: block.Capture, K: v.Extent.Len, L: v.Extent.Room}, e.build(v.Rest))
		e.charge(e.task.Node, v.Extent.Len+v.Extent.Room, heap.CaptureWords(v.Extent))
	default:
		made = e.buildCell(v)
	}
	e.register[r] = made
	return made
}

// isOwnLink reports whether env is a new link of a list, and has one use.
func (e *Emitter) isOwnLink(env symbolic.Ref) bool {
	return e.Values[env].Kind == symbolic.Link && e.Values[env].Uses == 1
}

// closing gives the instruction for a closure with so many new links.
var closing = [...]block.Op{block.Close1, block.Close2, block.Close3}

// buildCell makes a closure, and the links that only it uses, in one instruction.
func (e *Emitter) buildCell(v *symbolic.Value) register {
	var in [3]register
	links, env := 0, v.Rest
	for ; links < len(closing)-1 && e.isOwnLink(env); links++ {
		in[links], env = e.build(e.Values[env].First), e.Values[env].Rest
	}
	in[links] = e.build(env)
	e.charge(v.Source.Node, 0, 2+2*links)
	return e.define(block.Instr{Op: closing[links], K: v.Index}, in[:]...)
}
