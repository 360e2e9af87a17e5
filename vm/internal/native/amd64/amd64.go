// Package amd64 is the back end for x86-64 processors.
//
// They keep their instruction caches coherent by themselves, and the code is
// only ever changed while its one machine is outside it.
package amd64

import (
	"encoding/binary"
	"fmt"

	"golang.org/x/arch/x86/x86asm"

	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/native/cpu"
)

// The registers. Only rsp is left alone; enter_amd64.s says why the others are free.
const (
	top  = rbx
	base = rdi // of the cpu.State
	mem  = r8
)

var registers = [...]register{
	cpu.Self: rax, cpu.Code: rcx, cpu.Args: r11, cpu.Next: rsi, cpu.Fuel: r10,
	cpu.Top: r9, rbp,
	cpu.Env: rdx, r12, r13, r14, r15,
}

// An Assembler is a [cpu.Assembler]. Its zero value is ready to use.
type Assembler struct{ encoder }

func place(p cpu.Place) operand {
	switch p.Area {
	case cpu.Heap:
		return indexed(mem, registers[p.Cell], 2, 4*p.Index)
	case cpu.InLog:
		return indexed(base, registers[p.Cell], 2, cpu.LogOffset+4*p.Index)
	case cpu.Stack:
		return at(top, 4*p.Index)
	default:
		return at(base, 4*p.Index)
	}
}

func (a *Assembler) Temporaries() int { return len(registers) - int(cpu.Env) }
func (a *Assembler) Bytes() []byte    { return a.code }
func (a *Assembler) Reset()           { a.code = a.code[:0] }
func (a *Assembler) Label() int       { return len(a.code) }

func (a *Assembler) Align() {
	for len(a.code)%16 != 0 {
		a.trap()
	}
}

// Moving data.

func (a *Assembler) Set(to cpu.Register, value heap.Word) {
	if r := registers[to]; value == 0 {
		a.compute(xor, w32, r, direct(r))
	} else {
		a.set(direct(r), uint32(value))
	}
}

func (a *Assembler) Add(to, from cpu.Register, value int32) {
	if to == from {
		a.computeConstant(add, w32, registers[to], value)
	} else {
		a.lea(registers[to], at(registers[from], value))
	}
}

func (a *Assembler) Move(to, from cpu.Register)              { a.load(registers[to], direct(registers[from])) }
func (a *Assembler) Load(to cpu.Register, from cpu.Place)    { a.load(registers[to], place(from)) }
func (a *Assembler) Store(to cpu.Place, from cpu.Register)   { a.store(place(to), registers[from]) }
func (a *Assembler) StoreConstant(to cpu.Place, v heap.Word) { a.set(place(to), uint32(v)) }
func (a *Assembler) MoveTop(words int32)                     { a.computeConstant(add, w64, top, 4*words) }

// Jumping.

func (a *Assembler) site(c condition) cpu.Site {
	site := cpu.Site(len(a.code))
	a.jumpIf(c)
	return site
}

func (a *Assembler) Jump() cpu.Site {
	site := cpu.Site(len(a.code))
	a.jump()
	return site
}

func (a *Assembler) signIs(r cpu.Register, c condition) cpu.Site {
	a.test(registers[r], registers[r])
	return a.site(c)
}

func (a *Assembler) JumpIfNotZero(r cpu.Register) cpu.Site { return a.signIs(r, notZero) }
func (a *Assembler) JumpIfCell(r cpu.Register) cpu.Site    { return a.signIs(r, greater) }
func (a *Assembler) JumpIfNoCell(r cpu.Register) cpu.Site  { return a.signIs(r, notGreater) }

func (a *Assembler) compare(x cpu.Register, c condition, y operand) cpu.Site {
	a.compute(cmp, w32, registers[x], y)
	return a.site(c)
}

func (a *Assembler) JumpIfEqual(x, y cpu.Register) cpu.Site {
	return a.compare(x, zero, direct(registers[y]))
}

func (a *Assembler) JumpIfUnequal(x, y cpu.Register) cpu.Site {
	return a.compare(x, notZero, direct(registers[y]))
}

func (a *Assembler) JumpIfAbove(r cpu.Register, bound cpu.Place) cpu.Site {
	return a.compare(r, above, place(bound))
}

func (a *Assembler) JumpIfAtLeast(r cpu.Register, bound cpu.Place) cpu.Site {
	return a.compare(r, atLeast, place(bound))
}

func (a *Assembler) JumpIfNot(p cpu.Place, value heap.Word) cpu.Site {
	a.compareConstant(place(p), uint32(value))
	return a.site(notZero)
}

func (a *Assembler) JumpIfStackFull() cpu.Site {
	a.compute(cmp, w64, top, at(base, cpu.CeilingOffset))
	return a.site(above)
}

func (a *Assembler) JumpIfBelow(r cpu.Register, bound uint8) cpu.Site {
	a.computeConstant(cmp, w32, registers[r], int32(bound))
	return a.site(below)
}

func (a *Assembler) JumpIfOver(r cpu.Register, bound uint8) cpu.Site {
	a.computeConstant(cmp, w32, registers[r], int32(bound))
	return a.site(above)
}

func (a *Assembler) Spend(steps int32) cpu.Site {
	a.computeConstant(sub, w32, registers[cpu.Fuel], steps)
	return a.site(below)
}

// entry returns the entry of the table for an index plus an arity, and uses a register for the table.
func (a *Assembler) entry(table cpu.Register, index register, arity int) operand {
	a.move(w64, registers[table], at(base, cpu.TableOffset))
	return indexed(registers[table], index, 3, 8*int32(arity))
}

func (a *Assembler) Dispatch(arity int) {
	a.jumpThrough(a.entry(cpu.Env+1, registers[cpu.Code], arity))
}

func (a *Assembler) DispatchBranch(arity int) {
	self, target := registers[cpu.Self], at(base, cpu.TargetOffset)
	a.move(w64, self, a.entry(cpu.Self, registers[cpu.Code], arity))
	a.save(w64, target, self)
	a.Set(cpu.Self, 0)
	a.jumpThrough(target)
}

func (a *Assembler) DispatchOnArgs() {
	entry, args := registers[cpu.Env+1], direct(registers[cpu.Args])
	a.set(direct(entry), block.MaxArity)
	a.compute(cmp, w32, entry, args)
	a.loadIf(above, entry, args)
	a.compute(add, w32, entry, direct(registers[cpu.Code]))
	a.jumpThrough(a.entry(cpu.Env+2, entry, 0))
}

func (a *Assembler) Return() { a.ret() }

func (a *Assembler) Link(code []byte, distance int64) bool {
	length := 6
	if code[0] == jumpOpcode {
		length = 5
	}
	if distance -= int64(length); distance != int64(int32(distance)) {
		return false
	}
	binary.LittleEndian.PutUint32(code[length-4:], uint32(distance))
	return true
}

func (a *Assembler) Disassemble(code []byte, address uint64) (string, int) {
	in, err := x86asm.Decode(code, 64)
	if err != nil {
		return fmt.Sprintf("byte %#x", code[0]), 1
	}
	return x86asm.IntelSyntax(in, address, nil), in.Len
}
