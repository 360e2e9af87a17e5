package arm64

import "encoding/binary"

// A register is one of the 31 general ones, or the zero register.
type register uint32

const zero register = 31

// A width is an instruction's operand size, as its sf bit.
type width uint32

const (
	w32 width = 0
	w64 width = 1 << 31
)

type condition uint32

const (
	equal    condition = 0x0
	notEqual condition = 0x1
	atLeast  condition = 0x2
	below    condition = 0x3
	above    condition = 0x8

	greater    condition = 0xc // these two are signed
	notGreater condition = 0xd
)

// An arithmetic is an addition or a subtraction, as its op and S bits.
type arithmetic uint32

const (
	add  arithmetic = 0
	sub  arithmetic = 2 << 29
	subs arithmetic = 3 << 29 // sets the flags; into zero, it is cmp
)

// A direction tells a load from a store, as its opc bit.
type direction uint32

const (
	store direction = 0
	load  direction = 1 << 22
)

// The largest unsigned immediate of an addition, a load or a store, and the
// smallest offset of a load or a store that is not scaled.
const (
	maxImmediate = 1<<12 - 1
	minUnscaled  = -256
)

// An encoder appends A64 instructions to code. Operands come in Arm's order.
type encoder struct{ code []byte }

func (e *encoder) emit(word uint32) { e.code = binary.LittleEndian.AppendUint32(e.code, word) }

func fields(d, n, m register) uint32 { return uint32(m<<16 | n<<5 | d) }

// movz sets a register to 16 bits in its low or its high half, and movk changes the high half alone.
func (e *encoder) movz(to register, bits, half uint32) {
	e.emit(0x52800000 | half<<21 | bits<<5 | uint32(to))
}
func (e *encoder) movk(to register, bits uint32) { e.emit(0x72a00000 | bits<<5 | uint32(to)) }
func (e *encoder) mov(to, from register)         { e.emit(0x2a000000 | fields(to, zero, from)) }

func (e *encoder) computeImmediate(op arithmetic, w width, to, from register, value uint32) {
	e.emit(0x11000000 | uint32(op) | uint32(w) | value<<10 | fields(to, from, 0))
}

func (e *encoder) compute(op arithmetic, w width, to, a, b register) {
	e.emit(0x0b000000 | uint32(op) | uint32(w) | fields(to, a, b))
}

// addScaled sets to ← base + index<<shift, where index has 32 bits without a sign.
func (e *encoder) addScaled(to, base, index register, shift uint32) {
	e.emit(0x8b204000 | shift<<10 | fields(to, base, index))
}

// csel sets to ← a if the condition holds, and else b.
func (e *encoder) csel(to, a, b register, c condition) {
	e.emit(0x1a800000 | uint32(c)<<12 | fields(to, a, b))
}

// access loads or stores at base + offset, which is in range and a multiple of the width.
func (e *encoder) access(d direction, w width, r, base register, offset int32) {
	size, scale := uint32(w)>>1, 2+uint32(w)>>31
	if offset < 0 {
		e.emit(0xb8000000 | size | uint32(d) | uint32(offset)&0x1ff<<12 | fields(r, base, 0))
	} else {
		e.emit(0xb9000000 | size | uint32(d) | uint32(offset)>>scale<<10 | fields(r, base, 0))
	}
}

// accessIndexed loads or stores element index of the array at base.
func (e *encoder) accessIndexed(d direction, w width, r, base, index register) {
	e.emit(0xb8205800 | uint32(w)>>1 | uint32(d) | fields(r, base, index))
}

// Branches are written with a distance of 0, and linked later.
const (
	branchOpcode = 0x14000000
	branchMask   = 0xfc000000
)

func (e *encoder) b()              { e.emit(branchOpcode) }
func (e *encoder) bIf(c condition) { e.emit(0x54000000 | uint32(c)) }
func (e *encoder) cbnz(r register) { e.emit(0x35000000 | uint32(r)) }
func (e *encoder) br(r register)   { e.emit(0xd61f0000 | fields(0, r, 0)) }
func (e *encoder) ret()            { e.emit(0xd65f03c0) }
func (e *encoder) brk()            { e.emit(0xd4200000) }

// withDistance returns a branch that leads so many bytes. A b has 26 bits for a
// count of instructions, and so reaches 128 MiB. The others have 19, and reach 1 MiB.
func withDistance(branch uint32, bytes int64) (linked uint32, ok bool) {
	bits, shift := 19, 5
	if branch&branchMask == branchOpcode {
		bits, shift = 26, 0
	}
	count, mask := bytes/4, uint32(1)<<bits-1
	return branch&^(mask<<shift) | uint32(count)&mask<<shift, -1<<(bits-1) <= count && count < 1<<(bits-1)
}
