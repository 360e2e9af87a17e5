package amd64

import "encoding/binary"

// A register is one of amd64's sixteen, by its number in the encoding.
type register uint8

const (
	rax register = iota
	rcx
	rdx
	rbx
	rsp
	rbp
	rsi
	rdi
	r8
	r9
	r10
	r11
	r12
	r13
	r14
	r15
)

// An operand is a register, or the memory at base + index<<shift + offset.
type operand struct {
	base, index register // an index of rsp is none
	shift       uint8
	offset      int32
	memory      bool
}

func direct(r register) operand { return operand{base: r} }

func at(base register, offset int32) operand {
	return operand{base: base, index: rsp, offset: offset, memory: true}
}

func indexed(base, index register, shift uint8, offset int32) operand {
	return operand{base: base, index: index, shift: shift, offset: offset, memory: true}
}

// A width is an instruction's operand size, as its REX.W bit.
type width uint8

const (
	w32 width = 0
	w64 width = 8
)

// An arithmetic is an operation's number among the eight that share one encoding.
type arithmetic uint8

const (
	add arithmetic = 0
	sub arithmetic = 5
	xor arithmetic = 6
	cmp arithmetic = 7
)

type condition uint8

const (
	below   condition = 0x2
	atLeast condition = 0x3
	zero    condition = 0x4
	notZero condition = 0x5
	above   condition = 0x7

	notGreater condition = 0xe // these two are signed
	greater    condition = 0xf
)

// An encoder appends amd64 instructions to code. Operands come in Intel's order.
type encoder struct{ code []byte }

func (e *encoder) move(w width, to register, from operand) { e.instruction(w, to, from, 0x8b) }
func (e *encoder) save(w width, to operand, from register) { e.instruction(w, from, to, 0x89) }

func (e *encoder) load(to register, from operand)  { e.move(w32, to, from) }
func (e *encoder) store(to operand, from register) { e.save(w32, to, from) }
func (e *encoder) lea(to register, of operand)     { e.instruction(w32, to, of, 0x8d) }
func (e *encoder) test(a, b register)              { e.instruction(w32, a, direct(b), 0x85) }
func (e *encoder) jumpThrough(target operand)      { e.instruction(w32, 4, target, 0xff) }
func (e *encoder) ret()                            { e.code = append(e.code, 0xc3) }

func (e *encoder) set(to operand, value uint32) {
	if to.memory {
		e.instruction(w32, 0, to, 0xc7)
	} else {
		e.prefix(uint8(to.base >> 3))
		e.code = append(e.code, 0xb8|byte(to.base&7))
	}
	e.code = binary.LittleEndian.AppendUint32(e.code, value)
}

func (e *encoder) loadIf(c condition, to register, from operand) {
	e.instruction(w32, to, from, 0x0f, 0x40|byte(c))
}

func (e *encoder) compute(op arithmetic, w width, to register, from operand) {
	e.instruction(w, to, from, byte(op)<<3|3)
}

func (e *encoder) computeConstant(op arithmetic, w width, to register, value int32) {
	if isByte(value) {
		e.instruction(w, register(op), direct(to), 0x83)
		e.code = append(e.code, byte(value))
	} else {
		e.instruction(w, register(op), direct(to), 0x81)
		e.code = binary.LittleEndian.AppendUint32(e.code, uint32(value))
	}
}

func (e *encoder) compareConstant(o operand, value uint32) {
	e.instruction(w32, register(cmp), o, 0x81)
	e.code = binary.LittleEndian.AppendUint32(e.code, value)
}

// Jumps always have 32 bits of distance, so that they can be linked to anywhere.
const jumpOpcode = 0xe9

func (e *encoder) jump()              { e.code = append(e.code, jumpOpcode, 0, 0, 0, 0) }
func (e *encoder) jumpIf(c condition) { e.code = append(e.code, 0x0f, 0x80|byte(c), 0, 0, 0, 0) }
func (e *encoder) trap()              { e.code = append(e.code, 0xcc) }

func (e *encoder) prefix(rex uint8) {
	if rex != 0 {
		e.code = append(e.code, 0x40|rex)
	}
}

// instruction writes the REX prefix, the opcode, and the ModRM and SIB bytes.
func (e *encoder) instruction(w width, r register, o operand, opcode ...byte) {
	e.prefix(uint8(w) | uint8(r>>3<<2|o.index>>3<<1|o.base>>3))
	e.code = append(e.code, opcode...)
	modRM := byte(r&7) << 3
	switch {
	case !o.memory:
		e.code = append(e.code, 0xc0|modRM|byte(o.base&7))
		return
	case !isByte(o.offset):
		modRM |= 0x80
	case o.offset != 0 || o.base&7 == rbp:
		modRM |= 0x40
	}
	if o.index != rsp || o.base&7 == rsp {
		e.code = append(e.code, modRM|4, o.shift<<6|byte(o.index&7)<<3|byte(o.base&7))
	} else {
		e.code = append(e.code, modRM|byte(o.base&7))
	}
	if modRM&0x80 != 0 {
		e.code = binary.LittleEndian.AppendUint32(e.code, uint32(o.offset))
	} else if modRM&0x40 != 0 {
		e.code = append(e.code, byte(o.offset))
	}
}

func isByte(n int32) bool { return n == int32(int8(n)) }
