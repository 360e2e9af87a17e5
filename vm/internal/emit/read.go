package emit

import (
	"cmp"
	"slices"

	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/symbolic"
)

// selectGuards gives each opened environment the next temporary, and appends the
// guards that no earlier block has checked.
func (e *Emitter) selectGuards() {
	for _, env := range e.Opened {
		e.register[env] = e.opened()
	}
	for i, g := range e.Guards {
		if cell := &e.Values[g.Subject]; cell.Kind.IsRead() {
			e.charge(e.task.Node, e.links(cell, cell.Index), 0)
		}
		if i >= e.task.Proved {
			e.selectGuard(g, e.task.Branches[i])
		}
	}
}

func (e *Emitter) selectGuard(g symbolic.Guard, branch heap.Word) {
	guard := block.Instr{L: uint32(branch)}
	switch g.Kind {
	case symbolic.IsWord:
		guard.Op, guard.A, guard.K = block.GuardFrame, e.find(g.Subject, 0), uint32(g.Word)
	case symbolic.IsSame:
		spare := e.spareFor(g)
		guard.Op, guard.A, guard.B = block.GuardSame, e.find(g.Subject, spare), e.find(g.Other, spare+1)
		if g.Word == 0 {
			guard.Op = block.GuardOther
		}
	case symbolic.IsBit:
		guard.Op, guard.To, guard.K = block.GuardBit, e.slotOf(g.Other), uint32(g.Word)
		guard.A = e.find(g.Subject, guard.To)
	case symbolic.HasCode:
		guard.To, guard.K = e.slotOf(g.Other), uint32(g.Word)
		switch cell := &e.Values[g.Subject]; cell.Kind {
		case symbolic.Head:
			guard.Op, guard.A = block.GuardHead, e.findLink(cell.Rest, cell.Index, guard.To)
		case symbolic.Tail:
			guard.Op, guard.A = block.GuardTail, e.findLink(cell.Rest, cell.Index-1, guard.To)
		default:
			guard.Op, guard.A = block.Guard, e.find(g.Subject, guard.To)
		}
	}
	e.Instrs = append(e.Instrs, guard)
}

func (e *Emitter) slotOf(env symbolic.Ref) block.Slot { return e.registers[e.register[env]].slot }

// spareFor returns the first temporary that no guard before g has filled.
func (e *Emitter) spareFor(g symbolic.Guard) block.Slot {
	for _, later := range e.Guards[slices.Index(e.Guards, g):] {
		if later.Opens() {
			return e.slotOf(later.Other)
		}
	}
	return block.EnvSlot + block.Slot(len(e.Opened))
}

// find returns a slot that has a value for a guard. If no slot has it, find reads it into spare.
func (e *Emitter) find(r symbolic.Ref, spare block.Slot) block.Slot {
	read := block.Instr{To: spare}
	switch v := &e.Values[r]; v.Kind {
	case symbolic.Incoming:
		return -1 - block.Slot(v.Index)
	case symbolic.Opened:
		return e.slotOf(r)
	case symbolic.Tail:
		return e.findLink(v.Rest, v.Index, spare)
	case symbolic.Head:
		read.Op, read.A = block.Head, e.findLink(v.Rest, v.Index, spare)
	case symbolic.Indexed:
		read.Op, read.A, read.K, read.L = block.Lookup, e.slotOf(v.Rest), v.Index, e.Values[v.Rest].Extent.Len
	default:
		read.Op, read.K = block.Const, v.Index
	}
	e.Instrs = append(e.Instrs, read)
	return spare
}

// findLink is find, for an opened list without so many links.
func (e *Emitter) findLink(list symbolic.Ref, links uint32, spare block.Slot) block.Slot {
	if links == 0 {
		return e.slotOf(list)
	}
	skip := skipping(links)
	skip.To, skip.A = spare, e.slotOf(list)
	e.Instrs = append(e.Instrs, skip)
	return spare
}

// load reads what the block uses of an environment, in one walk along a list.
func (e *Emitter) load(env symbolic.Ref) {
	var buffer [32]symbolic.Ref
	wanted := buffer[:0]
	for r := e.Values[env].FirstOn; r != 0; r = e.Values[r].NextOn {
		if v := &e.Values[r]; v.Uses > 0 && v.Kind.IsRead() {
			wanted = append(wanted, r)
		}
	}
	slices.SortFunc(wanted, func(a, b symbolic.Ref) int {
		return cmp.Or(cmp.Compare(e.Values[a].Index, e.Values[b].Index), cmp.Compare(e.Values[b].Kind, e.Values[a].Kind))
	})

	list, at, length := e.register[env], uint32(0), e.Values[env].Extent.Len
	for i, r := range wanted {
		v := &e.Values[r]
		if v.Kind != symbolic.Indexed && v.Index >= block.FarLinks && v.Index-at > block.FarLinks/64 {
			e.charge(e.task.Node, 1, 0)
			list, at = e.define(block.Instr{Op: block.Reach, K: v.Index}, e.register[env]), v.Index
		}
		distance, final := v.Index-at, i == len(wanted)-1
		if v.Kind == symbolic.Indexed || v.Kind == symbolic.Head && final && distance > 0 {
			e.register[r] = e.define(block.Instr{Op: block.Lookup, K: distance, L: length}, list)
			e.charge(e.task.Node, e.links(v, distance), 0)
			continue
		}
		if distance > 0 {
			list = e.define(skipping(distance), list)
		}
		e.charge(e.task.Node, distance, 0)
		kept := i == 0 || distance > 0 || e.Values[wanted[i-1]].Kind == symbolic.Tail
		switch at = v.Index; {
		case v.Kind == symbolic.Tail:
			e.register[r] = list
		case final && (kept || e.steps[len(e.steps)-1].Op != block.Split):
			e.register[r] = e.define(block.Instr{Op: block.Head}, list)
		default:
			e.register[r], list = e.split(list, kept)
			e.charge(e.task.Node, 1, 0)
			at++
		}
	}
}

// links returns the number of links that are followed to read v, at an index.
func (e *Emitter) links(v *symbolic.Value, index uint32) uint32 {
	if v.Kind == symbolic.Indexed {
		return heap.Links(index, e.Values[v.Rest].Extent.Len)
	}
	return index
}

// split returns both words of a link. Unless it is kept, the link is the rest
// of the last step, and nothing else needs it.
func (e *Emitter) split(link register, kept bool) (first, rest register) {
	if !kept && e.steps[len(e.steps)-1].Op == block.Split {
		last := &e.steps[len(e.steps)-1]
		last.Op, last.out[2] = block.Split2, e.fresh()
		return last.out[1], last.out[2]
	}
	first, rest = e.define(block.Instr{Op: block.Split}, link), e.fresh()
	e.steps[len(e.steps)-1].out[1] = rest
	return first, rest
}

func skipping(links uint32) block.Instr {
	if links == 1 {
		return block.Instr{Op: block.Tail}
	}
	return block.Instr{Op: block.Skip, K: links}
}
