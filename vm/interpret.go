package vm

import (
	"lkvm/heap"
	"lkvm/internal/block"
	"lkvm/internal/raw"
)

// interpret is the tuned machine's dispatch loop. It makes no call and no
// allocation on the Go heap, so that its registers stay in the processor's:
//
//	pc    the instruction       mem   the arena
//	top   the top of the stack  next  the first free word of the nursery
//	args  as in block.Registers
//
// It returns before a block that is missing, or lacks fuel, heap or stack, and
// at a value on the floor of the stack. The driver sees why from the registers.
func (t *tuned) interpret() {
	var (
		m, h            = t.machine, t.heap
		blocks, table   = raw.Start(t.unit.Code), raw.Start(t.unit.Table)
		floor           = raw.Start(m.stack)
		ceiling         = floor.Add(stackWords)
		mem, next       = h.Mem, h.Next
		top, args       = floor.Add(m.Top), m.Args
		code, env, self = m.Code, m.Env, m.Self
	)
run:
	for {
		pc := blocks.Add(int(*table.At(block.Entry(code, args))))
		header := pc.At(0)
		if int64(header.K) > m.Fuel || next+heap.Word(header.L) > h.End || top.After(ceiling) {
			break
		}

		switch header.Op {
		case block.Force:
			if thunk := *top.At(-1); args == 0 && thunk != 0 {
				*mem.At(self, 0), *mem.At(self, 1) = block.Indirect, thunk
				next = h.Remember(mem, next, self+1)
			} else {
				// The thunk lets go of its environment, which may be the start of a stream.
				*mem.At(self, 1) = m.frame
				*top.At(0), *top.At(1) = immediate(args), self
				top, args = top.Add(block.FrameWords), 0
			}
		case block.Update, block.Share:
			thunk := *top.At(-1)
			if thunk == 0 {
				break run
			}
			m.frame = *mem.At(thunk, 1)
			t.updates++
			if header.Op == block.Update {
				*mem.At(thunk, 0), *mem.At(thunk, 1) = code, env
			} else {
				*mem.At(thunk, 0), *mem.At(thunk, 1) = block.Indirect, self
			}
			next = h.Remember(mem, next, thunk+1)
			top, args = top.Add(-block.FrameWords), int(number(*top.At(-2)))
			continue
		}
		*top.At(int(block.EnvSlot)) = env

		for {
			pc = pc.Add(1)
			in := pc.At(0)
			to, a := top.At(int(in.To)), *top.At(int(in.A))
			switch in.Op {
			// Moves.
			case block.Const:
				*to = heap.Word(in.K)
			case block.Move:
				*to = a

			// Reading environments.
			case block.Head:
				*to = *mem.At(a, 0)
			case block.Tail:
				*to = *mem.At(a, 1)
			case block.Split:
				*to, *top.At(int(in.B)) = *mem.At(a, 0), *mem.At(a, 1)
			case block.Skip:
				for range in.K {
					a = *mem.At(a, 1)
				}
				*to = a
			case block.Lookup:
				*to, _ = heap.Lookup(mem, a, in.K, in.L)

			// Building environments and closures.
			case block.Link:
				*to, next = h.Extend(mem, next, *top.At(int(in.B)), a, in.Extent())
			case block.Capture:
				*to, next, _ = heap.Capture(mem, next, a, in.Extent())
			case block.Close1:
				*mem.At(next, 0), *mem.At(next, 1) = heap.Word(in.K), a
				*to = next
				next += 2
			case block.Close2:
				*mem.At(next, 0), *mem.At(next, 1) = heap.Word(in.K), next+2
				*mem.At(next, 2), *mem.At(next, 3) = a, *top.At(int(in.B))
				*to = next
				next += 4
			case block.Close3:
				*mem.At(next, 0), *mem.At(next, 1) = heap.Word(in.K), next+2
				*mem.At(next, 2), *mem.At(next, 3) = a, next+4
				*mem.At(next, 4), *mem.At(next, 5) = *top.At(int(in.B)), *top.At(int(block.Slot(in.L)))
				*to = next
				next += 6

			// Traces.
			case block.GuardHead, block.GuardTail:
				for range in.B {
					a = *mem.At(a, 1)
				}
				a = *mem.At(a, int(in.Op-block.GuardHead))
				fallthrough
			case block.Guard:
				if *mem.At(a, 0) == heap.Word(in.K) {
					*to = *mem.At(a, 1)
					continue
				}
				if m.ledger != nil {
					t.failures[pc.Sub(blocks)]++
				}
				code, env, self = heap.Word(in.L), *top.At(int(block.EnvSlot)), 0
				continue run
			case block.Set:
				*mem.At(a, 0), *mem.At(a, 1) = heap.Word(in.K), *top.At(int(in.B))
				next = h.Remember(mem, next, a+1)
			case block.Count:
				if entry, ok := m.ledger.Cached(m.frame, in.K); ok {
					entry.Runs++
					m.frame = entry.After
				} else {
					t.uncounted, m.Fuel = in.K, m.Fuel-stall
				}

			// Transfers.
			case block.Enter:
				code, env, self = *mem.At(a, 0), *mem.At(a, 1), a
				top, args = top.Add(int(in.To)), args+int(in.To)
				m.Fuel -= int64(in.L)
				continue run
			case block.Jump:
				code, env, self = heap.Word(in.K), a, 0
				top, args = top.Add(int(in.To)), args+int(in.To)
				m.Fuel -= int64(in.L)
				continue run
			case block.Goto:
				code, env, self = heap.Word(in.K), 0, 0
				top, args = top.Add(int(in.To)), args+int(in.To)
				m.Fuel -= int64(in.L)
				continue run
			}
		}
	}
	m.Code, m.Env, m.Self = code, env, self
	m.Top, m.Args, h.Next = top.Sub(floor), args, next
}
