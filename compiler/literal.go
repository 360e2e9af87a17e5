package compiler

import (
	"strconv"

	"lkvm/asm"
	"lkvm/compiler/internal/syntax"
	"lkvm/internal/source"
)

// A numeral or a string is a definition that the linker makes at its first use.

// literals are those of one program.
type literals struct {
	numerals   map[uint32]*definition
	numeralSum uint64
	strings    map[string]*definition
	stringSum  int // of their lengths

	// All strings share the code of each byte and of each bit. An address of 0 is none yet.
	byteAddrs map[byte]uint32
	bitAddrs  [2]uint32
}

// The instructions that an item of a list takes, and a boolean.
const itemCode, bitCode = 4, 3

func isLiteral(name string) bool {
	_, isString := syntax.Text(name)
	return isString || source.IsNumeral(name)
}

// literal returns the definition of a reference of from that is a numeral or a string.
func (l *linker) literal(from *definition, ref reference) (*definition, error) {
	d := &definition{file: from.file, at: ref.at, span: from.nameSpan(ref.cell)}
	if text, ok := syntax.Text(ref.name); ok {
		if l.strings == nil {
			l.strings, l.byteAddrs = map[string]*definition{}, map[byte]uint32{}
		}
		if l.strings[text] == nil {
			d.bytes, l.strings[text], l.stringSum = &text, d, l.stringSum+len(text)
		}
		return l.strings[text], nil
	}
	n, _ := strconv.ParseUint(ref.name, 10, 32) // if it is too large, the largest
	if known := l.numerals[uint32(n)]; known != nil {
		return known, nil
	}
	if l.numeralSum += n; l.numeralSum > maxNumerals {
		return nil, errorAt(from.file, ref.at, "the numeral %s is too large: the limit is 10,000,000 for the sum of a program's distinct numerals; compute it from smaller ones, as `9 10` gives 10^9", source.Quote(ref.name))
	} else if l.numerals == nil {
		l.numerals = map[uint32]*definition{}
	}
	d.name, d.numeral = strconv.FormatUint(n, 10), uint32(n)
	l.numerals[d.numeral] = d
	return d, nil
}

// sharedLength returns the most instructions that the bytes and bits of the strings take.
func (l *literals) sharedLength() int {
	if l.stringSum == 0 {
		return 0
	}
	return min(l.stringSum, 256)*8*itemCode + 2*bitCode
}

func (l *linker) emitNumeral(n uint32, pos asm.Pos) {
	l.emitAt(asm.Grab, l.names.ID("f"), pos)
	l.emitAt(asm.Grab, l.names.ID("x"), pos)
	for range n {
		l.emitAt(asm.Push, l.here()+2, pos)
		l.emitAt(asm.Access, 1, pos)
	}
	l.emitAt(asm.Access, 0, pos)
}

// emitString emits the list of some bytes, each as the list of its bits from the highest.
func (l *linker) emitString(text string, pos asm.Pos) {
	if text == "" {
		l.emitBit(1, pos)
		return
	}
	l.emitItems(len(text), pos, func(i int) uint32 {
		c := text[i]
		if l.byteAddrs[c] == 0 {
			l.byteAddrs[c] = l.here()
			l.emitItems(8, pos, func(i int) uint32 { return l.bitAddr(c>>(7-i)&1, pos) })
		}
		return l.byteAddrs[c]
	})
}

// emitItems emits a list that is not empty. It then asks for the address of each item, which may emit more.
func (l *linker) emitItems(count int, pos asm.Pos, item func(i int) uint32) {
	start, selector := int(l.here()), l.names.ID("p")
	for range count {
		l.emitAt(asm.Grab, selector, pos)
		l.emitAt(asm.Push, l.here()+3, pos) // the tail
		l.emitAt(asm.Push, 0, pos)          // the head
		l.emitAt(asm.Access, 0, pos)
	}
	for i := range count {
		addr := item(i)
		l.program.Code[start+itemCode*i+2].Arg = addr
	}
	end := l.bitAddr(1, pos)
	l.program.Code[start+itemCode*(count-1)+1].Arg = end
}

func (l *linker) bitAddr(bit byte, pos asm.Pos) uint32 {
	if l.bitAddrs[bit] == 0 {
		l.bitAddrs[bit] = l.here()
		l.emitBit(bit, pos)
	}
	return l.bitAddrs[bit]
}

// emitBit emits \t f. t for 0, and for 1 \t f. f, which is also the empty list.
func (l *linker) emitBit(bit byte, pos asm.Pos) {
	l.emitAt(asm.Grab, l.names.ID("t"), pos)
	l.emitAt(asm.Grab, l.names.ID("f"), pos)
	l.emitAt(asm.Access, uint32(1-bit), pos)
}
