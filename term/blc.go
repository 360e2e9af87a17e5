package term

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// Binary lambda calculus writes a term in prefix order:
//
//	00 body      01 function argument      1ⁿ⁺¹0 for de Bruijn index n

// The largest term that is read or written as BLC.
const (
	maxBLCNodes = 1 << 26
	maxBLCBits  = 1 << 30
)

var errBLCNodes = fmt.Errorf("the term is too large for BLC, which has no sharing: the limit is %d nodes", maxBLCNodes)

// ReadBLC reads a closed term in binary lambda calculus, and returns it with
// what follows it, which is by custom the start of the program's input.
//
// Packed data has eight bits in a byte, most significant first, and the input
// starts at the byte after the term's last. Other data has the characters 0
// and 1, and its white space belongs to neither the term nor the input.
func ReadBLC(data []byte, packed bool) (t Term, input []byte, err error) {
	r := bitReader{data: data, packed: packed}
	if t, err = r.term(); err != nil {
		return Term{}, nil, err
	}
	rest := data[r.offset:]
	if packed {
		return t, append(input, rest...), nil
	}
	return t, withoutSpace(rest), nil
}

func isBLCSpace(r rune) bool { return unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) }

// withoutSpace drops white space, and keeps every other byte, UTF-8 or not.
func withoutSpace(text []byte) (kept []byte) {
	for field := range bytes.FieldsFuncSeq(text, isBLCSpace) {
		kept = append(kept, field...)
	}
	return kept
}

// A bitReader reads zeros after its first error.
type bitReader struct {
	data   []byte
	packed bool
	offset int // of the next byte
	count  int // of the bits read
	err    error
}

func (r *bitReader) bit() bool {
	if r.packed && r.count%8 != 0 {
		r.count++
		return r.data[r.offset-1]>>(-r.count&7)&1 != 0
	}
	for r.err == nil && r.offset < len(r.data) {
		c := r.data[r.offset]
		if r.packed || c == '0' || c == '1' {
			r.offset++
			r.count++
			return r.packed && c >= 0x80 || !r.packed && c == '1'
		}
		other, size := utf8.DecodeRune(r.data[r.offset:])
		if !isBLCSpace(other) {
			r.err = fmt.Errorf("after %d bits: expected 0 or 1, found %q; packed BLC belongs in a .blc8 file", r.count, r.data[r.offset:r.offset+size])
		}
		r.offset += size
	}
	if r.err == nil {
		r.err = fmt.Errorf("the BLC term is truncated: it is not complete after %d bits", r.count)
	}
	return false
}

func (r *bitReader) term() (Term, error) {
	// An entry of open is a node that waits for a part, or else the function of
	// an application that waits for its argument.
	const needsBody, needsFunction = ^Node(0), ^Node(1)
	var (
		b       Builder
		open    []Node
		binders []Binder
	)
	for nodes := 1; nodes <= maxBLCNodes && r.err == nil; nodes++ {
		if !r.bit() {
			if r.bit() {
				open = append(open, needsFunction)
			} else {
				open, binders = append(open, needsBody), append(binders, b.Bind(nameAtDepth(len(binders))))
			}
			continue
		}
		index := r.index(len(binders))
		if r.err != nil {
			break
		}
		done := b.Var(binders[len(binders)-1-index])
		for ; len(open) > 0 && open[len(open)-1] != needsFunction; open = open[:len(open)-1] {
			if top, last := open[len(open)-1], len(binders)-1; top == needsBody {
				done, binders = b.Lam(binders[last], done), binders[:last]
			} else {
				done = b.App(top, done)
			}
		}
		if len(open) == 0 {
			return b.Term(done), nil
		}
		open[len(open)-1] = done
	}
	if r.err == nil {
		return Term{}, errBLCNodes
	}
	return Term{}, r.err
}

// index reads the rest of a variable that is under depth binders.
func (r *bitReader) index(depth int) (index int) {
	start := r.count
	for r.bit() {
		index++
	}
	if r.err == nil && index >= depth {
		r.err = fmt.Errorf("the BLC term is open: the variable at bit %d has index %d, under only %d binders", start, index, depth)
	}
	return index
}

// nameAtDepth returns a to z, then a1 to z1, and so on. Names come round again
// at a great depth, so that there are few of them.
func nameAtDepth(depth int) string {
	const letters = "abcdefghijklmnopqrstuvwxyz"
	round, i := depth/len(letters)%1000, depth%len(letters)
	if round == 0 {
		return letters[i : i+1]
	}
	return letters[i:i+1] + strconv.Itoa(round)
}

// WriteBLC writes t and then input, in the form that [ReadBLC] reads. It fails
// before writing if t is open or too large when unfolded, or if input has white
// space that the form would lose.
func (t Term) WriteBLC(w io.Writer, packed bool, input []byte) error {
	if !packed && bytes.ContainsFunc(input, isBLCSpace) {
		return errors.New("the program's input has white space, which BLC text would lose; write packed BLC (.blc8)")
	}
	if t.unfoldsPast(maxBLCNodes) {
		return errBLCNodes
	}
	var length uint64
	if err := t.encode(func(_ byte, count uint32) { length += uint64(count) }); err != nil {
		return err
	} else if length > maxBLCBits {
		return fmt.Errorf("the term is too large for BLC: it takes %d bits, and the limit is %d", length, maxBLCBits)
	}
	out := bitWriter{Writer: bufio.NewWriter(w), packed: packed}
	if err := t.encode(out.bits); err != nil {
		return err
	}
	if packed {
		out.bits(0, uint32(-length%8))
	}
	if _, err := out.Write(input); err != nil {
		return err
	}
	return out.Flush()
}

// unfoldsPast reports whether t has more than limit nodes when unfolded.
func (t Term) unfoldsPast(limit uint32) bool {
	sizes := make([]uint32, t.root+1)
	for n := range sizes {
		switch x := t.graph.at(Node(n)); x.kind() {
		case Lam:
			sizes[n] = sizes[x.left()]
		case App:
			sizes[n] = sizes[x.left()] + sizes[x.second]
		}
		sizes[n] = min(sizes[n], limit) + 1
	}
	return sizes[t.root] > limit
}

// encode gives the bits of t to emit, in runs of equal ones.
func (t Term) encode(emit func(bit byte, count uint32)) error {
	type subterm struct {
		node  Node
		depth uint32
	}
	depths := make([]uint32, len(t.graph.binders)) // of each binder's body
	for todo := []subterm{{t.root, 0}}; len(todo) > 0; {
		s := todo[len(todo)-1]
		todo = todo[:len(todo)-1]
		switch x := t.graph.at(s.node); {
		case x.kind() == App:
			emit(0, 1)
			emit(1, 1)
			todo = append(todo, subterm{Node(x.second), s.depth}, subterm{Node(x.left()), s.depth})
		case x.kind() == Lam:
			emit(0, 2)
			depths[x.second] = s.depth + 1
			todo = append(todo, subterm{Node(x.left()), s.depth + 1})
		case x.kind() == Var && depths[x.left()] != 0:
			emit(1, s.depth-depths[x.left()]+1)
			emit(0, 1)
		default:
			return fmt.Errorf("BLC holds only closed terms, and `%s` is free; bind it or define it", t.graph.Term(s.node).Name())
		}
	}
	return nil
}

// A bitWriter leaves its errors to Flush.
type bitWriter struct {
	*bufio.Writer
	packed      bool
	held, count byte // the bits of a byte that is not yet full
}

func (w *bitWriter) bits(bit byte, count uint32) {
	for range count {
		w.held, w.count = w.held<<1|bit, (w.count+1)%8
		if !w.packed {
			w.WriteByte('0' + bit)
		} else if w.count == 0 {
			w.WriteByte(w.held)
		}
	}
}
