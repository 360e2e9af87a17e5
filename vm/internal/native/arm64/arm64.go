// Package arm64 is the back end for 64-bit Arm processors.
//
// An emulator forgives what a processor does not, so these rules are kept by design:
//
//   - New and patched code is written back from the data cache, and dropped from
//     the instruction caches, before it runs: see Publish.
//   - No immediate or distance is assumed to fit. A large offset or constant goes
//     through a scratch register, and Link refuses a branch that is out of range.
//   - The code never moves or uses the stack pointer, so it stays a multiple of 16.
//   - It leaves alone R18, which belongs to the platform, and R27 to R30: Go's
//     assembler temporary, the goroutine, the frame pointer and the return address.
//     A signal handler finds its goroutine in R28, and runs on a stack of its own.
//     Go preempts only at addresses that it knows, so it never does so here.
package arm64

import (
	"encoding/binary"
	"fmt"
	"strings"

	"golang.org/x/arch/arm64/arm64asm"

	"lkvm/heap"
	"lkvm/vm/internal/block"
	"lkvm/vm/internal/native/cpu"
)

// The registers. R0 to R15 and R19 to R21 hold those of package cpu.
const (
	scratch register = 16
	other   register = 17 // a second scratch
	cell    register = 22 // the address of a cell that was used last
	top     register = 23
	base    register = 24 // of the cpu.State
	mem     register = 25
	table   register = 26
)

var registers = [...]register{
	cpu.Self: 0, cpu.Code: 1, cpu.Args: 2, cpu.Next: 3, cpu.Fuel: 4,
	cpu.Top: 20, 21,
	cpu.Env: 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 19,
}

// An Assembler is a [cpu.Assembler]. Its zero value is ready to use.
type Assembler struct {
	encoder
	// If hasCell, the register cell has the address of the cell in cellOf.
	cellOf  cpu.Register
	hasCell bool
}

func (a *Assembler) Temporaries() int { return len(registers) - int(cpu.Env) }
func (a *Assembler) Bytes() []byte    { return a.code }
func (a *Assembler) Reset()           { a.code, a.hasCell = a.code[:0], false }

func (a *Assembler) Label() int {
	a.hasCell = false
	return len(a.code)
}

func (a *Assembler) Align() {
	for len(a.code)%16 != 0 {
		a.brk()
	}
}

// target returns the register for r, which is about to change.
func (a *Assembler) target(r cpu.Register) register {
	a.hasCell = a.hasCell && a.cellOf != r
	return registers[r]
}

// constant returns a register that has a value: the zero register, or else r.
func (a *Assembler) constant(r register, value heap.Word) register {
	switch low, high := uint32(value&0xffff), uint32(value>>16); {
	case value == 0:
		return zero
	case low == 0:
		a.movz(r, high, 1)
	default:
		if a.movz(r, low, 0); high != 0 {
			a.movk(r, high)
		}
	}
	return r
}

// addConstant sets to ← from + value. It may spoil other.
func (a *Assembler) addConstant(w width, to, from register, value int32) {
	op, size := add, uint32(value)
	if value < 0 {
		op, size = sub, -size
	}
	if size <= maxImmediate {
		a.computeImmediate(op, w, to, from, size)
	} else {
		a.compute(op, w, to, from, a.constant(other, heap.Word(size)))
	}
}

// transfer loads or stores r. It may spoil other, but r may be other for a load.
func (a *Assembler) transfer(d direction, r register, p cpu.Place) {
	from := base
	switch known := a.hasCell && a.cellOf == p.Cell; {
	case p.Area == cpu.Stack:
		from = top
	case p.Area == cpu.InLog:
		a.addScaled(other, base, registers[p.Cell], 2)
		from, p.Index = other, p.Index+cpu.LogOffset/4
	case p.Area == cpu.Heap && p.Index == 0 && !known:
		a.accessIndexed(d, w32, r, mem, registers[p.Cell])
		return
	case p.Area == cpu.Heap:
		if from = cell; !known {
			a.addScaled(cell, mem, registers[p.Cell], 2)
			a.cellOf, a.hasCell = p.Cell, true
		}
	}
	offset := 4 * p.Index
	if offset < minUnscaled || p.Index > maxImmediate {
		a.addConstant(w64, other, from, offset)
		from, offset = other, 0
	}
	a.access(d, w32, r, from, offset)
}

// Moving data.

func (a *Assembler) Set(to cpu.Register, value heap.Word) {
	if r := a.target(to); a.constant(r, value) == zero {
		a.mov(r, zero)
	}
}

func (a *Assembler) Load(to cpu.Register, from cpu.Place) {
	a.transfer(load, registers[to], from)
	a.target(to)
}

func (a *Assembler) Move(to, from cpu.Register) { a.mov(a.target(to), registers[from]) }
func (a *Assembler) Add(to, from cpu.Register, value int32) {
	a.addConstant(w32, a.target(to), registers[from], value)
}
func (a *Assembler) Store(to cpu.Place, from cpu.Register) { a.transfer(store, registers[from], to) }
func (a *Assembler) StoreConstant(to cpu.Place, v heap.Word) {
	a.transfer(store, a.constant(scratch, v), to)
}
func (a *Assembler) MoveTop(words int32) { a.addConstant(w64, top, top, 4*words) }

// Jumping.

// last returns the site of the branch just written.
func (a *Assembler) last() cpu.Site { return cpu.Site(len(a.code) - 4) }

func (a *Assembler) jumpIf(w width, x register, c condition, y register) cpu.Site {
	a.compute(subs, w, zero, x, y)
	a.bIf(c)
	return a.last()
}

func (a *Assembler) Jump() cpu.Site {
	a.b()
	return a.last()
}

func (a *Assembler) JumpIfCell(r cpu.Register) cpu.Site {
	return a.jumpIf(w32, registers[r], greater, zero)
}

func (a *Assembler) JumpIfNoCell(r cpu.Register) cpu.Site {
	return a.jumpIf(w32, registers[r], notGreater, zero)
}

func (a *Assembler) JumpIfEqual(x, y cpu.Register) cpu.Site {
	return a.jumpIf(w32, registers[x], equal, registers[y])
}

func (a *Assembler) JumpIfUnequal(x, y cpu.Register) cpu.Site {
	return a.jumpIf(w32, registers[x], notEqual, registers[y])
}

func (a *Assembler) JumpIfNotZero(r cpu.Register) cpu.Site {
	a.cbnz(registers[r])
	return a.last()
}

func (a *Assembler) JumpIfAbove(r cpu.Register, bound cpu.Place) cpu.Site {
	a.transfer(load, scratch, bound)
	return a.jumpIf(w32, registers[r], above, scratch)
}

func (a *Assembler) JumpIfAtLeast(r cpu.Register, bound cpu.Place) cpu.Site {
	a.transfer(load, scratch, bound)
	return a.jumpIf(w32, registers[r], atLeast, scratch)
}

func (a *Assembler) JumpIfNot(p cpu.Place, value heap.Word) cpu.Site {
	a.transfer(load, scratch, p)
	return a.jumpIf(w32, scratch, notEqual, a.constant(other, value))
}

func (a *Assembler) JumpIfStackFull() cpu.Site {
	a.access(load, w64, scratch, base, cpu.CeilingOffset)
	return a.jumpIf(w64, top, above, scratch)
}

func (a *Assembler) jumpIfConstant(r cpu.Register, c condition, bound uint8) cpu.Site {
	a.computeImmediate(subs, w32, zero, registers[r], uint32(bound))
	a.bIf(c)
	return a.last()
}

func (a *Assembler) JumpIfBelow(r cpu.Register, bound uint8) cpu.Site {
	return a.jumpIfConstant(r, below, bound)
}
func (a *Assembler) JumpIfOver(r cpu.Register, bound uint8) cpu.Site {
	return a.jumpIfConstant(r, above, bound)
}

func (a *Assembler) Spend(steps int32) cpu.Site {
	if fuel := a.target(cpu.Fuel); steps <= maxImmediate {
		a.computeImmediate(subs, w32, fuel, fuel, uint32(steps))
	} else {
		a.compute(subs, w32, fuel, fuel, a.constant(scratch, heap.Word(steps)))
	}
	a.bIf(below)
	return a.last()
}

func (a *Assembler) Dispatch(arity int) {
	a.addScaled(scratch, table, registers[cpu.Code], 3)
	a.access(load, w64, scratch, scratch, 8*int32(arity))
	a.br(scratch)
}

func (a *Assembler) DispatchBranch(arity int) {
	a.Set(cpu.Self, 0)
	a.Dispatch(arity)
}

func (a *Assembler) DispatchOnArgs() {
	args, most := registers[cpu.Args], a.constant(scratch, block.MaxArity)
	a.compute(subs, w32, zero, args, most)
	a.csel(scratch, args, most, below)
	a.compute(add, w32, scratch, scratch, registers[cpu.Code])
	a.accessIndexed(load, w64, scratch, table, scratch)
	a.br(scratch)
}

func (a *Assembler) Return() { a.ret() }

func (a *Assembler) Link(code []byte, distance int64) bool {
	branch, ok := withDistance(binary.LittleEndian.Uint32(code), distance)
	if ok {
		binary.LittleEndian.PutUint32(code, branch)
	}
	return ok
}

func (a *Assembler) Disassemble(code []byte, address uint64) (string, int) {
	in, err := arm64asm.Decode(code)
	if err != nil {
		return fmt.Sprintf("word %#x", binary.LittleEndian.Uint32(code)), 4
	}
	text := strings.TrimSpace(arm64asm.GNUSyntax(in))
	for _, arg := range in.Args {
		if distance, ok := arg.(arm64asm.PCRel); ok {
			text = strings.Replace(text, distance.String(), fmt.Sprintf("%#x", address+uint64(distance)), 1)
		}
	}
	return text, 4
}
