package facts

import (
	"lkvm/asm"
	"lkvm/internal/stack"
)

// Walk goes through p depth first, a function before its argument. It calls enter
// with the start, and with each address that an instruction leads to. If that reports
// true, Walk goes through what the code there leads to, and then calls leave.
func Walk(p *asm.Program, enter func(from, addr uint32) bool, leave func(addr uint32)) {
	type task struct {
		from, addr uint32
		leaving    bool
	}
	for todo := []task{{}}; len(todo) > 0; {
		if t := stack.Pop(&todo); t.leaving {
			leave(t.addr)
		} else if enter(t.from, t.addr) {
			in := p.Code[t.addr]
			todo = append(todo, task{addr: t.addr, leaving: true})
			if in.Op == asm.Push || in.Op == asm.Jump {
				todo = append(todo, task{from: t.addr, addr: in.Arg})
			}
			if in.Op == asm.Push || in.Op == asm.Grab {
				todo = append(todo, task{from: t.addr, addr: t.addr + 1})
			}
		}
	}
}
