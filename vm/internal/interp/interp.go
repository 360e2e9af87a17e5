// Package interp runs the tuned machine's blocks in a dispatch loop.
package interp

import (
	"lkvm/heap"
	"lkvm/internal/raw"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/state"
)

// An Interpreter is all that the dispatch loop reads, so that one pointer reaches
// it: Go would keep each local variable in a register, and spill those that matter.
type Interpreter struct {
	// Steps and Words are the fuel and the heap that the block which stopped needs.
	Steps, Words uint32
	Tally

	heap         *heap.Heap
	floor        raw.Ptr[heap.Word]
	ceiling      raw.Ptr[heap.Word]
	instrs       raw.Ptr[block.Instr]
	table        raw.Ptr[uint32]
	fuel         int64
	end          heap.Word
	code, self   heap.Word
	args, height int
	stop         state.Stop
	// links has the first known links of the list that was last reached into.
	links []heap.Word
	known uint32
	noted int
	log   [state.LogWords + block.MaxNotes]heap.Word
}

// New returns an interpreter on a heap and a stack, which may be filled up to ceiling.
func New(h *heap.Heap, stack []heap.Word, ceiling int) *Interpreter {
	return &Interpreter{heap: h, floor: raw.Start(stack), ceiling: raw.Start(stack).Add(ceiling)}
}

// Load gives the interpreter the blocks, their table, the furthest that any of them
// reaches, and the word of the nursery at which to stop.
func (m *Interpreter) Load(instrs []block.Instr, table []uint32, reach int, end heap.Word) {
	m.instrs, m.table, m.end = raw.Start(instrs), raw.Start(table), end
	if reach >= len(m.links) {
		m.links, m.known = make([]heap.Word, 2*reach+1), 0
	}
}

// Moved tells the interpreter that a collection may have moved the cells.
func (m *Interpreter) Moved() { m.known = 0 }

// Run runs blocks until it needs the driver, and says why.
func (m *Interpreter) Run(r *state.Registers) state.Stop {
	m.code, m.self, m.args, m.height, m.fuel = r.Code, r.Self, r.Args, r.Top, r.Fuel
	r.Env = m.dispatch(r.Env)
	r.Code, r.Self, r.Args, r.Top, r.Fuel = m.code, m.self, m.args, m.height, m.fuel
	if m.noted > 0 {
		r.Log, m.noted = append(r.Log, m.log[:m.noted]...), 0
	}
	return m.stop
}

// dispatch makes no call and no allocation on the Go heap, so that these stay
// in the processor's registers:
//
//	pc    the instruction       mem   the arena
//	top   the top of the stack  next  the first free word of the nursery
func (m *Interpreter) dispatch(env heap.Word) heap.Word {
	mem, next, top, args := m.heap.Mem, m.heap.Next, m.floor.Add(m.height), m.args
	code, self := m.code, m.self
	var pc raw.Ptr[block.Instr]
	slot := func(s block.Slot) *heap.Word { return top.At(int(s)) }
run:
	for { // each turn enters code, in env
		var a heap.Word
		pc, m.code = m.instrs.Add(int(*m.table.At(block.Entry(code, args)))), code

		// The instructions that start a block are told apart by tests, which cost less than the switch.
		in := pc.At(0)
		if in.Op == block.Force {
			if args != 0 || !state.IsThunk(*top.At(-1)) {
				// The thunk lets go of its environment, which may be the start of a stream.
				*mem.At(self, 0), *mem.At(self, 1) = state.Blackhole, m.Calls
				*top.At(0), *top.At(1) = state.Immediate(args), self
				top, args = top.Add(state.FrameWords), 0
			} else {
				*mem.At(self, 0), *mem.At(self, 1) = state.Indirect, *top.At(-1)
				next = m.heap.Remember(mem, next, self+1)
			}
			pc, m.code = pc.Add(1), heap.Word(in.K)
		} else if (in.Op == block.Update || in.Op == block.Share) && state.IsThunk(*top.At(-1)) && next <= m.end {
			thunk := *top.At(-1)
			m.Calls = *mem.At(thunk, 1)
			m.updates++
			if in.Op == block.Update {
				*mem.At(thunk, 0), *mem.At(thunk, 1) = code, env
			} else {
				*mem.At(thunk, 0), *mem.At(thunk, 1) = state.Indirect, self
			}
			next = m.heap.Remember(mem, next, thunk+1)
			top, args = top.Add(-state.FrameWords), int(state.Number(*top.At(-2)))
			continue
		}
		m.self, *slot(block.EnvSlot) = self, env

	checks:
		switch in = pc.At(0); {
		case in.Op == block.Begin:
			if int64(in.K) > m.fuel || next+heap.Word(in.L) > m.end || top.After(m.ceiling) {
				m.Steps, m.Words, m.self = in.K, in.L, 0
				m.stop = m.shortage(next, top)
				break run
			}
			m.fuel -= int64(in.K)
			goto following
		case in.Op == block.Guard:
			a = *slot(in.A)
		case in.Op == block.GuardTail:
			a = *mem.At(*slot(in.A), 1)
		case in.Op == block.GuardHead:
			a = *mem.At(*slot(in.A), 0)
		case in.Op == block.GuardFrame:
			if *slot(in.A) != heap.Word(in.K) {
				goto fail
			}
			pc = pc.Add(1)
			goto checks
		default:
			goto body
		}
		if *mem.At(a, 0) == heap.Word(in.K) {
			*slot(in.To), pc = *mem.At(a, 1), pc.Add(1)
			goto checks
		}
	fail:
		if m.Ledger != nil {
			m.failures[pc.Sub(m.instrs)]++
		}
		code, env, self = heap.Word(in.L), *slot(block.EnvSlot), 0
		continue

	following:
		pc = pc.Add(1)
	body:
		//exhaustive:enforce
		switch in = pc.At(0); in.Op & block.OpMask {
		case block.Missing, block.Force, block.OpMask: // with the last, the jump table needs no range check
			m.stop = state.NoBlock
			break run
		case block.Leave:
			m.stop = state.AtHead
			break run
		case block.Own:
			*slot(block.EnvSlot + 1), *slot(block.EnvSlot) = *slot(block.EnvSlot), m.self
		case block.Share:
			*slot(block.EnvSlot + 1), *slot(block.EnvSlot) = *slot(block.EnvSlot), m.self
			fallthrough
		case block.Update:
			if state.IsThunk(*top.At(-1)) { // but there is no room for the barrier
				m.Steps, m.Words, m.stop = 0, 0, state.NoHeap
				break run
			}
		case block.Guard, block.GuardHead, block.GuardTail, block.GuardFrame, block.Begin:
			goto checks
		case block.GuardBit:
			if a = *mem.At(*slot(in.A), 0) - heap.Word(in.K); a > state.CodeSpacing {
				goto fail
			}
			*slot(in.To), pc = state.NoteZero+a, pc.Add(1)
			goto checks
		case block.GuardSame:
			if *slot(in.A) != *slot(in.B) {
				goto fail
			}
		case block.GuardOther:
			if *slot(in.A) == *slot(in.B) {
				goto fail
			}
		case block.Count:
			entry, ok := m.Ledger.Cached(m.Calls, in.K)
			if !ok {
				m.uncounted, m.fuel, m.self, m.stop = in.K, m.fuel+int64(in.L), 0, state.Uncounted
				break run
			}
			entry.Runs++
			m.Calls = entry.After

		// Moves.
		case block.Const:
			*slot(in.To) = heap.Word(in.K)
		case block.Const2:
			*slot(in.To), *slot(in.B) = heap.Word(in.K), heap.Word(in.L)
		case block.Move:
			*slot(in.To) = *slot(in.A)
		case block.Move2:
			*slot(in.To) = *slot(in.A)
			*slot(in.B) = *slot(in.C())

		// Reading environments.
		case block.Head:
			*slot(in.To) = *mem.At(*slot(in.A), 0)
		case block.Tail:
			*slot(in.To) = *mem.At(*slot(in.A), 1)
		case block.Split:
			a = *slot(in.A)
			*slot(in.To), *slot(in.B) = *mem.At(a, 0), *mem.At(a, 1)
		case block.Split2:
			a = *slot(in.A)
			b := *mem.At(a, 1)
			*slot(in.To), *slot(in.B), *slot(in.C()) = *mem.At(a, 0), *mem.At(b, 0), *mem.At(b, 1)
		case block.Skip:
			a = *slot(in.A)
			for range in.K {
				a = *mem.At(a, 1)
			}
			*slot(in.To) = a
		case block.Reach:
			links := raw.Start(m.links)
			if a = *slot(in.A); m.known == 0 || *links.At(0) != a {
				*links.At(0), m.known = a, 1
			}
			for ; m.known <= in.K; m.known++ {
				*links.At(int(m.known)) = *mem.At(*links.At(int(m.known - 1)), 1)
			}
			*slot(in.To) = *links.At(int(in.K))
		case block.Lookup:
			*slot(in.To), _ = heap.Lookup(mem, *slot(in.A), in.K, in.L)

		// Building environments and closures.
		case block.Link:
			*mem.At(next, 0), *mem.At(next, 1) = *slot(in.A), *slot(in.B)
			*slot(in.To) = next
			next += 2
		case block.Extend:
			*slot(in.To), next = m.heap.Extend(mem, next, *slot(in.B), *slot(in.A), in.Extent())
		case block.Capture:
			*slot(in.To), next, _ = heap.Capture(mem, next, *slot(in.A), in.Extent())
		case block.Close1:
			*mem.At(next, 0), *mem.At(next, 1) = heap.Word(in.K), *slot(in.A)
			*slot(in.To) = next
			next += 2
		case block.Close2:
			*mem.At(next, 0), *mem.At(next, 1) = heap.Word(in.K), next+2
			*mem.At(next, 2), *mem.At(next, 3) = *slot(in.A), *slot(in.B)
			*slot(in.To) = next
			next += 4
		case block.Close3:
			*mem.At(next, 0), *mem.At(next, 1) = heap.Word(in.K), next+2
			*mem.At(next, 2), *mem.At(next, 3) = *slot(in.A), next+4
			*mem.At(next, 4), *mem.At(next, 5) = *slot(in.B), *slot(in.C())
			*slot(in.To) = next
			next += 6

		// Updating thunks.
		case block.Set:
			a = *slot(in.A)
			*mem.At(a, 0), *mem.At(a, 1) = heap.Word(in.K), *slot(in.B)
			next = m.heap.Remember(mem, next, a+1)
		case block.Set2:
			a = *slot(in.C())
			*mem.At(next, 0), *mem.At(next, 1) = *slot(in.A), *slot(in.B)
			*mem.At(a, 0), *mem.At(a, 1), *slot(in.To) = heap.Word(in.K), next, next
			next = m.heap.Remember(mem, next+2, a+1)

		// Taking notes.
		case block.Note:
			m.note(*slot(in.A))
		case block.NoteWord:
			m.note(heap.Word(in.K))

		// Transfers.
		case block.Enter:
			self = *slot(in.A)
			code, env = *mem.At(self, 0), *mem.At(self, 1)
			goto transfer
		case block.Jump:
			code, env, self = heap.Word(in.K), *slot(in.A), 0
			goto transfer
		case block.Jump2:
			*mem.At(next, 0), *mem.At(next, 1) = *slot(in.A), *slot(in.B)
			code, env, self = heap.Word(in.K), next, 0
			next += 2
			goto transfer
		case block.Goto:
			code, env, self = heap.Word(in.K), 0, 0
			goto transfer
		}
		goto following

	transfer:
		top, args = top.Add(int(in.To)), args+in.ArgsAdded()
	}
	m.height, m.args, m.heap.Next = top.Sub(m.floor), args, next
	return *slot(block.EnvSlot)
}

// shortage says what the block that is about to begin lacks.
func (m *Interpreter) shortage(next heap.Word, top raw.Ptr[heap.Word]) state.Stop {
	switch {
	case m.noted >= state.LogWords:
		return state.FullLog
	case next+heap.Word(m.Words) > m.end:
		return state.NoHeap
	case top.After(m.ceiling):
		return state.NoStack
	}
	return state.NoFuel
}

// note adds to the log. A full log stops the next block as a full nursery would, so Begin needs no test for it.
func (m *Interpreter) note(word heap.Word) {
	*raw.Start(m.log[:]).At(m.noted) = word
	if m.noted++; m.noted >= state.LogWords {
		m.end = 0
	}
}
