// Package blc reads binary lambda calculus, which writes a term in prefix order:
//
//	00 body      01 function argument      1ⁿ⁺¹0 for de Bruijn index n
//
// It is stored packed, with eight bits in a byte and the most significant
// first, or as the characters 0 and 1. What follows the term is by custom the
// start of the program's input.
package blc

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"math/bits"
	"unicode"
	"unicode/utf8"
)

// The nodes that are not variables. A variable is its index.
const (
	Abstraction = -2
	Application = -1
	// End stands where the bits run out.
	End = -3
)

// A Reader gives the nodes of a term one by one.
type Reader struct {
	packed []byte
	length int64  // of the bits in packed
	at     int64  // the next bit
	text   []byte // as characters, unless the data is packed
	stop   int    // the offset in text of the first character that is no bit and no space
}

// Packed returns a Reader of packed data.
func Packed(data []byte) Reader { return Reader{packed: data, length: 8 * int64(len(data))} }

// Text returns a Reader of the characters 0 and 1, among which white space may stand.
func Text(text []byte) Reader {
	const zeros, ones, gather = 0x3030303030303030, 0x0101010101010101, 0x0102040810204080
	r := Reader{packed: make([]byte, len(text)/8+8), text: text}
	for r.stop < len(text) {
		rest := text[r.stop:]
		if len(rest) >= 8 && binary.BigEndian.Uint64(rest)&^ones == zeros {
			r.pack(byte(binary.BigEndian.Uint64(rest)&ones*gather>>56), 8)
		} else if rest[0]&^1 == '0' {
			r.pack(rest[0]<<7, 1)
		} else if c, size := utf8.DecodeRune(rest); IsSpace(c) {
			r.stop += size
		} else {
			break
		}
	}
	return r
}

// pack adds the first bits of b, which stand for as many characters.
func (r *Reader) pack(b byte, count int) {
	i, used := r.length/8, r.length%8
	r.packed[i] |= b >> used
	r.packed[i+1] = b << (8 - used)
	r.length, r.stop = r.length+int64(count), r.stop+count
}

// IsSpace reports whether r counts for nothing among the characters 0 and 1.
func IsSpace(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

// Left returns the number of bits that are not yet read.
func (r *Reader) Left() int64 { return r.length - r.at }

// Next returns the next node: an index, [Abstraction], [Application] or [End].
func (r *Reader) Next() int {
	var node int
	if word := r.peek(); word>>63 == 0 {
		node, r.at = Abstraction+int(word>>62), r.at+2
	} else {
		const sure = 56 // of the bits of a peek
		ones := bits.LeadingZeros64(^word)
		for ; ones >= sure; ones = bits.LeadingZeros64(^r.peek()) {
			node, r.at = min(node+sure, 1<<30), r.at+sure
		}
		node, r.at = node+ones-1, r.at+int64(ones)+1
	}
	if r.at > r.length {
		r.at = r.length
		return End
	}
	return node
}

// peek returns at least 57 of the next bits, and zeros past the end.
func (r *Reader) peek() uint64 {
	rest := r.packed[r.at>>3:]
	if len(rest) < 8 {
		var last [8]byte
		copy(last[:], rest)
		rest = last[:]
	}
	return binary.BigEndian.Uint64(rest) << (r.at & 7)
}

// Input returns what follows the term. In packed data it starts at the byte
// after the term's last. In text it is all but the white space.
func (r *Reader) Input() (input []byte) {
	if r.text == nil {
		return append(input, r.packed[(r.at+7)/8:]...)
	}
	for at := r.at; at < r.length; at++ {
		input = append(input, '0'+r.packed[at/8]>>(7-at%8)&1)
	}
	for field := range bytes.FieldsFuncSeq(r.text[r.stop:], IsSpace) {
		input = append(input, field...)
	}
	return input
}

// AsPacked has r go on as in the packed data that its text spells. It reports
// false, and does nothing, unless bits follow the term, and all the text is bits
// that make whole bytes.
func (r *Reader) AsPacked() bool {
	if r.text == nil || r.stop < len(r.text) || r.length%8 != 0 || r.Left() == 0 {
		return false
	}
	r.packed, r.text = r.packed[:r.length/8], nil
	return true
}

// A Fault is what is wrong with a term.
type Fault struct {
	Offset      int // in the text, if the data is not packed
	cause       string
	MayBePacked bool // the text has a character that is no bit
}

func (f *Fault) Error() string { return f.cause }

// Fault explains the last node, which is [End] or else an index that is too
// large for the given number of binders.
func (r *Reader) Fault(node, binders int) *Fault {
	if node != End {
		start := r.at - int64(node) - 2
		return &Fault{r.offset(start), fmt.Sprintf("the BLC term is open: the variable at bit %d has index %d, under only %d binders", start+1, node, binders), false}
	} else if r.stop < len(r.text) {
		_, size := utf8.DecodeRune(r.text[r.stop:])
		return &Fault{r.stop, fmt.Sprintf("after %d bits: expected 0 or 1, found %q; packed BLC belongs in a .blc8 file", r.length, r.text[r.stop:][:size]), true}
	}
	return &Fault{bytes.LastIndexAny(r.text, "01") + 1, fmt.Sprintf("the BLC term is truncated: it is not complete after %d bits; expected more", r.length), false}
}

// offset returns where a bit stands in the text.
func (r *Reader) offset(bit int64) int {
	for i, c := range r.text {
		if c&^1 == '0' {
			if bit--; bit < 0 {
				return i
			}
		}
	}
	return 0
}
